#include "tools/report/store.h"

#include <gtest/gtest.h>

#include <cmath>

#include "tests/support/errors.h"
#include "tests/support/scratch_folder.h"

namespace stipple::report {
namespace {

TEST(Store, GivesBackExactlyWhatAnEarlierRunAdded) {
  const testing::ScratchFolder folder;
  Store(folder.path("")).add_point("key", {"-q 5", 70, HUGE_VAL, 1.0 / 3, -0.25, 2, 3, 9});
  const Store store(folder.path(""));
  const Point point = store.find_point("key").value();
  EXPECT_EQ(point.setting, "-q 5");
  EXPECT_EQ(point.bytes - point.container_bytes, 61U);
  EXPECT_EQ(point.psnr, HUGE_VAL);
  EXPECT_EQ(point.ssim, 1.0 / 3);
  EXPECT_EQ(point.decode_seconds, 3);
  EXPECT_FALSE(store.find_point("other"));
}

TEST(Store, ADamagedEntryIsAbsent) {
  const testing::ScratchFolder folder;
  const Store store(folder.path(""));
  store.add_point("key", {"-q 55", 70});
  const std::string name = folder.names().at(0);
  const std::string entry = folder.read(name);
  for (std::size_t size = 0; size < entry.size(); ++size) {
    folder.write(name, entry.substr(0, size));
    EXPECT_FALSE(store.find_point("key")) << size;
  }
}

TEST(Store, ServesOneRunAtATime) {
  const testing::ScratchFolder folder;
  const Store store(folder.path(""));
  EXPECT_EQ(testing::error_of([&] { const Store second(folder.path("")); }), ErrorCode::io_failure);
}

}  // namespace
}  // namespace stipple::report
