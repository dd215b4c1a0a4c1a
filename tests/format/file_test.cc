#include "format/container/file.h"

#include <gtest/gtest.h>

#include "codec/base/random.h"
#include "decoder/parts.h"
#include "format/container/envelope.h"
#include "format/container/header_syntax.h"
#include "format/edges/tile.h"
#include "format/entropy/plain_bits.h"
#include "format/means/means_syntax.h"
#include "format/metadata/metadata_syntax.h"
#include "format/opacity/opacity.h"
#include "format/points/layer.h"
#include "format/residual/residual_syntax.h"
#include "tests/support/errors.h"

namespace stipple::testing {
namespace {

using Bytes = std::vector<std::uint8_t>;

Bytes random_bytes(std::size_t count, Random& random) {
  Bytes bytes(count);
  for (std::uint8_t& byte : bytes) byte = static_cast<std::uint8_t>(random.next());
  return bytes;
}

Code random_code(Random& random) {
  Code code{{{random.between(1, 140), random.between(1, 20)}, random.between(1, 4)}, {}};
  Header& header = code.header;
  header.max_value = std::array{1, 255, 1023, 65535}[random.below(4)];
  header.mode = static_cast<Mode>(random.below(3));
  if (header.max_value == 1 && random.below(2) == 0) {
    header.is_float = true;
    header.max_value = FloatScale::kMaxValue;
    header.scale = {-random.unit(), 1 + 99 * random.unit(),
                    std::vector<std::uint32_t>(random.below(3), 0x7FC00000)};
  }
  const auto random_streams = [&](int most) {
    Streams streams(random.below(2) == 0 ? 0 : random.between(1, most));
    for (Stream& stream : streams) stream = random_bytes(random.below(9), random);
    return streams;
  };
  code[kEdgesPart] = random_streams(5);
  code[kHolesPart] = random_streams(5);
  code[kResidualPart] = random_streams(70);
  code[kMetadataPart] = random_streams(1);
  if (header.channels % 2 == 0) code[kOpacityPart] = random_streams(3);
  code[kMeansPart] = random_streams(4);
  if (!code.has(kMeansPart)) code[kPointsPart] = random_streams(3);
  return code;
}

std::optional<ErrorCode> refusal(const Bytes& file, const Runtime& runtime = {}) {
  return error_of([&] { return read_code(file, runtime); });
}

Code empty_code(Size size) { return {{size}}; }

TEST(File, RoundTripsAnyCode) {
  Random random(1);
  for (int run = 0; run < 300; ++run) {
    const Code code = random_code(random);
    ASSERT_TRUE(read_code(write_code(code), {}) == code) << "run " << run;
  }
}

TEST(File, HoldsEverySideUpToTheLimit) {
  for (const int side : {1, 128, 129, 1024, 1025, 65535, kMaxSide}) {
    EXPECT_EQ(read_code(write_code(empty_code({side, 2})), {}).header.size, (Size{side, 2}));
  }
}

TEST(File, APreviewsEnvelopeAndHeaderTakeEightBytes) {
  EXPECT_EQ(write_code({{{128, 85}}, {Streams(1)}}).size(), 8);
}

TEST(File, RefusesAHugeImageBeforeAllocating) {
  EXPECT_EQ(refusal(write_code(empty_code({kMaxSide, kMaxSide}))), ErrorCode::limit_exceeded);
  EXPECT_EQ(refusal(write_code(empty_code({10, 10})), {.max_pixels = 99}),
            ErrorCode::limit_exceeded);
  EXPECT_EQ(refusal(write_code(empty_code({1, kMaxSide})), {.max_pixels = kMaxSide}),
            ErrorCode::limit_exceeded);
}

TEST(File, RefusesALaterKindOfPartOrVersion) {
  PlainBitWriter header;
  code_header(header, {{8, 8}});
  code_bits(header, 0b11'1'1111, 7);  // A list, with a part of the last kind.
  EXPECT_EQ(refusal(wrap({header.bytes()})), ErrorCode::unsupported);
  Bytes file = write_code(empty_code({8, 8}));
  ++file[1];
  EXPECT_EQ(refusal(file), ErrorCode::unsupported);
}

TEST(File, ReadsOrRefusesAnyPayloadBehindAValidChecksum) {
  Random random(2);
  int read = 0;
  for (int run = 0; run < 2000; ++run) {
    const Bytes file = wrap({random_bytes(random.below(60), random)});
    if (refusal(file, {.max_pixels = 4000})) continue;
    ++read;
    const Code code = read_code(file, {});
    ASSERT_TRUE(read_code(write_code(code), {}).header == code.header);
  }
  EXPECT_GT(read, 20);
}

TEST(Container, RefusesEveryTruncationExtensionAndFlippedBit) {
  Random random(3);
  // Each side of the changes in the length's and the check value's size.
  for (const std::size_t length : {0, 5, 63, 64, 1016, 1017}) {
    const std::vector<Bytes> sections{random_bytes(length, random), random_bytes(3, random)};
    Bytes file = wrap(sections);
    ASSERT_TRUE(std::ranges::equal(unwrap(file), sections, std::ranges::equal));
    for (std::size_t kept = 0; kept < file.size(); ++kept) {
      ASSERT_EQ(error_of([&] { return unwrap(std::span(file).first(kept)); }),
                ErrorCode::damaged_file);
    }
    for (std::size_t bit = 0; bit < 8 * file.size(); ++bit) {
      file[bit / 8] ^= 1U << (bit % 8);
      ASSERT_TRUE(error_of([&] { return unwrap(file); }))
          << "bit " << bit << " of " << length << " bytes";
      file[bit / 8] ^= 1U << (bit % 8);
    }
    file.push_back(0);
    EXPECT_EQ(error_of([&] { return unwrap(file); }), ErrorCode::damaged_file);
  }
}

TEST(Container, NamesAForeignFile) {
  EXPECT_EQ(refusal({0x89, 'P', 'N', 'G'}), ErrorCode::foreign_file);
}

}  // namespace
}  // namespace stipple::testing
