#include <gtest/gtest.h>

#include "codec/base/random.h"
#include "format/points/point_layers.h"
#include "tests/support/errors.h"

namespace stipple::testing {
namespace {

Layer random_layer(Role role, Size image, Random& random) {
  Layer layer{{role,
               random.below(2) == 0,
               {random.below(Lattice::kCount)},
               {random.between(0, Quantiser::kFinest)},
               random.below(LayerSettings::kContrasts),
               random.below(LayerSettings::kReleases)},
              {}};
  const Size grid = layer.settings.grid(image);
  const float density = std::array{0.0F, 0.01F, 0.3F, 1.0F}[random.below(4)];
  const int limit = random.below(2) == 0 ? 2 : layer.settings.quantiser.max_level();
  const Lattice lattice = layer.settings.lattice;
  for (int row = 0; row < lattice.lines(grid).height; ++row) {
    for (int column = 0; column < lattice.lines(grid).width; ++column) {
      if (!lattice.has_site(column, row) || random.unit() >= density) continue;
      Point& point = layer.points.emplace_back(
          Point{lattice.pixel_of(column, grid.width), lattice.pixel_of(row, grid.height)});
      for (int plane = 0; plane < plane_count(role); ++plane) {
        point.level[plane] = std::clamp(random.between(-2 * limit, 2 * limit), -limit, limit);
      }
    }
  }
  if (layer.points.empty()) layer.settings = {role, false, {}, {}};
  return layer;
}

TEST(PointLayers, RoundTripWhateverTheirSettings) {
  Random random(1);
  ThreadPool pool(2);
  for (int run = 0; run < 200; ++run) {
    const Header header{{random.between(1, 40), random.between(1, 40)}, random.between(1, 4)};
    std::vector<Layer> layers;
    for (const Role role : roles_of(header.channels))
      layers.push_back(random_layer(role, header.size, random));
    ASSERT_TRUE(read_point_layers(header, write_point_layers(header.size, layers, pool), pool) ==
                layers)
        << "run " << run;
  }
}

TEST(PointLayers, AreCutIntoStripsOfWhichEmptyOnesAreSkipped) {
  const Header header{{4100, 404}};  // Strips of 112 rows; the fourth is shorter.
  std::vector<Layer> layers(1);
  layers[0].settings.lattice = {4};
  layers[0].points = {{0, 0, {1}}, {8, 108, {2}}, {4099, 112, {-1}}, {4, 403, {0}}};
  ThreadPool pool(2);
  const Streams streams = write_point_layers(header.size, layers, pool);
  EXPECT_EQ(streams.size(), 1 + 3);
  EXPECT_TRUE(read_point_layers(header, streams, pool) == layers);
  EXPECT_EQ(error_of([&] { return read_point_layers(header, {streams[0]}, pool); }),
            ErrorCode::damaged_file);
}

TEST(Lattice, ReachesTheLastPixel) {
  const Lattice every_fourth{4};
  EXPECT_EQ(every_fourth.lines({9, 11}), (Size{3, 4}));
  EXPECT_EQ(every_fourth.pixel_of(2, 11), 8);
  EXPECT_EQ(every_fourth.pixel_of(3, 11), 10);
  EXPECT_EQ(every_fourth.line_at(10), 3);
}

}  // namespace
}  // namespace stipple::testing
