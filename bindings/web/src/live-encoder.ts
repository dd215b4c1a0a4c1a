import type { LazyModule } from "./call.js";
import { optionalCount } from "./checks.js";
import { optionInputs, reportFrom, sourceInputs } from "./encoding.js";
import type { Instance } from "./instance.js";
import type { AnyImageInput, EncoderOptions, Report } from "./types.js";

/** Turns frames into packets, which one after the other are a stack's file. */
export class Encoder {
  readonly #instance: Instance;

  private constructor(instance: Instance) {
    this.#instance = instance;
  }

  /** @internal */
  static async of(module: LazyModule, options: EncoderOptions): Promise<Encoder> {
    const inputs = {
      ...optionInputs(options, ["keyInterval", "frames"]),
      keyInterval: optionalCount("keyInterval", options.keyInterval, 2 ** 31 - 1),
      frames: optionalCount("frames", options.frames),
    };
    const instance = await module.instantiate();
    instance.call("createEncoder", inputs);
    return new Encoder(instance);
  }

  /**
   * The frame's packet; with the option `frames`, the packets that it completes, which may be none.
   * A frame that is refused changes nothing.
   */
  push(frame: AnyImageInput): Uint8Array<ArrayBuffer> {
    const outputs = this.#instance.attempt("pushFrame", sourceInputs(frame));
    return new Uint8Array(outputs.buffer("packet"));
  }

  /** The next packet will be one at which a decoder can start, as after a loss. */
  requestKeyFrame(): void {
    this.#instance.call("requestKeyFrame");
  }

  /** Of all frames so far. It refuses while promised frames are missing. */
  report(): Report {
    return reportFrom(this.#instance.attempt("report"));
  }

  /** Lets go of its memory. No frame is held back unless promised ones are missing. */
  close(): void {
    this.#instance.close();
  }
}
