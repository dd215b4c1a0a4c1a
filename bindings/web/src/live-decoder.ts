import type { LazyModule } from "./call.js";
import { frameFrom, limitInputs, viewOf } from "./decoding.js";
import type { Instance } from "./instance.js";
import type { Bytes, Frame, Limits, PictureData, SampleData } from "./types.js";

/** Turns packets into frames as they arrive. */
export class Decoder<Data extends SampleData = PictureData> {
  readonly #instance: Instance;
  #lostFrames = 0;

  private constructor(instance: Instance) {
    this.#instance = instance;
  }

  /** @internal */
  static async of<Data extends SampleData>(module: LazyModule, limits: Limits) {
    const inputs = limitInputs(limits);
    const instance = await module.instantiate();
    instance.call("createDecoder", inputs);
    return new Decoder<Data>(instance);
  }

  /**
   * The frame of one whole packet. Refuses a packet that is damaged, that it has passed already, or
   * that follows a lost one. It then goes on with the packet that was due, or the next key frame.
   */
  push(packet: Bytes): Frame<Data> {
    const outputs = this.#instance.attempt("pushPacket", { packet: viewOf("packet", packet) });
    this.#lostFrames = outputs.number("lostFrames");
    return frameFrom(outputs);
  }

  /** How many frames it has had to skip between its first and its latest. */
  get lostFrames(): number {
    return this.#lostFrames;
  }

  /** Lets go of its memory. */
  close(): void {
    this.#instance.close();
  }
}
