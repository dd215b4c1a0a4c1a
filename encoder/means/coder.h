#pragma once

#include <functional>
#include <optional>

#include "decoder/means/descent.h"
#include "decoder/means/rows.h"
#include "encoder/input/source.h"
#include "encoder/means/choose.h"
#include "format/entropy/stream.h"

namespace stipple {

/// What decides the size of a file of region means.
struct MeansChoice {
  /// The squared error that one bit is worth.
  double lambda = 1;
  Mode mode = Mode::biharmonic;
  /// The quantisers suit this multiple of lambda, and the chroma's a further one.
  double coarseness = 1;
  double chroma_coarseness = 1;
  /// Coefficients are chosen at this multiple of lambda.
  double price = 1;
  /// A share of each grid's cells, from the top, may have another price. That gives every size
  /// between those of two prices, even where all cells change their minds at once.
  double top_share = 0;
  double top_price = 1;

  bool operator==(const MeansChoice&) const = default;
};

struct CodedMeans {
  Streams streams;
  /// As the decoder will have them.
  Planes planes;
};

/// Codes all planes of a source as region means, as often as it is asked.
class MeansCoder {
 public:
  using MakeSource =
      std::function<std::unique_ptr<CoefficientSource>(const PlaneAims&, RangeEncoder&)>;

  MeansCoder(const Source& source, ThreadPool& pool);

  /// `make_source` is called for each plane and stream, in order.
  [[nodiscard]] CodedMeans code(const MeansChoice& choice, const MeansWatcher* watcher = nullptr,
                                const MakeSource& make_source = make_chooser,
                                const FilterSet& filters = trained_filters());

 private:
  // They depend on the quantiser and the mode, which most passes share with the one before.
  struct KeptAims {
    Planes means;  // Until there is a quantiser, the plane alone.
    std::optional<Quantiser> quantiser;
    DetailTaps taps;
  };
  const Planes& aims_of(std::size_t index, const Descent& descent);

  const Source& source_;
  ThreadPool& pool_;
  int turn_ = 0;
  Planes weights_;  // Empty, or the pyramid of the source's.
  std::vector<KeptAims> aims_;
};

}  // namespace stipple
