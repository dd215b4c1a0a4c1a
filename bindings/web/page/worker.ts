// All the slow work. The page cancels it by ending the worker.

import wasm from "codec-wasm";
import * as stipple from "../src/index.js";
import { overWhite } from "./canvas.js";
import type { Job, Outcome, Reply, Result } from "./messages.js";
import { encodeRival, rivals } from "./rivals.js";
import { drawStored } from "./stored.js";

const maxPixels = 2 ** 26;

const reply = (message: Reply) => postMessage(message);

async function open(file: Uint8Array): Promise<Result> {
  if (await stipple.isStack(file)) {
    throw new Error(
      "it is a stack of frames, and this page shows one image; use the stipple command",
    );
  }
  // A few bytes can claim a picture that would keep the worker busy for minutes.
  const image = await stipple.decode(file, { maxPixels }).catch((error: unknown) => {
    const isLarge = error instanceof stipple.StippleError && error.code === "limit_exceeded";
    throw isLarge
      ? new Error("the picture is too large for this page; use the stipple command")
      : error;
  });
  const info = await stipple.inspect(file);
  const pixels = new ImageData(stipple.toRgba(image, info.noData), image.width);
  return {
    stipple: { file: new Uint8Array(file), pixels },
    info,
    stored: drawStored(await stipple.storedMask(file), pixels),
    rivals: [],
  };
}

/** RGB over white: the one form that all three formats can give. */
function flattened(pixels: ImageData): stipple.ImageInput {
  const { width, height, data } = overWhite(pixels);
  return { width, height, data: data.filter((_, index) => index % 4 !== 3) };
}

async function compress(original: ImageData, options: stipple.EncodeOptions): Promise<Result> {
  const encodersShare = 0.85;
  const file = await stipple.encode(stipple.fromRgba(original), {
    ...options,
    onProgress: (done) => reply({ progress: done * encodersShare }),
  });
  const reference = flattened(original);
  const measure = async (outcome: Outcome) => {
    outcome.quality = await stipple.compare(reference, flattened(outcome.pixels));
  };
  const result = await open(file);
  await measure(result.stipple);
  for (const rival of rivals) {
    const outcome = await encodeRival(rival, original, file.length);
    if (outcome) await measure(outcome);
    result.rivals.push({ name: rival.name, outcome });
  }
  return result;
}

stipple.useWasm(wasm);

addEventListener("message", ({ data: job }: MessageEvent<Job>) => {
  ("file" in job ? open(job.file) : compress(job.original, job.options)).then(
    (result) => reply({ result }),
    (error: unknown) => {
      if (error instanceof stipple.StippleError) {
        reply({ failure: error.message, code: error.code });
      } else if (error instanceof WebAssembly.CompileError) {
        reply({ failure: "this browser lacks WebAssembly with SIMD; try a newer one" });
      } else {
        reply({ failure: error instanceof Error ? error.message : String(error) });
      }
    },
  );
});
