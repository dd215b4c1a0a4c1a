import { ensure, optionalCount } from "./checks.js";
import type { AnyImageInput, SampleType } from "./types.js";

// By name, as an array from another frame is no instance of this frame's classes.
const types: Partial<Record<string, SampleType>> = {
  Uint8Array: "uint8",
  Uint8ClampedArray: "uint8",
  Uint16Array: "uint16",
  Float32Array: "float32",
  Int8Array: "int8",
  Int16Array: "int16",
  Int32Array: "int32",
  Uint32Array: "uint32",
  Float64Array: "float64",
};

const whites: Partial<Record<SampleType, number>> = {
  uint8: 255,
  uint16: 65535,
  float16: 1,
  float32: 1,
  float64: 1,
};

/** Checks an image, and fills in what it leaves out. */
export function layoutOf(image: AnyImageInput) {
  const stored = types[image?.data?.[Symbol.toStringTag]];
  ensure(stored, `an image's data must be one of ${Object.keys(types).join(", ")}`);
  ensure(!image.float16 || stored === "uint16", "the bits of float16 must be a Uint16Array");
  const type: SampleType = image.float16 ? "float16" : stored;
  const white = whites[type] ?? 0;
  const { width, height, data } = image;
  for (const side of [width, height]) {
    ensure(Number.isInteger(side) && side > 0, "width and height must be whole numbers above 0");
  }
  const channels = image.channels ?? data.length / (width * height);
  ensure(
    [1, 2, 3, 4].includes(channels) && data.length === width * height * channels,
    `${data.length} samples are not ${width}x${height} pixels ` +
      `of ${image.channels ?? "1 to 4"} channels`,
  );
  const maxValue = optionalCount("maxValue", image.maxValue, white) ?? white;
  return { width, height, channels, maxValue, type, data };
}
