// "stipple": the whole codec.

import { LazyModule } from "./call.js";
import { fileInputs, imageFrom, outlineFrom } from "./decoding.js";
import { fileFrom, imageInputs, optionInputs, sourceInputs } from "./encoding.js";
import { Decoder } from "./live-decoder.js";
import { Encoder } from "./live-encoder.js";
import { beginsStack, StackReader } from "./stack-reader.js";
import {
  type Bytes,
  type Comparison,
  type EncodeOptions,
  type EncoderOptions,
  type FileInfo,
  type FrameSelection,
  type Image,
  type AnyImageInput,
  type PictureData,
  type SampleData,
  sampleTypes,
  type Limits,
  modes,
  sampleKinds,
} from "./types.js";

export { type ErrorCode, StippleError } from "./error.js";
export { fromRgba, numbersOf, toRgba } from "./rgba.js";
export { modes, sampleKinds, sampleTypes } from "./types.js";
export type { Decoder, Encoder, StackReader };
export type * from "./types.js";

const codec = new LazyModule(() => new URL("./codec.wasm", import.meta.url));

/** Supplies the bytes of codec.wasm, where they cannot be loaded from beside this script. */
export function useWasm(wasm: Bytes): void {
  codec.use(wasm);
}

/** Compresses an image. It keeps its thread busy for seconds, so a page should use a worker. */
export async function encode(
  image: AnyImageInput,
  options: EncodeOptions = {},
): Promise<Uint8Array<ArrayBuffer>> {
  const inputs = { ...sourceInputs(image), ...optionInputs(options, ["onProgress", "onReport"]) };
  return fileFrom(await codec.call("encode", inputs, options.onProgress), options);
}

/**
 * The image, with the size, channels and sample type that it was encoded from. For a file
 * that need not be a picture, ask for `decode<SampleData>`.
 */
export async function decode<Data extends SampleData = PictureData>(
  file: Bytes,
  limits: Limits = {},
): Promise<Image<Data>> {
  return imageFrom(await codec.call("decode", fileInputs(file, limits)));
}

/** Checks and describes a file without reconstructing it. */
export async function inspect(file: Bytes, limits: Limits = {}): Promise<FileInfo> {
  const outputs = await codec.call("inspect", fileInputs(file, limits));
  return {
    ...outlineFrom(outputs),
    version: outputs.number("version"),
    float: outputs.number("float") === 1,
    type: sampleTypes[outputs.number("type")],
    ...(outputs.has("samples") && {
      samples: sampleKinds[outputs.number("samples")],
      mode: modes[outputs.number("mode")],
    }),
    parts: outputs.texts("part.name").map((name, index) => ({
      name,
      bytes: outputs.number("part.bytes", index),
    })),
    layers: outputs.texts("layer.name").map((name, index) => ({
      name,
      points: outputs.number("layer.points", index),
      levels: outputs.number("layer.levels", index),
    })),
    segments: outputs.number("segments"),
    noData: [...new Float64Array(outputs.buffer("noData"))],
    ...(outputs.has("maxError") && { maxError: outputs.number("maxError") }),
    ...(outputs.has("maxErrorPercent") && { maxErrorPercent: outputs.number("maxErrorPercent") }),
  };
}

/**
 * An 8-bit grey image: 255 where the first layer stores a pixel or splits a region around it, 128
 * where only another layer does, 192 along stored edges, and 0 elsewhere.
 */
export async function storedMask(file: Bytes, limits: Limits = {}): Promise<Image> {
  return imageFrom(await codec.call("storedMask", fileInputs(file, limits)));
}

/** Measures two images of the same size and channels. */
export async function compare(a: AnyImageInput, b: AnyImageInput): Promise<Comparison> {
  const outputs = await codec.call("compare", { ...imageInputs("a", a), ...imageInputs("b", b) });
  return {
    psnr: outputs.number("psnr"),
    mse: outputs.number("mse"),
    ssim: outputs.number("ssim"),
    maxError: outputs.number("maxError"),
  };
}

/** For frames as they come: each gives its packet at once. */
export function createEncoder(options: EncoderOptions = {}): Promise<Encoder> {
  return Encoder.of(codec, options);
}

/** For packets as they arrive. For frames that need not be pictures, ask for `<SampleData>`. */
export function createDecoder<Data extends SampleData = PictureData>(
  limits: Limits = {},
): Promise<Decoder<Data>> {
  return Decoder.of(codec, limits);
}

/** Whether a file begins as a stack of frames does, which `decode` refuses. */
export function isStack(file: Bytes): Promise<boolean> {
  return beginsStack(codec, file);
}

/** Checks the chosen frames of a stack. The file is not copied, and must not change meanwhile. */
export function openStack<Data extends SampleData = PictureData>(
  file: Bytes,
  selection: FrameSelection = {},
): Promise<StackReader<Data>> {
  return StackReader.of(codec, file, selection);
}
