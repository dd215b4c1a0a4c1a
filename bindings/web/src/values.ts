// What goes into a call, and what comes out.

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
