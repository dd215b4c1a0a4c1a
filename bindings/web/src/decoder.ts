// "stipple/decoder": decoding alone, from a smaller module.

import { LazyModule } from "./call.js";
import { fileInputs, imageFrom } from "./decoding.js";
import { Decoder } from "./live-decoder.js";
import { beginsStack, StackReader } from "./stack-reader.js";
import type { Bytes, FrameSelection, Image, Limits, PictureData, SampleData } from "./types.js";

export { type ErrorCode, StippleError } from "./error.js";
export { numbersOf, toRgba } from "./rgba.js";
export type { Decoder, StackReader };
export type {
  Bytes,
  Frame,
  FrameSelection,
  Image,
  Limits,
  Metadata,
  PictureData,
  SampleData,
  StackInfo,
} from "./types.js";

const decoder = new LazyModule(() => new URL("./decoder.wasm", import.meta.url));

/** Supplies the bytes of decoder.wasm, where they cannot be loaded from beside this script. */
export function useWasm(wasm: Bytes): void {
  decoder.use(wasm);
}

/**
 * The image, with the size, channels and sample type that it was encoded from. For a file
 * that need not be a picture, ask for `decode<SampleData>`.
 */
export async function decode<Data extends SampleData = PictureData>(
  file: Bytes,
  limits: Limits = {},
): Promise<Image<Data>> {
  return imageFrom(await decoder.call("decode", fileInputs(file, limits)));
}

/** For packets as they arrive. For frames that need not be pictures, ask for `<SampleData>`. */
export function createDecoder<Data extends SampleData = PictureData>(
  limits: Limits = {},
): Promise<Decoder<Data>> {
  return Decoder.of(decoder, limits);
}

/** Whether a file begins as a stack of frames does, which `decode` refuses. */
export function isStack(file: Bytes): Promise<boolean> {
  return beginsStack(decoder, file);
}

/** Checks the chosen frames of a stack. The file is not copied, and must not change meanwhile. */
export function openStack<Data extends SampleData = PictureData>(
  file: Bytes,
  selection: FrameSelection = {},
): Promise<StackReader<Data>> {
  return StackReader.of(decoder, file, selection);
}
