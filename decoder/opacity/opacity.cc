#include "decoder/opacity/opacity.h"

#include "codec/base/integer_samples.h"
#include "decoder/holes/holes.h"
#include "decoder/parts.h"

namespace stipple {

Image alpha_of(const Image& image) {
  Image alpha = Image::integers(image.width, image.height, 1, image.max_value);
  visit_integers(alpha, [&]<class Sample>(Sample* out) {
    const auto& samples = std::get<std::vector<Sample>>(image.samples);
    for (std::size_t i = image.channels - 1; i < samples.size(); i += image.channels)
      *out++ = samples[i];
  });
  return alpha;
}

void clear_hidden_colour(Image& image) {
  const int colours = image.channels - 1;
  visit_integers(image, [&](auto* pixel) {
    for (std::size_t i = 0; i < image.pixel_count(); ++i, pixel += image.channels) {
      if (pixel[colours] == 0) std::fill_n(pixel, colours, 0);
    }
  });
}

void apply_opacity(Image& image, const HoleMap& opacity, bool clears_hidden) {
  if (opacity.values.empty()) return;
  Image alpha = alpha_of(image);
  apply_holes(alpha, opacity);
  visit_integers(alpha, [&]<class Sample>(const Sample* from) {
    auto& samples = std::get<std::vector<Sample>>(image.samples);
    for (std::size_t i = image.channels - 1; i < samples.size(); i += image.channels)
      samples[i] = *from++;
  });
  if (clears_hidden) clear_hidden_colour(image);
}

bool opacity_part_fits(const Code& code) { return has_alpha(code.header.channels); }

void decode_opacity_part(Decoding& decoding) {
  const Code& code = decoding.code;
  // A part that gives the codes by itself keeps the ends of alpha too.
  if (has_part_giving(Gives::codes, code) && !has_part_giving(Gives::planes, code)) return;
  decoding.opacity = read_opacity(code.header, code[kOpacityPart], decoding.pool);
}

}  // namespace stipple
