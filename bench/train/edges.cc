// Trains the edge layer's starting weights, and prints format/edges/priors.inc.
//
// The pictures of a folder are encoded at several rates with the present weights. Logistic
// regression is then fitted to every decision in those streams, for sharp tiles and smooth ones.

#include <cmath>
#include <filesystem>
#include <iostream>
#include <string>

#include "codec/base/colour.h"
#include "codec/base/random.h"
#include "codec/base/samples.h"
#include "decoder/edges/tile_decoder.h"
#include "encoder/edges/tile_tuner.h"
#include "encoder/edges/unmix.h"
#include "tools/io/image_file.h"

namespace stipple::edges {
namespace {

using Decisions = std::vector<Decision>;

// Bit 0 of `symmetry` mirrors the plane, bit 1 flips it, and bit 2 transposes it.
Plane turn_over(const Plane& plane, int symmetry) {
  const auto [width, height] = plane.size();
  const bool transposes = (symmetry & 4) != 0;
  Plane turned_plane(transposes ? Size{height, width} : Size{width, height});
  for (int y = 0; y < height; ++y) {
    for (int x = 0; x < width; ++x) {
      (transposes ? turned_plane.at(y, x) : turned_plane.at(x, y)) = plane.at(
          (symmetry & 1) != 0 ? width - 1 - x : x, (symmetry & 2) != 0 ? height - 1 - y : y);
    }
  }
  return turned_plane;
}

// Without anti-aliasing, which makes a grey drawing much like a depth map.
Planes sharpened(const Planes& planes, int max_value) {
  const Header header{planes[0].size(), 1, max_value};
  const Tile whole{0, 0, header.size};
  const Sketch sketch =
      snap_mixed_pixels({SampleSpace(header), whole, Picture(planes, whole), {}, nullptr});
  Planes result = make_planes(header.size, 1);
  for (int y = 0; y < header.size.height; ++y)
    std::copy_n(sketch.picture().row(0, y), header.size.width, result[0].row(y));
  return result;
}

struct Lesson {
  bool grey;
  bool sharpens;
  int symmetry;
  std::vector<double> lambdas;
};

void study(const Image& image, const Lesson& lesson, std::array<Decisions, 2>& decisions) {
  ThreadPool serial;
  Planes planes = to_planes(image, serial);
  if (image.channels >= 3) rgb_to_opponent(planes, serial);
  if (lesson.grey) planes.resize(1);
  if (lesson.sharpens) planes = sharpened(planes, image.max_value);
  for (Plane& plane : planes) plane = turn_over(plane, lesson.symmetry);
  const Header header{planes[0].size(), static_cast<int>(planes.size()), image.max_value};
  const SampleSpace space(header);
  const Tile tile = tiles_of(header.size)[0];
  constexpr int kEffort = 2;
  TileTuner tuner({space, tile, Picture(planes, tile), {}, nullptr}, kEffort);
  Planes decoded = make_planes(header.size, header.channels);
  for (const double lambda : lesson.lambdas) {
    tuner.tune(lambda);
    Coder reader(tuner.result().stream, &decisions[tuner.is_smooth() ? 1 : 0]);
    decode_tile(reader, space, {}, Canvas(decoded, tile));
  }
}

// By stochastic gradient descent with AdaGrad's steps, and a pull towards zero.
std::vector<double> regress(Decisions& decisions) {
  constexpr int kEpochs = 6;
  constexpr double kRate = 0.25;
  constexpr double kRidge = 3;
  std::vector<double> weights(context::kCount);
  std::vector<double> squares(context::kCount, 1);
  std::vector<double> uses(context::kCount);
  for (Decision& decision : decisions) {
    for (const int context : decision.contexts) ++uses[context];
  }
  Random random(1);
  for (int epoch = 0; epoch < kEpochs; ++epoch) {
    random.shuffle(decisions);
    for (const Decision& decision : decisions) {
      double odds = 0;
      for (const int context : decision.contexts) odds += weights[context];
      const double error = (decision.bit ? 1 : 0) - 1 / (1 + std::exp(-odds));
      for (const int context : decision.contexts) {
        squares[context] += error * error;
        weights[context] += kRate * (error - kRidge * weights[context] / (uses[context] + kRidge)) /
                            std::sqrt(squares[context]);
      }
    }
  }
  return weights;
}

void print_table(const std::vector<double>& weights) {
  constexpr std::size_t kColumns = 98;
  std::string line = "{";
  for (const double weight : weights) {
    const std::string entry =
        std::to_string(kPriorGrain * std::lround(256 * weight / kPriorGrain)) + ",";
    if (line.size() + entry.size() > kColumns) std::cout << std::exchange(line, " ") << '\n';
    line += entry;
  }
  std::cout << line << "},\n";
}

// The decisions of sharp tiles, and those of smooth ones.
std::array<Decisions, 2> gather(const std::filesystem::path& folder) {
  std::vector<std::filesystem::path> paths;
  for (const auto& entry : std::filesystem::directory_iterator(folder))
    paths.push_back(entry.path());
  std::ranges::sort(paths);
  std::array<Decisions, 2> decisions;
  int count = 0;
  for (const auto& path : paths) {
    const std::string name = path.filename().string();
    if (name.starts_with("graphic-")) {
      const Image image = io::read_image(path.string());
      const double lambda = 3 << (count % 3);
      study(image, {false, false, count % 8, {lambda, 30 * lambda}}, decisions);
      // With one depth map to learn from, some grey graphics stand in for others.
      if (++count % 2 == 0) study(image, {true, true, count % 8, {40}}, decisions);
    } else if (name.starts_with("depth-")) {
      const Image image = io::read_image(path.string());
      for (int symmetry = 0; symmetry < 8; ++symmetry) {
        const double lambda = 0.7 * (1 + symmetry);
        study(image, {true, false, symmetry, {lambda, 40 * lambda}}, decisions);
      }
    }
  }
  return decisions;
}

void train(const std::filesystem::path& folder) {
  std::array<Decisions, 2> decisions = gather(folder);
  std::cout << "// Written by bench/train/edges.cc.\n";
  for (Decisions& table : decisions) print_table(regress(table));
}

}  // namespace
}  // namespace stipple::edges

int main(int argc, char** argv) {
  if (argc != 2) {
    std::cerr << "usage: train_edges FOLDER > format/edges/priors.inc\n";
    return 2;
  }
  try {
    stipple::edges::train(argv[1]);
  } catch (const std::exception& error) {
    std::cerr << "train_edges: " << error.what() << '\n';
    return 1;
  }
}
