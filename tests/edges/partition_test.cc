#include <gtest/gtest.h>

#include <map>

#include "codec/base/random.h"
#include "format/edges/partition.h"

namespace stipple::edges {
namespace {

// Blobs of a few labels, from single pixels up. One of the labels may be that of holes.
Labels random_labels(Size size, bool has_holes, Random& random) {
  const int percent_new = random.between(1, 100);
  Labels labels;
  for (int i = 0; i < size.width * size.height; ++i) {
    const int from = i - (random.below(2) == 0 ? 1 : size.width);
    const bool is_new = from < 0 || random.below(100) < percent_new;
    labels.push_back(is_new ? random.between(has_holes ? kNoSegment : 0, 2) : labels[from]);
  }
  return labels;
}

Partition through_a_stream(Size size, const Labels& wanted) {
  Labels holes = wanted;
  for (int& label : holes) label = std::min(label, 0);
  Coder writer;
  code_smoothness(writer, false);
  const Partition written = code_partition(writer, size, holes, wanted);
  const Stream stream = std::move(writer).finish();
  Coder reader(stream);
  code_smoothness(reader, false);
  Partition read = code_partition(reader, size, holes, {});
  EXPECT_TRUE(read.strokes == written.strokes);
  EXPECT_EQ(read.labels, written.labels);
  return read;
}

TEST(EdgePartition, KeepsEveryBorderAndAddsNone) {
  Random random(1);
  for (int run = 0; run < 200; ++run) {
    const Size size{random.between(1, 40), random.between(1, 14)};
    const Labels wanted = random_labels(size, run % 2 == 0, random);
    const Labels read = through_a_stream(size, wanted).labels;
    std::map<int, int> meaning{{kNoSegment, kNoSegment}};
    for (int i = 0; i < std::ssize(wanted); ++i) {
      ASSERT_EQ(meaning.try_emplace(read[i], wanted[i]).first->second, wanted[i]) << run;
      for (const int other : {i % size.width > 0 ? i - 1 : i, i >= size.width ? i - size.width : i})
        ASSERT_EQ(read[i] == read[other], wanted[i] == wanted[other]) << run;
    }
  }
}

TEST(EdgePartition, PatchesCoverEachSegmentExactly) {
  Random random(2);
  for (int run = 0; run < 50; ++run) {
    const Size size{random.between(1, 40), random.between(1, 20)};
    const Partition partition = through_a_stream(size, random_labels(size, true, random));
    Labels covered(size.area(), kNoSegment);
    for (int segment = 0; segment < partition.segment_count(); ++segment) {
      for (const Patch patch : partition.patches_of(segment)) {
        for_each_bit(patch.mask, [&](int i) {
          covered.at(patch.pixel(i).y * size.width + patch.pixel(i).x) += segment - kNoSegment;
        });
      }
    }
    ASSERT_EQ(covered, partition.labels) << run;
  }
}

TEST(EdgePartition, AThinSlantedLineIsOneSegment) {
  constexpr int kSide = 9;
  Labels wanted(std::size_t{kSide} * kSide);
  for (std::size_t i = 1; i < kSide - 1; ++i) wanted[i * (kSide + 1)] = 1;
  EXPECT_EQ(through_a_stream({kSide, kSide}, wanted).segment_count(), 2);
}

}  // namespace
}  // namespace stipple::edges
