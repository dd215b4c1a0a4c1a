// "stipple/decoder": decoding alone, from a smaller module.

import { LazyModule } from "./call.js";
import { fileInputs, imageFrom } from "./decoding.js";
import type { Bytes, Image, Limits, PictureData, SampleData } from "./types.js";

export { type ErrorCode, StippleError } from "./error.js";
export { numbersOf, toRgba } from "./rgba.js";
export type { Bytes, Image, Limits, Metadata, PictureData, SampleData } from "./types.js";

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
