import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { test } from "node:test";
import { decode } from "stipple/decoder";

const golden = new URL("../../../tests/golden/", import.meta.url);

// As tests/golden/main.cc describes a file, but for its metadata.
async function outcomeOf(name) {
  try {
    const image = await decode(readFileSync(new URL(`files/${name}.stip`, golden)));
    const { width, height, channels, data } = image;
    const isFloat = data instanceof Float32Array;
    const numbers = isFloat ? new Uint32Array(data.buffer, data.byteOffset, data.length) : data;
    const digest = numbers.reduce((state, next) => Math.imul(state ^ next, 16777619), 2166136261);
    return [
      `${width}x${height}x${channels}/${isFloat ? "float" : image.maxValue}`,
      `${digest >>> 0}`,
    ];
  } catch (error) {
    if (error.name !== "StippleError") throw error;
    return [error.code.split("_")[0]];
  }
}

test("the golden files decode as they always have", async () => {
  const lines = readFileSync(new URL("expected.txt", golden), "utf8").trim().split("\n");
  for (const line of lines) {
    const [name, ...expected] = line.split(" ");
    assert.deepEqual(await outcomeOf(name), expected.slice(0, 2), name);
  }
});
