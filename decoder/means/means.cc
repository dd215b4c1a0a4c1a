#include "decoder/means/means.h"

#include <deque>

#include "decoder/means/descent.h"

namespace stipple {
namespace {

// On a cache line of its own, as threads decode streams side by side.
struct alignas(64) LoneDecoder {
  RangeDecoder coder;
};

class CoefficientReader final : public CoefficientSource {
 public:
  explicit CoefficientReader(RangeDecoder& coder) : coder_(coder) {}

  bool has_details(const MeansStage& /*stage*/, int /*top*/, int /*bottom*/) override {
    return syntax_.code_has_details(coder_, false);
  }

  bool is_run_significant(const MeansStage& stage, int /*x*/, int /*y*/,
                          std::span<const std::uint8_t> /*activities*/, int activity) override {
    return syntax_.code_run_significance(coder_, stage.depth, activity, false);
  }

  bool is_significant(const MeansStage& /*stage*/, int /*x*/, int /*y*/, int activity,
                      bool is_first) override {
    return syntax_.code_significance(coder_, activity, is_first, false);
  }

  int coefficient(const MeansStage& stage, const DetailForecast& forecast) override {
    return syntax_.code_coefficient(coder_, {stage.depth, forecast.direction}, forecast.odds, 0);
  }

 private:
  RangeDecoder& coder_;
  DetailSyntax syntax_;
};

void mark_details(const MeansStage& stage, Role role, const DetailMarker& mark) {
  for (int y = 0; y < stage.means.height(); ++y) {
    for (int x = 0; x < stage.means.width(); ++x) {
      if (stage.coefficients.magnitude(x, y) != 0)
        mark(role, (2 * x + 1) << stage.depth, (2 * y + 1) << stage.depth);
    }
  }
}

Planes read_means_layer(const Descent& descent, Role role, std::vector<LoneDecoder>& decoders,
                        ThreadPool& pool) {
  Planes planes;
  std::vector<CoefficientGrid> coefficients;
  for (int plane = 0; plane < plane_count(role); ++plane) {
    const float step = means_steps(descent.size, descent.settings).back();
    const float mean = middle_of(role) + code_plane_mean(decoders[0].coder, step, 0);
    std::deque<CoefficientReader> readers;
    std::vector<CoefficientSource*> sources;
    sources.reserve(decoders.size());
    for (LoneDecoder& decoder : decoders) sources.push_back(&readers.emplace_back(decoder.coder));
    planes.push_back(descend(descent, mean, sources, coefficients, pool));
  }
  if (role == Role::chroma) turn_chroma(planes, -descent.settings.turn, pool);
  return planes;
}

}  // namespace

Planes decode_means(const Header& header, const Streams& streams, ThreadPool& pool,
                    const DetailMarker& mark) {
  if (std::ssize(streams) != means_stream_count(header.size))
    throw Error(ErrorCode::damaged_file, "the file is damaged: it has the wrong number of streams");
  std::vector<LoneDecoder> decoders;
  for (const Stream& stream : streams) decoders.push_back({RangeDecoder(stream)});
  Planes planes;
  MeansSettings settings;
  for (const Role role : roles_of(header.channels)) {
    settings = code_means_settings(decoders[0].coder, role, settings.quantiser, {});
    Planes guide = role == Role::chroma ? pyramid_of(std::move(planes[0]), pool) : Planes();
    Descent descent{header.size, header.mode, settings, trained_filters().of(role), guide};
    if (mark) descent.observer = [&](const MeansStage& stage) { mark_details(stage, role, mark); };
    Planes layer = read_means_layer(descent, role, decoders, pool);
    if (role == Role::chroma) planes[0] = base_of(std::move(guide));
    for (Plane& plane : layer) planes.push_back(std::move(plane));
  }
  return planes;
}

void decode_means_part(Decoding& decoding) {
  decoding.add_planes(decode_means(decoding.header(), decoding.code[kMeansPart], decoding.pool));
}

void describe_means_part(Decoding& /*decoding*/, FileInfo& info) { info.samples = Samples::means; }

void mark_means_part(Decoding& decoding, StoredMask& mask) {
  std::ignore = decode_means(decoding.header(), decoding.code[kMeansPart], decoding.pool,
                             [&](Role role, int x, int y) { mask.mark(role, x, y); });
}

}  // namespace stipple
