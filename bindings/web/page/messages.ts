// Between the page and its worker.

import type { Comparison, EncodeOptions, ErrorCode, FileInfo } from "../src/index.js";

export type Job = { original: ImageData; options: EncodeOptions } | { file: Uint8Array };

/** A file, decoded. It has a quality if there is an original to measure it by. */
export interface Outcome {
  file: Uint8Array<ArrayBuffer>;
  pixels: ImageData;
  quality?: Comparison;
}

export interface Result {
  stipple: Outcome;
  info: FileInfo;
  stored: { pixels: ImageData; points: number };
  /** A format that the browser cannot write has no outcome. */
  rivals: { name: string; outcome?: Outcome }[];
}

export type Reply =
  { progress: number } | { result: Result } | { failure: string; code?: ErrorCode };
