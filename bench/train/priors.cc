// Trains the entropy models' starting weights, and prints format/points/priors.inc.
//
// Each photograph is encoded at several sizes and rates. A prior is then moved, again and again, to
// the mean of the weights that those files' models learn from it.

#include <algorithm>
#include <cmath>
#include <filesystem>
#include <iostream>
#include <string>

#include "codec/base/samples.h"
#include "codec/pde/transfer.h"
#include "decoder/parts.h"
#include "format/container/file.h"
#include "format/points/point_layers.h"
#include "format/points/priors.h"
#include "stipple/encode.h"
#include "tools/io/image_file.h"

namespace stipple {
namespace {

constexpr int kSide = 144;
constexpr int kEffort = 3;
constexpr int kPasses = 40;

Image middle_of(const Planes& planes, ThreadPool& pool) {
  const Size size{std::min(kSide, planes[0].width()), std::min(kSide, planes[0].height())};
  Planes parts = make_planes(size, static_cast<int>(planes.size()));
  for (std::size_t i = 0; i < parts.size(); ++i) {
    parts[i].copy_from(planes[i], (planes[i].width() - size.width) / 2,
                       (planes[i].height() - size.height) / 2);
  }
  Image image = Image::integers(size.width, size.height, static_cast<int>(parts.size()));
  write_samples(parts, image, pool);
  return image;
}

std::vector<Code> encode_photographs(const std::filesystem::path& folder) {
  std::vector<std::filesystem::path> paths;
  for (const auto& entry : std::filesystem::directory_iterator(folder)) {
    if (entry.path().filename().string().starts_with("photo-")) paths.push_back(entry.path());
  }
  std::sort(paths.begin(), paths.end());
  constexpr std::array kRates{0.12, 0.2, 0.35, 0.6, 0.9};
  constexpr int kScales = 3;
  std::vector<Code> codes(paths.size() * kScales);
  ThreadPool(0).run(static_cast<int>(paths.size()), [&](int index) {
    ThreadPool serial;
    Planes planes = to_planes(io::read_image(paths[index].string()), serial);
    for (int slot = index * kScales; slot < (index + 1) * kScales; ++slot) {
      const EncodeOptions options{.target = BitsPerPixel{kRates[slot % kRates.size()]},
                                  .effort = kEffort,
                                  .samples = Samples::points};
      codes[slot] = read_code(encode(middle_of(planes, serial), options, {.threads = 1}).file, {});
      for (Plane& plane : planes) plane = reduce(plane, serial);
    }
  });
  return codes;
}

// The weights that models reach from one table, each counted by the evidence that it saw.
class MeanWeights {
 public:
  void add(LogisticModel start, LogisticModel& end) {
    sums_.resize(end.weights().size());
    // A little weight on zero keeps rare contexts from taking extreme values.
    counts_.resize(sums_.size(), kCertain / 4.0);
    for (std::size_t i = 0; i < sums_.size(); ++i) {
      const double seen =
          std::min(end.weights()[i].evidence - start.weights()[i].evidence, 32 * kCertain);
      sums_[i] += seen * end.weights()[i].logit;
      counts_[i] += seen;
    }
  }

  void store(std::span<std::int16_t> table) const {
    for (std::size_t i = 0; i < sums_.size(); ++i) {
      table[i] = static_cast<std::int16_t>(std::lround(sums_[i] / counts_[i] * 256 / kLogitOne));
    }
  }

 private:
  std::vector<double> sums_;
  std::vector<double> counts_;
};

// Returns the bytes that the points took before the improvement.
std::size_t improve(Priors& priors, const std::vector<Code>& codes) {
  std::array<MeanWeights, 2> masks;
  std::array<MeanWeights, 2> levels;
  RangeEncoder coder;
  ThreadPool pool;
  for (const Code& code : codes) {
    for (const Layer& layer : read_point_layers(code.header, code[kPointsPart], pool)) {
      if (layer.points.empty()) continue;
      const LayerSettings& settings = layer.settings;
      LogisticModel model = priors.mask_model(settings);
      const Size grid = settings.grid(code.header.size);
      code_mask(coder, model, grid, 0, grid.height, layer);
      masks[Priors::mask_table(settings)].add(priors.mask_model(settings), model);
      model = priors.level_model(settings);
      code_levels(coder, model, grid, layer);
      levels[Priors::level_table(settings)].add(priors.level_model(settings), model);
    }
  }
  for (std::size_t table = 0; table < 2; ++table) {
    masks[table].store(priors.mask[table]);
    levels[table].store(priors.level[table]);
  }
  return std::move(coder).finish().size();
}

template <class Tables>
void print(const char* name, const Tables& tables) {
  constexpr std::size_t kPerLine = 16;
  std::cout << "." << name << " = {{\n";
  for (const auto& table : tables) {
    for (std::size_t i = 0; i < table.size(); ++i) {
      std::cout << (i == 0 ? "  {" : (i % kPerLine == 0 ? ",\n   " : ", ")) << table[i];
    }
    std::cout << "},\n";
  }
  std::cout << "}},\n";
}

void train(const std::vector<Code>& codes) {
  Priors priors{};
  const std::size_t untrained = improve(priors, codes);
  std::size_t trained = untrained;
  for (int pass = 1; pass < kPasses; ++pass) trained = improve(priors, codes);
  std::cerr << codes.size() << " files: " << untrained << " bytes untrained, " << trained
            << " trained\n";
  std::cout << "// Written by bench/train/priors.cc.\n";
  print("mask", priors.mask);
  print("level", priors.level);
}

}  // namespace
}  // namespace stipple

int main(int argc, char** argv) try {
  if (argc != 2) {
    std::cerr << "usage: train_priors FOLDER_OF_TRAINING_IMAGES > priors.inc\n";
    return 2;
  }
  stipple::train(stipple::encode_photographs(argv[1]));
  return 0;
} catch (const std::exception& error) {
  std::cerr << "train_priors: " << error.what() << '\n';
  return 1;
}
