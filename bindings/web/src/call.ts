// Loads a WebAssembly module, and runs its functions.

import { Instance, type OnProgress } from "./instance.js";
import type { Inputs, Outputs } from "./values.js";
import type { Bytes } from "./types.js";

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

  async instantiate(): Promise<Instance> {
    return Instance.of(await this.#module());
  }

  /** Each call has a fresh instance, so a failure spoils nothing and all memory goes back. */
  async call(name: string, inputs: Inputs, onProgress?: OnProgress): Promise<Outputs> {
    return (await this.instantiate()).call(name, inputs, onProgress);
  }
}
