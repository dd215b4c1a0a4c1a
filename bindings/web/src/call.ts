// Runs one function of a WebAssembly module. The other half is wasm/host.h.

import { errorCodes, StippleError } from "./error.js";
import type { Bytes } from "./types.js";

export type Inputs = Record<string, number | ArrayBufferView | undefined>;

/** What a call gave back, by name. A name that it gave several times has an index. */
export class Outputs {
  readonly #values = new Map<string, ArrayBuffer[]>();

  add(name: string, value: ArrayBuffer): void {
    this.#values.set(name, [...(this.#values.get(name) ?? []), value]);
  }

  has(name: string): boolean {
    return this.#values.has(name);
  }

  buffer(name: string, index = 0): ArrayBuffer {
    const value = this.#values.get(name)?.[index];
    if (!value) throw new Error(`the WebAssembly module gave no ${name}`);
    return value;
  }

  number(name: string, index = 0): number {
    return new DataView(this.buffer(name, index)).getFloat64(0, true);
  }

  texts(name: string): string[] {
    return (this.#values.get(name) ?? []).map((value) => new TextDecoder().decode(value));
  }
}

async function read(url: URL): Promise<Bytes> {
  if (url.protocol === "file:") {
    const name = "node:fs/promises"; // Not a literal, which a bundler for browsers would follow.
    const files = (await import(
      /* webpackIgnore: true */ /* @vite-ignore */ name
    )) as typeof import("node:fs/promises");
    return files.readFile(url);
  }
  const response = await fetch(url);
  if (!response.ok) throw new Error(`cannot load ${url.href}: status ${response.status}`);
  return response.arrayBuffer();
}

function bytesOf(input: Inputs[string]): Uint8Array {
  const view = typeof input === "number" ? Float64Array.of(input) : (input ?? new Uint8Array());
  return new Uint8Array(view.buffer, view.byteOffset, view.byteLength);
}

/** The core names its limit as C++ does. */
function inOwnTerms(message: string): string {
  return message.replace("max_pixels", "maxPixels");
}

/** A module that is compiled on its first use, and again only if that failed. */
export class LazyModule {
  #source: () => Promise<Bytes>;
  #compiled?: Promise<WebAssembly.Module>;

  constructor(url: () => URL) {
    this.#source = () => read(url());
  }

  use(wasm: Bytes): void {
    this.#source = () => Promise.resolve(wasm);
    this.#compiled = undefined;
  }

  #module(): Promise<WebAssembly.Module> {
    this.#compiled ??= this.#source()
      .then((wasm) => WebAssembly.compile(wasm as BufferSource))
      .catch((error: unknown) => {
        this.#compiled = undefined;
        throw error;
      });
    return this.#compiled;
  }

  /** Each call has a fresh instance, so a failure spoils nothing and all memory goes back. */
  async call(name: string, inputs: Inputs, onProgress?: (done: number) => unknown) {
    const outputs = new Outputs();
    // A view does not outlive the memory's growth.
    const memory = () => new Uint8Array((exports.memory as WebAssembly.Memory).buffer);
    const text = (at: number) =>
      new TextDecoder().decode(memory().subarray(at, memory().indexOf(0, at)));
    const host = {
      size: (key: number) => bytesOf(inputs[text(key)]).length,
      take: (key: number, to: number) => memory().set(bytesOf(inputs[text(key)]), to),
      give: (key: number, from: number, size: number) =>
        outputs.add(text(key), memory().slice(from, from + size).buffer),
      progress: (done: number) => onProgress?.(done) !== false,
      fail(code: number, message: number) {
        throw new StippleError(errorCodes[code - 1] ?? "unsupported", inOwnTerms(text(message)));
      },
    };
    const { exports } = await WebAssembly.instantiate(await this.#module(), { host });
    (exports._initialize as () => void)();
    (exports[name] as () => void)();
    return outputs;
  }
}
