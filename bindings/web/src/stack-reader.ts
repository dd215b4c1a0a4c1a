import type { LazyModule } from "./call.js";
import { ensure, optionalCount } from "./checks.js";
import { frameFrom, limitInputs, outlineFrom, viewOf } from "./decoding.js";
import type { Instance } from "./instance.js";
import {
  type Bytes,
  type Frame,
  type FrameSelection,
  type PictureData,
  type SampleData,
  sampleTypes,
  type StackInfo,
} from "./types.js";
import type { Outputs } from "./values.js";

export async function beginsStack(module: LazyModule, file: Bytes): Promise<boolean> {
  const outputs = await module.call("isStack", { file: viewOf("file", file).subarray(0, 2) });
  return outputs.number("isStack") === 1;
}

function infoFrom(outputs: Outputs): StackInfo {
  return {
    ...outlineFrom(outputs),
    type: sampleTypes[outputs.number("type")],
    noData: [...new Float64Array(outputs.buffer("noData"))],
    frames: outputs.number("frames"),
    allFrames: outputs.number("allFrames"),
    keyFrames: outputs.number("keyFrames"),
    ...(outputs.has("damage") && { damage: outputs.texts("damage")[0] }),
  };
}

/** Gives the frames of a stack's file once, decoding them as they are asked for. */
export class StackReader<Data extends SampleData = PictureData> implements Iterable<Frame<Data>> {
  readonly info: StackInfo;
  readonly #instance: Instance;
  #file?: Uint8Array;

  private constructor(instance: Instance, file: Uint8Array, info: StackInfo) {
    this.#instance = instance;
    this.#file = file;
    this.info = info;
  }

  /** @internal */
  static async of<Data extends SampleData>(
    module: LazyModule,
    bytes: Bytes,
    selection: FrameSelection,
  ) {
    const file = viewOf("file", bytes);
    const limits = limitInputs(selection, ["first", "end", "partial"]);
    const { first, end, partial = false } = selection;
    ensure(typeof partial === "boolean", "partial must be true or false");
    const inputs = {
      ...limits,
      file,
      size: file.length,
      first: optionalCount("first", first),
      end: optionalCount("end", end),
      partial: Number(partial),
    };
    const instance = await module.instantiate();
    return new StackReader<Data>(instance, file, infoFrom(instance.call("openStack", inputs)));
  }

  /** However a loop over the frames ends, it closes the reader. */
  *[Symbol.iterator](): Generator<Frame<Data>, void, undefined> {
    try {
      for (;;) {
        const outputs = this.#instance.call("nextFrame", { file: this.#file });
        if (!outputs.has("index")) return;
        yield frameFrom(outputs);
      }
    } finally {
      this.close();
    }
  }

  /** Lets go of its memory and of the file. */
  close(): void {
    this.#instance.close();
    this.#file = undefined;
  }
}
