// One instance of a WebAssembly module. The other halves are wasm/host.h and wasm/port/runtime.cc.

import { ensure } from "./checks.js";
import { errorCodes, StippleError } from "./error.js";
import { type Inputs, Outputs } from "./values.js";

export type OnProgress = (done: number) => unknown;

interface Exports {
  memory: WebAssembly.Memory;
  dataEnd(): number;
  heapStart(): number;
  heapEnd(): number;
  stackSave(): number;
  stackRestore(pointer: number): void;
}

function bytesOf(input: Inputs[string]): Uint8Array {
  const view = typeof input === "number" ? Float64Array.of(input) : (input ?? new Uint8Array());
  return new Uint8Array(view.buffer, view.byteOffset, view.byteLength);
}

/** The core names its options as C++ and the command line do, and no function. */
function inOwnTerms(message: string): string {
  return message
    .replace("max_pixels", "maxPixels")
    .replace("--partial", "partial: true")
    .replace(/and not one image$/, "$&; read it with openStack");
}

export class Instance {
  #exports?: Exports & WebAssembly.Exports;
  #call?: { inputs: Inputs; outputs: Outputs; onProgress?: OnProgress };
  /** Room for the state before an attempt. */
  #saved = new Uint8Array();

  static async of(module: WebAssembly.Module): Promise<Instance> {
    const instance = new Instance();
    const { exports } = await WebAssembly.instantiate(module, { host: instance.#host() });
    instance.#exports = exports as Exports & WebAssembly.Exports;
    instance.call("_initialize");
    return instance;
  }

  get #open() {
    ensure(this.#exports, "it cannot be used after close()");
    return this.#exports;
  }

  /** A view does not outlive the memory's growth. */
  get #memory(): Uint8Array<ArrayBuffer> {
    return new Uint8Array(this.#open.memory.buffer);
  }

  #host() {
    const text = (at: number) =>
      new TextDecoder().decode(this.#memory.subarray(at, this.#memory.indexOf(0, at)));
    const input = (key: number) => bytesOf(this.#call?.inputs[text(key)]);
    return {
      size: (key: number) => input(key).length,
      take: (key: number, to: number) => this.#memory.set(input(key), to),
      read: (key: number, offset: number, to: number, size: number) =>
        this.#memory.set(input(key).subarray(offset, offset + size), to),
      give: (key: number, from: number, size: number) =>
        this.#call?.outputs.add(text(key), this.#memory.slice(from, from + size).buffer),
      progress: (done: number) => this.#call?.onProgress?.(done) !== false,
      fail(code: number, message: number) {
        throw new StippleError(errorCodes[code - 1] ?? "unsupported", inOwnTerms(text(message)));
      },
    };
  }

  /** A failure runs no destructors, and so leaves the instance unfit for further calls. */
  call(name: string, inputs: Inputs = {}, onProgress?: OnProgress): Outputs {
    const outputs = new Outputs();
    this.#call = { inputs, outputs, onProgress };
    try {
      (this.#open[name] as () => void)();
      return outputs;
    } finally {
      this.#call = undefined;
    }
  }

  /** A call whose failure changes nothing: the state is put back, with that of the allocator. */
  attempt(name: string, inputs: Inputs = {}): Outputs {
    const exports = this.#open;
    const [dataEnd, heapStart] = [exports.dataEnd(), exports.heapStart()];
    const size = dataEnd + exports.heapEnd() - heapStart;
    const stackPointer = exports.stackSave();
    if (this.#saved.length < size) this.#saved = new Uint8Array(size);
    this.#saved.set(this.#memory.subarray(0, dataEnd));
    this.#saved.set(this.#memory.subarray(heapStart, exports.heapEnd()), dataEnd);
    try {
      return this.call(name, inputs);
    } catch (error) {
      this.#memory.set(this.#saved.subarray(0, dataEnd));
      this.#memory.set(this.#saved.subarray(dataEnd, size), heapStart);
      exports.stackRestore(stackPointer);
      throw error;
    }
  }

  /** Leaves all its memory to the garbage collector. */
  close(): void {
    this.#exports = undefined;
    this.#saved = new Uint8Array();
  }
}
