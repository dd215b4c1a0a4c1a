// No change may make a class of image much dearer unnoticed. Each limit is 3 % above the size when
// it was set; lower it with any gain. Files are the same on every machine.

#include <gtest/gtest.h>

#include "tests/support/drawings.h"
#include "tests/support/rasters.h"

namespace stipple::testing {
namespace {

struct Floor {
  const char* name;
  Raster (*image)();
  EncodeOptions options;
  std::size_t most_bytes;
};

template <Look kLook, int kWidth, int kHeight, int kChannels>
Raster drawn() {
  return to_raster(draw({kLook, kWidth, kHeight, kChannels}));
}

Raster sensor() { return raster_of({160, 120}, SampleType::uint16, depth_at); }
Raster hills() { return terrain({128, 128}, SampleType::float32); }
Raster labels() {
  return raster_of({160, 120}, SampleType::uint8,
                   [](int x, int y) { return static_cast<int>(height_at(x / 2, y / 2) / 25); });
}

const std::array kFloors = std::to_array<Floor>({
    {"Photograph", drawn<Look::photograph, 224, 160, 3>, {.target = Psnr{33}, .effort = 3}, 6630},
    {"GreyPhotograph",
     drawn<Look::photograph, 224, 160, 1>,
     {.target = Psnr{33}, .effort = 3},
     2376},
    {"Preview", drawn<Look::photograph, 96, 64, 3>, {.target = Psnr{28}, .effort = 3}, 295},
    {"Points",
     drawn<Look::photograph, 96, 64, 1>,
     {.target = Psnr{28}, .effort = 2, .samples = Samples::points},
     304},
    {"Graphic", drawn<Look::smooth, 160, 120, 3>, {.target = Psnr{40}, .effort = 3}, 1296},
    {"Disparity", drawn<Look::depth, 160, 120, 1>, {.target = Psnr{42}, .effort = 3}, 1425},
    {"Screen", drawn<Look::sharp, 160, 120, 3>, {.target = MaxError{0}}, 741},
    {"Labels", labels, {}, 292},
    {"Sensor", sensor, {}, 8070},
    {"SensorInRealTime", sensor, {.effort = 1}, 9247},
    {"SensorWithinABound", sensor, {.target = MaxError{2}}, 3041},
    {"TerrainWithinABound", hills, {.target = MaxError{0.5}}, 4000},
});

class Floors : public ::testing::TestWithParam<Floor> {};

TEST_P(Floors, Hold) {
  const std::size_t bytes = encoded(GetParam().image(), GetParam().options).file.size();
  RecordProperty("bytes", static_cast<int>(bytes));
  EXPECT_LE(bytes, GetParam().most_bytes);
}

INSTANTIATE_TEST_SUITE_P(Size, Floors, ::testing::ValuesIn(kFloors),
                         [](const auto& floor) { return floor.param.name; });

}  // namespace
}  // namespace stipple::testing
