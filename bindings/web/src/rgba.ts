// To and from the pixels of a canvas.

import { ensure } from "./checks.js";
import { layoutOf } from "./layout.js";
import type { AnyImageInput, Image, ImageInput } from "./types.js";

function halfOf(bits: number): number {
  const exponent = (bits >> 10) & 31;
  const mantissa = bits & 1023;
  const finite = (exponent === 0 ? mantissa : mantissa + 1024) * 2 ** (Math.max(exponent, 1) - 25);
  const magnitude = exponent < 31 ? finite : mantissa === 0 ? Infinity : NaN;
  return bits >> 15 ? -magnitude : magnitude;
}

/** An image's samples as numbers, which they are already unless they are float16. */
export function numbersOf(image: AnyImageInput): AnyImageInput["data"] {
  return layoutOf(image).type === "float16" ? Float32Array.from(image.data, halfOf) : image.data;
}

/** The least and the greatest of the samples that are known. */
function rangeOf(
  data: AnyImageInput["data"],
  { metadata }: AnyImageInput,
  noData: readonly number[],
) {
  const channels = metadata?.mask ? data.length / metadata.mask.length : 1;
  const declared = metadata?.noData ?? NaN;
  const unknown = [...noData, declared, Math.fround(declared)];
  let [least, greatest] = [Infinity, -Infinity];
  data.forEach((sample, at) => {
    const isMasked = metadata?.mask?.[Math.floor(at / channels)] === 0;
    if (isMasked || !Number.isFinite(sample) || unknown.includes(sample)) return;
    least = Math.min(least, sample);
    greatest = Math.max(greatest, sample);
  });
  return [least, greatest];
}

/**
 * Any image as 8-bit RGBA, for `new ImageData(toRgba(image), image.width)`. A type without a white
 * is stretched over its range, as is one channel of floats that leaves 0 to 1. That range leaves
 * out `noData` and what the metadata declares unknown.
 */
export function toRgba(
  image: AnyImageInput,
  noData: readonly number[] = [],
): Uint8ClampedArray<ArrayBuffer> {
  const { width, height, channels, maxValue, type } = layoutOf(image);
  const data = numbersOf(image);
  const rgba = new Uint8ClampedArray(width * height * 4);
  const palette = image.metadata?.palette;
  if (palette) {
    const beyond = [0, 0, 0, 65535];
    return rgba.map((_, at) => (palette[4 * data[at >> 2] + (at & 3)] ?? beyond[at & 3]) / 257);
  }
  let [black, white] = [0, maxValue];
  if (maxValue === 0 || (type.startsWith("float") && channels === 1)) {
    const [least, greatest] = rangeOf(data, image, noData);
    if (maxValue === 0 || least < black || greatest > white) [black, white] = [least, greatest];
  }
  const scale = 255 / (white - black);
  const step = channels >= 3 ? 1 : 0;
  const hasAlpha = channels % 2 === 0 && maxValue > 0 && !image.metadata?.hasDataBands;
  for (let from = 0, to = 0; to < rgba.length; from += channels, to += 4) {
    for (let c = 0; c < 3; ++c) rgba[to + c] = (data[from + c * step] - black) * scale;
    rgba[to + 3] = hasAlpha ? data[from + channels - 1] * scale : 255;
  }
  return rgba;
}

/** An `ImageData` without the colour or the alpha that it does not use, which would cost bytes. */
export function fromRgba(rgba: ImageInput): Image {
  const { width, height, channels, maxValue, data } = layoutOf(rgba);
  ensure(channels === 4 && maxValue === 255, "the image must be 8-bit RGBA");
  let hasColour = false;
  let hasAlpha = false;
  for (let at = 0; at < data.length; at += 4) {
    hasColour ||= data[at] !== data[at + 1] || data[at] !== data[at + 2];
    hasAlpha ||= data[at + 3] !== 255;
  }
  const kept = [0, ...(hasColour ? [1, 2] : []), ...(hasAlpha ? [3] : [])];
  const samples = new Uint8Array(width * height * kept.length);
  for (let from = 0, to = 0; from < data.length; from += 4) {
    for (const channel of kept) samples[to++] = data[from + channel];
  }
  return { width, height, channels: kept.length, maxValue, metadata: {}, data: samples };
}
