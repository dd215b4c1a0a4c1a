#include "tools/report/picture.h"

#include <algorithm>
#include <cmath>
#include <type_traits>

#include "tools/io/convert.h"
#include "tools/io/image_file.h"

namespace stipple::report {
namespace {

template <class Sample>
Sample luma_of(const Sample* rgb) {
  const double luma = 0.299 * rgb[0] + 0.587 * rgb[1] + 0.114 * rgb[2];
  return static_cast<Sample>(std::is_integral_v<Sample> ? std::round(luma) : luma);
}

template <class Sample>
std::vector<Sample> rearranged(const std::vector<Sample>& samples, const Image& from,
                               int channels) {
  std::vector<Sample> result;
  result.reserve(from.pixel_count() * channels);
  const bool has_colour = from.channels >= 3;
  for (std::size_t i = 0; i < samples.size(); i += from.channels) {
    const Sample* const pixel = &samples[i];
    if (channels >= 3) {
      for (int c = 0; c < 3; ++c) result.push_back(pixel[has_colour ? c : 0]);
    } else {
      result.push_back(has_colour ? luma_of(pixel) : pixel[0]);
    }
    if (channels % 2 != 0) continue;
    result.push_back(from.channels % 2 == 0 ? pixel[from.channels - 1]
                                            : static_cast<Sample>(from.max_value));
  }
  return result;
}

// The sum of the differences between neighbours, without those that cannot be seen.
double busyness(const std::vector<float>& samples, int width, int channels) {
  const std::size_t row = static_cast<std::size_t>(width) * channels;
  double sum = 0;
  for (std::size_t i = row + channels; i < samples.size(); ++i) {
    const float opacity = channels % 2 == 0 ? samples[i - i % channels + channels - 1] : 1;
    const float across = i % row >= static_cast<std::size_t>(channels)
                             ? std::abs(samples[i] - samples[i - channels])
                             : 0;
    sum += opacity * (across + std::abs(samples[i] - samples[i - row]));
  }
  return sum;
}

}  // namespace

Image load_picture(const std::string& path, const Runtime& runtime) {
  Image image;
  try {
    image = io::read_image(path, runtime);
  } catch (const Error& error) {
    throw Error(error.code(), std::string(error.what()).substr((path + ": ").size()));
  }
  if (image.is_float())
    throw Error(ErrorCode::unsupported, "float samples are not benchmarked; convert it to 16 bits");
  const int white = image.max_value <= 255 ? 255 : 65535;
  if (white != image.max_value) return io::to_integers(image, white);
  image.metadata = {};
  return image;
}

Image with_channels(Image image, int channels) {
  if (image.channels == channels) return image;
  std::visit([&](auto& samples) { samples = rearranged(samples, image, channels); }, image.samples);
  image.channels = channels;
  return image;
}

Cropper::Cropper(const Image& original) {
  Window window{0, 0, std::min(original.width, kSide), std::min(original.height, kSide)};
  double most = -1;
  for (window.top = 0; window.top + window.height <= original.height; window.top += kSide / 2) {
    for (window.left = 0; window.left + window.width <= original.width; window.left += kSide / 2) {
      const double sum = busyness(cut(original, window), window.width, original.channels);
      if (sum > most) window_ = window;
      most = std::max(most, sum);
    }
  }
  if (original.channels != 1 || original.max_value <= 255) return;
  std::vector<float> samples = cut(original, window_);
  std::erase_if(samples, [](float sample) { return sample == 0 || sample == 1; });  // Often holes.
  const auto [darkest, brightest] = std::minmax_element(samples.begin(), samples.end());
  if (samples.empty() || *darkest == *brightest) return;
  black_ = *darkest;
  white_ = *brightest;
}

std::vector<std::uint8_t> Cropper::png_of(const Image& image) const {
  std::vector<float> samples = cut(image, window_);
  for (float& sample : samples) sample = (sample - black_) / (white_ - black_);
  const Image crop{window_.width, window_.height, image.channels, 1, std::move(samples)};
  return io::make_image_file(to_raster(io::to_integers(crop, 255)), io::ImageFormat::png);
}

std::vector<float> Cropper::cut(const Image& image, const Window& window) {
  std::vector<float> result;
  std::visit(
      [&](const auto& samples) {
        for (int y = window.top; y < window.top + window.height; ++y) {
          const std::size_t start =
              (static_cast<std::size_t>(y) * image.width + window.left) * image.channels;
          result.insert(result.end(), samples.data() + start,
                        samples.data() + start + window.width * image.channels);
        }
      },
      image.samples);
  for (float& sample : result) sample /= static_cast<float>(image.max_value);
  return result;
}

}  // namespace stipple::report
