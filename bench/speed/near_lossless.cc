// Prints two tables of docs/guarantees.md for depth maps, from whole files at the default effort.
//
// bounds: sizes at several error bounds. Stipple keeps the holes that it suggests. JPEG-LS gets the
//         fewest bits that hold the samples, and need not keep holes. LERC gets the better of a
//         mask of the holes and none.
// rates:  the errors of the valid samples at three sizes, with and without no-data values.

#include <Lerc_c_api.h>
#include <charls/charls.h>

#include <algorithm>
#include <bit>
#include <cmath>
#include <cstdint>
#include <filesystem>
#include <iomanip>
#include <iostream>
#include <span>
#include <stdexcept>
#include <string>
#include <variant>
#include <vector>

#include "stipple/decode.h"
#include "stipple/encode.h"
#include "tools/io/image_file.h"

namespace stipple {
namespace {

struct DepthMap {
  std::string name;
  Image image;
  std::vector<double> no_data;

  explicit DepthMap(const std::filesystem::path& path)
      : name(path.stem()), image(io::read_image(path.string())), no_data(suggest_no_data(image)) {
    if (image.channels != 1 || image.is_float())
      throw std::runtime_error(path.string() + " is not a grey image of integers");
  }

  [[nodiscard]] bool is_hole(double value) const { return std::ranges::count(no_data, value) > 0; }
};

struct DepthErrors {
  // Over the valid samples.
  double root_mean_square = 0;
  double largest = 0;
  // Samples that became holes or ceased to be.
  std::size_t changed_holes = 0;
};

DepthErrors depth_errors(const DepthMap& map, const Image& decoded) {
  DepthErrors errors;
  double sum = 0;
  double count = 0;
  std::visit(
      [&]<class Samples>(const Samples& samples) {
        auto next = std::get<Samples>(decoded.samples).begin();
        for (const double before : samples) {
          const double after = *next++;
          if (before != after && (map.is_hole(before) || map.is_hole(after)))
            ++errors.changed_holes;
          if (map.is_hole(before)) continue;
          errors.largest = std::max(errors.largest, std::abs(after - before));
          sum += (after - before) * (after - before);
          ++count;
        }
      },
      map.image.samples);
  errors.root_mean_square = std::sqrt(sum / std::max(count, 1.0));
  return errors;
}

template <class Sample>
std::size_t jpeg_ls_bytes(const Image& image, const std::vector<Sample>& samples, int max_error) {
  const int least = sizeof(Sample) == 1 ? 8 : 9;
  const int bits =
      std::max<int>(least, std::bit_width(static_cast<unsigned>(std::ranges::max(samples))));
  charls::jpegls_encoder encoder;
  encoder.frame_info(
      {static_cast<std::uint32_t>(image.width), static_cast<std::uint32_t>(image.height), bits, 1});
  encoder.near_lossless(max_error);
  std::vector<std::uint8_t> file(encoder.estimated_destination_size());
  encoder.destination(file);
  return encoder.encode(samples);
}

template <class Sample>
std::size_t lerc_bytes(const DepthMap& map, const std::vector<Sample>& samples, int max_error) {
  constexpr unsigned kType = sizeof(Sample) == 1 ? 1 : 3;  // Unsigned char or short.
  std::vector<std::uint8_t> valid(samples.size());
  std::ranges::transform(samples, valid.begin(), [&](double value) { return !map.is_hole(value); });
  const auto bytes = [&](int masks) {
    unsigned size = 0;
    if (lerc_computeCompressedSize(samples.data(), kType, 1, map.image.width, map.image.height, 1,
                                   masks, masks > 0 ? valid.data() : nullptr, max_error,
                                   &size) != 0) {
      throw std::runtime_error("LERC refuses the image");
    }
    return size;
  };
  return std::min(bytes(0), bytes(1));
}

void print_bounds(const DepthMap& map) {
  for (const int bound : {0, 1, 4, 16}) {
    const Encoded encoded =
        encode(map.image, {.target = MaxError{static_cast<double>(bound)}, .no_data = map.no_data});
    const DepthErrors errors = depth_errors(map, decode(encoded.file));
    if (errors.largest > bound || errors.changed_holes > 0)
      throw std::runtime_error("a guarantee is broken on " + map.name);
    std::visit(
        [&](const auto& samples) {
          const std::size_t jpeg_ls = jpeg_ls_bytes(map.image, samples, bound);
          const std::size_t lerc = lerc_bytes(map, samples, bound);
          std::cout << "| " << map.name << " | " << bound << " | " << encoded.file.size() << " | "
                    << jpeg_ls << " | " << lerc << " | "
                    << static_cast<double>(encoded.file.size()) /
                           static_cast<double>(std::min(jpeg_ls, lerc))
                    << " |\n";
        },
        map.image.samples);
  }
}

void print_rates(const DepthMap& map) {
  for (const double rate : {0.06, 0.12, 0.25}) {
    std::cout << "| " << map.name << " | " << rate;
    for (const std::vector<double>& no_data : {map.no_data, {}}) {
      const Encoded encoded = encode(
          map.image, {.target = BitsPerPixel{rate}, .no_data = no_data, .find_no_data = false});
      const DepthErrors errors = depth_errors(map, decode(encoded.file));
      std::cout << " | " << errors.root_mean_square << " | " << static_cast<int>(errors.largest)
                << " | " << errors.changed_holes;
    }
    std::cout << " |\n";
  }
}

}  // namespace
}  // namespace stipple

int main(int argc, char** argv) {
  const std::string table = argc > 2 ? argv[1] : "";
  if (table != "bounds" && table != "rates") {
    std::cerr << "usage: near_lossless bounds|rates DEPTH_MAP...\n";
    return 2;
  }
  const bool of_bounds = table == "bounds";
  std::cout << std::fixed << std::setprecision(2)
            << (of_bounds ? "| Image | Bound | stipple | JPEG-LS | LERC | Over the smaller |\n"
                            "|---|--:|--:|--:|--:|--:|\n"
                          : "| Image | bpp | With: RMS | largest | holes changed "
                            "| Without: RMS | largest | holes changed |\n"
                            "|---|--:|--:|--:|--:|--:|--:|--:|\n");
  try {
    for (const char* path : std::span(argv + 2, argc - 2))
      (of_bounds ? stipple::print_bounds : stipple::print_rates)(stipple::DepthMap(path));
  } catch (const std::exception& error) {
    std::cerr << error.what() << '\n';
    return 1;
  }
}
