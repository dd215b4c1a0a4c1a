#include "format/holes/holes.h"

#include <algorithm>
#include <cstdint>
#include <span>
#include <type_traits>
#include <utility>

#include "format/code.h"
#include "format/container/strips.h"
#include "format/entropy/binarisations.h"
#include "format/holes/hole_syntax.h"
#include "stipple/error.h"

namespace stipple {
namespace {

constexpr std::size_t kHoleStripPixels = 1 << 21;

// Each value is its distance from the one before. max_value, a usual choice, has a flag.
template <class Coder>
std::vector<int> code_no_data_values(Coder& coder, std::vector<int> values, int max_value) {
  const std::uint64_t count = code_gamma(coder, values.size());
  bool fits = count <= kMaxNoDataValues;
  if (fits) values.resize(count);
  std::uint64_t next = 0;
  for (int& value : values) {
    const bool is_max = coder.code(value == max_value, kEvenOdds);
    const std::uint64_t coded = is_max ? max_value : next + code_gamma(coder, value - next);
    fits = fits && coded >= next && std::cmp_less_equal(coded, max_value);
    value = static_cast<int>(coded);
    next = coded + 1;
  }
  if (!fits) throw Error(ErrorCode::damaged_file, "the file is damaged: bad no-data values");
  return values;
}

// One channel of a strip of HoleMap::kinds. Kind is const for the encoder.
template <class Kind>
struct KindChannel {
  Kind* first;
  Size size;
  int channels;

  [[nodiscard]] Kind& at(int x, int y) const {
    return first[(static_cast<std::size_t>(y) * size.width + x) * channels];
  }
};

template <class Coder, class Kind>
void code_hole_outlines(Coder& coder, const KindChannel<Kind>& kinds) {
  const int width = kinds.size.width;
  OutlineModel model(width);
  BitRow row(width);
  for (int y = 0; y < kinds.size.height; ++y) {
    if constexpr (!Coder::kDecodes) {
      row.clear();
      for (int x = 0; x < width; ++x) {
        if (kinds.at(x, y) != 0) row.set(x, 1);
      }
    }
    model.code_row(coder, row);
    if constexpr (Coder::kDecodes) {
      for (int x = 0; x < width; x += 64) {
        for (std::uint64_t bits = row.from(x); bits != 0; bits &= bits - 1) {
          kinds.at(x + std::countr_zero(bits), y) = 1;
        }
      }
    }
  }
}

// Which value each hole has, by bisection.
template <class Coder, class Kind>
void code_hole_kinds(Coder& coder, const KindChannel<Kind>& kinds, int count) {
  HashedModel<2, 10> model(Variance::large);
  int last = 0;
  for (int y = 0; y < kinds.size.height; ++y) {
    for (int x = 0; x < kinds.size.width; ++x) {
      Kind& kind = kinds.at(x, y);
      if (kind == 0) continue;
      const int left = x > 0 ? kinds.at(x - 1, y) : 0;
      const int above = y > 0 ? kinds.at(x, y - 1) : 0;
      last = code_by_bisection(kind, 1, count, [&](int middle, bool is_above) {
        return model.code(coder, is_above,
                          {context_of(middle, last), context_of(middle, left, above)});
      });
      if constexpr (Coder::kDecodes) kind = static_cast<Kind>(last);
    }
  }
}

// Whether a channel repeats the one before, as all do where whole pixels are unknown.
template <class Coder, class Kind>
bool code_repeated_holes(Coder& coder, const KindChannel<Kind>& kinds) {
  const std::size_t end = kinds.size.area() * kinds.channels;
  Kind* before = kinds.first - 1;
  bool repeats = !Coder::kDecodes;
  for (std::size_t i = 0; repeats && i < end; i += kinds.channels)
    repeats = kinds.first[i] == before[i];
  if (!coder.code(repeats, kEvenOdds)) return false;
  if constexpr (Coder::kDecodes) {
    for (std::size_t i = 0; i < end; i += kinds.channels) kinds.first[i] = before[i];
  }
  return true;
}

template <class Coder, class Map>
void code_hole_strips(std::vector<Coder>& coders, const std::vector<PixelRange>& strips,
                      const Header& header, Map& holes, ThreadPool& pool) {
  using Kind = std::remove_pointer_t<decltype(holes.kinds.data())>;
  const auto count = static_cast<int>(holes.values.size());
  pool.run(static_cast<int>(strips.size()), [&](int index) {
    const PixelRange strip = strips[index];
    Coder& coder = coders[index];
    for (int channel = 0; channel < header.channels; ++channel) {
      const KindChannel<Kind> kinds{&holes.kinds[strip.begin * header.channels + channel],
                                    strip.rows(header.size.width), header.channels};
      if (channel > 0 && code_repeated_holes(coder, kinds)) continue;
      code_hole_outlines(coder, kinds);
      if (count > 1) code_hole_kinds(coder, kinds, count);
    }
  });
}

}  // namespace

Streams write_holes(const Header& header, const HoleMap& holes, ThreadPool& pool) {
  const std::vector<PixelRange> strips = cut_strips(header.size, kHoleStripPixels);
  std::vector<RangeEncoder> coders(strips.size());
  code_no_data_values(coders[0], holes.values, header.max_value);
  if (!holes.values.empty()) code_hole_strips(coders, strips, header, holes, pool);
  return finish_streams(std::move(coders));
}

HoleMap read_holes(const Header& header, const Streams& streams, ThreadPool& pool) {
  const std::vector<PixelRange> strips = cut_strips(header.size, kHoleStripPixels);
  check_stream_count(streams.size(), strips.size());
  std::vector<RangeDecoder> coders = open_streams(streams);
  HoleMap holes{code_no_data_values(coders[0], {}, header.max_value), {}};
  if (holes.values.empty()) return holes;
  holes.kinds.resize(header.size.area() * header.channels);
  code_hole_strips(coders, strips, header, holes, pool);
  return holes;
}

}  // namespace stipple
