#include "tests/support/exact.h"

#include <gtest/gtest.h>

#include <cmath>

#include "format/container/file.h"
#include "tests/support/errors.h"
#include "tests/support/machines.h"

namespace stipple::testing {

std::string coder_of(const std::vector<std::uint8_t>& file) {
  const Code code = read_code(file, {});
  for (const Part& part : all_parts()) {
    if (part.gives == Gives::samples && code.has(part.number)) return std::string(part.name);
  }
  return "";
}

bool keeps_bound(const Raster& original, const Raster& decoded, double bound) {
  const PixelView wanted = view_of(original);
  const PixelView got = view_of(decoded);
  if (wanted.layout != got.layout) return false;
  for (std::size_t i = 0; i < wanted.sample_count(); ++i) {
    const Key a = wanted.key_at(i);
    const Key b = got.key_at(i);
    const double error = std::abs(number_of(wanted.type(), a) - number_of(wanted.type(), b));
    if (a != b && !(bound > 0 && error <= bound)) return false;
  }
  return true;
}

std::vector<std::uint8_t> with_damaged_part(const std::vector<std::uint8_t>& file, PartNumber part,
                                            Random& random) {
  Code code = read_code(file, {});
  const auto below = [&](std::size_t count) {
    return static_cast<std::size_t>(random.below(static_cast<int>(count)));
  };
  Stream& stream = code[part][below(code[part].size())];
  const std::size_t from = below(stream.size() + 1);
  if (below(4) == 0) stream.resize(from);
  for (std::size_t i = from; i < stream.size(); i += 1 + below(40))
    stream[i] = static_cast<std::uint8_t>(below(256));
  return write_code(code);
}

int count_sound_decodings(const std::vector<std::uint8_t>& file, PartNumber part, int copies) {
  Random random(file.size());
  int decoded = 0;
  for (int i = 0; i < copies; ++i) {
    const std::vector<std::uint8_t> damaged = with_damaged_part(file, part, random);
    const auto decode_on = [&](int threads) {
      return decode_raster(damaged, {.threads = threads});
    };
    if (const std::optional<ErrorCode> error = error_of([&] { return decode_on(1); })) {
      EXPECT_EQ(*error, ErrorCode::damaged_file);
      continue;
    }
    EXPECT_TRUE(same_on_every_machine(decode_on));
    ++decoded;
  }
  return decoded;
}

}  // namespace stipple::testing
