// Prints the tables of docs/inpaint.md: wavelet and spline inpainting against their papers.

#include <algorithm>
#include <cmath>
#include <cstdio>
#include <ctime>
#include <exception>
#include <filesystem>
#include <limits>
#include <string>
#include <vector>

#include "bench/papers/damage.h"
#include "stipple/compare.h"
#include "stipple/encode.h"
#include "stipple/inpaint.h"
#include "tools/io/image_file.h"

namespace stipple::bench {
namespace {

using Path = std::filesystem::path;
using Samples = std::vector<std::uint8_t>;
using enum WaveletVariant;

constexpr Size kCrop{320, 320};
constexpr int kCropScratches = 12;

enum class Colour { keep, drop };

// The middle of an 8-bit RGB image. Grey is the luma of BT.601.
Image crop(const Image& image, Size size, Colour colour) {
  Samples samples;
  for (int y = 0; y < size.height; ++y) {
    const std::size_t row = y + (image.height - size.height) / 2;
    for (int x = 0; x < size.width; ++x) {
      const std::size_t at = 3 * (row * image.width + x + (image.width - size.width) / 2);
      const auto rgb = [&](int channel) {
        return std::get<Samples>(image.samples).at(at + channel);
      };
      if (colour == Colour::keep) {
        samples.insert(samples.end(), {rgb(0), rgb(1), rgb(2)});
      } else {
        samples.push_back((299 * rgb(0) + 587 * rgb(1) + 114 * rgb(2) + 500) / 1000);
      }
    }
  }
  return {size.width, size.height, colour == Colour::keep ? 3 : 1, 255, samples};
}

std::vector<Image> grey_crops(const Path& folder) {
  std::vector<Path> paths(std::filesystem::directory_iterator(folder), {});
  std::ranges::sort(paths);
  std::vector<Image> crops;
  crops.reserve(paths.size());
  for (const Path& path : paths) crops.push_back(crop(io::read_image(path), kCrop, Colour::drop));
  return crops;
}

// Like the wavelet paper's cartoon: a few large flat shapes, here a disc and a diamond on a
// horizon.
Image shapes() {
  Samples samples;
  for (int y = 0; y < kCrop.height; ++y) {
    for (int x = 0; x < kCrop.width; ++x) {
      const bool in_disc = std::hypot(x - 110, y - 110) < 75;
      const bool in_diamond = std::abs(x - 225) + std::abs(y - 220) < 70;
      const int ground = y < 200 ? 170 : 90;
      samples.push_back(in_disc ? 20 : (in_diamond ? 240 : ground));
    }
  }
  return {kCrop.width, kCrop.height, 1, 255, samples};
}

double milliseconds_since(std::clock_t start) {
  return 1000.0 * static_cast<double>(std::clock() - start) / CLOCKS_PER_SEC;
}

double lost_percent(const Image& mask) {
  return 100.0 * static_cast<double>(std::ranges::count(std::get<Samples>(mask.samples), 0)) /
         static_cast<double>(mask.pixel_count());
}

struct Score {
  double psnr = 0;
  double snr = 0;
  double milliseconds = 0;
};

// Means over the images.
Score score(const std::vector<Image>& images, const Image& mask, const InpaintOptions& options) {
  Score mean;
  const auto count = static_cast<double>(images.size());
  for (const Image& image : images) {
    const std::clock_t start = std::clock();
    const Image result = inpaint(image, mask, options, {.threads = 1});
    mean.milliseconds += milliseconds_since(start) / count;
    const double decibels = psnr(image, result);
    mean.psnr += decibels / count;
    mean.snr += (decibels - psnr(image, Image::integers(image.width, image.height, 1))) / count;
  }
  return mean;
}

InpaintOptions wavelet(const WaveletParameters& parameters) {
  return {.mode = Mode::wavelet, .wavelet = parameters};
}

InpaintOptions spline(int order) { return {.mode = Mode::spline, .spline = {order}}; }

std::string label(const InpaintOptions& options) {
  std::string text(name_of(options.mode));
  if (options.mode == Mode::wavelet) text.append(" ").append(name_of(options.wavelet.variant));
  if (options.mode == Mode::spline) text.append(" ").append(std::to_string(options.spline.order));
  return text;
}

void print_wavelets(const std::vector<Image>& cartoons, const std::vector<Image>& photographs) {
  struct Row {
    InpaintOptions on_cartoon;  // The paper's own parameters for each.
    InpaintOptions on_photograph;
    const char* cartoon;
    const char* photograph;
  };
  const InpaintOptions cubic{.mode = Mode::biharmonic};
  const std::vector<Row> rows{
      {cubic, cubic, "29.39", ""},
      {wavelet({.variant = a}), wavelet({.variant = a}), "33.27", "31.61"},
      {wavelet({b, 2, 1, 100}), wavelet({b, 2, 0.5, 8}), "36.42", "34.08"},
      {wavelet({c, 2, 1, 100, 4}), wavelet({c, 2, 0.5, 8, 0.5}), "36.60", "33.98"},
      {wavelet({.variant = d, .sigma = 4}), wavelet({.variant = d}), "36.79", "31.56"},
      {wavelet({.variant = e, .sigma = 4}), wavelet({.variant = e}), "38.58", "31.36"},
  };
  const Image mask = scratches(kCrop, kCropScratches);
  std::printf("Wavelets, PSNR in dB; scratches over %.1f %%\n\n", lost_percent(mask));
  std::puts("| Method | Paper's cartoon | Shapes | Clip art | ms | Clip art, defaults |");
  std::puts("|---|---|---|---|---|---|");
  for (const Row& row : rows) {
    const InpaintOptions defaults{.mode = row.on_cartoon.mode,
                                  .wavelet = {row.on_cartoon.wavelet.variant}};
    const Score cartoon = score(cartoons, mask, row.on_cartoon);
    std::printf("| %s | %s | %.2f | %.2f | %.0f | %.2f |\n", label(defaults).c_str(), row.cartoon,
                score({shapes()}, mask, row.on_cartoon).psnr, cartoon.psnr, cartoon.milliseconds,
                score(cartoons, mask, defaults).psnr);
  }
  std::puts("\n| Method | Paper's photograph | Photographs | ms |\n|---|---|---|---|");
  for (const Row& row : rows) {
    const Score photograph = score(photographs, mask, row.on_photograph);
    std::printf("| %s | %s | %.2f | %.0f |\n", label(row.on_photograph).c_str(), row.photograph,
                photograph.psnr, photograph.milliseconds);
  }
}

void print_splines(const std::vector<Image>& cartoons, const std::vector<Image>& photographs) {
  struct Row {
    InpaintOptions options;
    const char* scratched;
    const char* lettered;
  };
  const std::vector<Row> rows{{{.mode = Mode::tv}, "25.72", "23.58"},
                              {spline(2), "25.73", ""},
                              {spline(3), "30.67", "23.2"},
                              {spline(4), "", "28.45"},
                              {spline(5), "", "31.25"}};
  const Image scratch_mask = scratches(kCrop, kCropScratches);
  const Image text_mask = text(kCrop);
  std::printf("\nSplines, SNR in dB; text over %.1f %%\n\n", lost_percent(text_mask));
  std::puts(
      "| Method | Scratches: paper | ours | ms | Text: paper | ours | ms | Scratched cartoons |");
  std::puts("|---|---|---|---|---|---|---|---|");
  for (const Row& row : rows) {
    const Score scratched = score(photographs, scratch_mask, row.options);
    const Score lettered = score(photographs, text_mask, row.options);
    std::printf("| %s | %s | %.2f | %.0f | %s | %.2f | %.0f | %.2f |\n", label(row.options).c_str(),
                row.scratched, scratched.snr, scratched.milliseconds, row.lettered, lettered.snr,
                lettered.milliseconds, score(cartoons, scratch_mask, row.options).snr);
  }
}

void print_speed(const Image& photograph) {
  constexpr Size kSize{512, 512};
  constexpr int kScratches = 12;
  const Image mask = scratches(kSize, kScratches);
  const auto best_of_three = [&](Colour colour, const InpaintOptions& options) {
    const Image image = crop(photograph, kSize, colour);
    double best = std::numeric_limits<double>::infinity();
    for (int run = 0; run < 3; ++run) {
      const std::clock_t start = std::clock();
      std::ignore = inpaint(image, mask, options, {.threads = 1});
      best = std::min(best, milliseconds_since(start));
    }
    return best;
  };
  const double grey_unit = best_of_three(Colour::drop, {});
  const double colour_unit = best_of_three(Colour::keep, {});
  std::printf("\nSpeed, 512x512; scratches over %.1f %%\n\n", lost_percent(mask));
  std::puts("| Method | Grey, ms | over homogeneous | Colour, ms | over homogeneous |");
  std::puts("|---|---|---|---|---|");
  std::printf("| homogeneous | %.1f | 1 | %.1f | 1 |\n", grey_unit, colour_unit);
  for (const InpaintOptions& options :
       {wavelet({a}), wavelet({b}), wavelet({c}), wavelet({d}), wavelet({e}),
        InpaintOptions{.mode = Mode::tv}, spline(2), spline(3), spline(4), spline(5)}) {
    const double grey = best_of_three(Colour::drop, options);
    const double colour = best_of_three(Colour::keep, options);
    std::printf("| %s | %.0f | %.0f | %.0f | %.0f |\n", label(options).c_str(), grey,
                grey / grey_unit, colour, colour / colour_unit);
  }
}

void print_codec_modes(const Image& trui) {
  std::puts(
      "\nCodec modes, trui at 0.4 bpp\n\n| Mode | Bytes | PSNR, dB | Encoding, s "
      "|\n|---|---|---|---|");
  for (const Mode mode : {Mode::homogeneous, Mode::biharmonic, Mode::wavelet, Mode::spline}) {
    const std::clock_t start = std::clock();
    const Encoded encoded = encode(
        trui, {.target = BitsPerPixel{0.4}, .mode = mode, .samples = stipple::Samples::points},
        {.threads = 1});
    std::printf("| %s | %zu | %.2f | %.1f |\n", std::string(name_of(mode)).c_str(),
                encoded.file.size(), encoded.psnr, milliseconds_since(start) / 1000);
  }
}

void print_tables(const Path& corpus) {
  const std::vector<Image> cartoons = grey_crops(corpus / "graphic");
  const std::vector<Image> photographs = grey_crops(corpus / "photo");
  print_wavelets(cartoons, photographs);
  print_splines(cartoons, photographs);
  print_speed(io::read_image(corpus / "photo/kodim23.png"));
  print_codec_modes(io::read_image(corpus / "grey/trui.png"));
}

}  // namespace
}  // namespace stipple::bench

int main(int argc, char** argv) {
  if (argc != 2) {
    std::fputs("usage: paper_inpainting CORPUS\n", stderr);
    return 2;
  }
  try {
    stipple::bench::print_tables(argv[1]);
  } catch (const std::exception& error) {
    std::fprintf(stderr, "paper_inpainting: %s\n", error.what());
    return 1;
  }
  return 0;
}
