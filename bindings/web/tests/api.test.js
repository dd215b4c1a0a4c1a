import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { test } from "node:test";
import { gzipSync } from "node:zlib";
import { compare, decode, encode, fromRgba, inspect, storedMask, toRgba } from "stipple";
import * as decoder from "stipple/decoder";
import { picture } from "./pictures.js";

const image = picture();
const quick = { effort: 1, samples: "means" };
const file = await encode(image, { ...quick, bytes: 300 });
const decoderWasm = readFileSync(new URL("../dist/decoder.wasm", import.meta.url));

const refuses = (call, code, message) =>
  assert.rejects(call, { name: "StippleError", code, message });

test("a bad file is explained, and spoils no later call", async () => {
  const flipped = file.map((byte, index) => (index === 50 ? byte ^ 1 : byte));
  for (const open of [decoder.decode, decode, inspect, storedMask]) {
    await refuses(open(new Uint8Array()), "damaged_file", /empty/);
    await refuses(open(Buffer.from("some text")), "foreign_file", /not a stipple file/);
    await refuses(open(file.subarray(0, 100)), "damaged_file", /truncated/);
    await refuses(open(flipped), "damaged_file", /checksum/);
    await refuses(open(file, { maxPixels: 100 }), "limit_exceeded", /with maxPixels/);
    await refuses(open("picture.stip"), "invalid_argument", /Uint8Array/);
    assert.equal((await open(file)).width, image.width);
  }
});

test("a bad image or option is explained", async () => {
  const wrong = [
    [null, {}, /data must be/],
    [{ ...image, data: [...image.data] }, {}, /data must be/],
    [{ ...image, width: 1.5 }, {}, /whole numbers/],
    [{ ...image, height: 44 }, {}, /samples are not 67x44 pixels/],
    [{ ...image, maxValue: 256 }, {}, /at most 255/],
    [{ ...image, metadata: { cicp: [1] } }, {}, /4 numbers/],
    [image, { byte: 100 }, /no option byte/],
    [image, { bytes: 100, psnr: 30 }, /only one of bytes, psnr/],
    [image, { bytes: -1 }, /whole number/],
    [image, { quality: "50" }, /must be a number/],
    [image, { quality: 101 }, /0 to 100/],
    [image, { effort: 2 ** 32 + 1 }, /1 to 9/],
    [image, { mode: "tv" }, /one of homogeneous/],
    [image, { edges: "off" }, /true or false/],
    [image, { noData: 0 }, /array/],
  ];
  for (const [input, options, message] of wrong) {
    await refuses(encode(input, options), "invalid_argument", message);
  }
  await refuses(encode(image, { bytes: 2 }), "impossible_target", /smallest possible/);
});

test("progress rises to 1, and can cancel", async () => {
  const steps = [];
  await encode(image, { ...quick, onProgress: (done) => steps.push(done) });
  assert.ok(steps.length > 1 && steps.every((done, i) => done >= (steps[i - 1] ?? 0)));
  assert.equal(steps.at(-1), 1);
  await refuses(encode(image, { onProgress: () => false }), "cancelled", /cancelled/);
});

test("views into larger buffers are read from their offsets, by calls at once", async () => {
  const inside = (bytes) => Uint8Array.of(9, ...bytes, 9).subarray(1, -1);
  const [again, ...decoded] = await Promise.all([
    encode({ ...image, data: inside(image.data) }, { ...quick, bytes: 300 }),
    decode(inside(file)),
    decode(file.buffer),
  ]);
  assert.deepEqual(again, file);
  assert.deepEqual(decoded[0], decoded[1]);
});

test("metadata comes back", async () => {
  const chromaticities = [1, 2, 3, 4, 5, 6, 7, 80000];
  const metadata = { cicp: [9, 16, 0, 1], srgb: "perceptual", gamma: 50000, chromaticities };
  const tagged = await encode({ ...image, metadata }, quick);
  assert.deepEqual((await decoder.decode(tagged)).metadata, metadata);
  assert.deepEqual((await inspect(tagged)).metadata, metadata);
});

test("an importance map moves the error away", async () => {
  const { width, height } = image;
  const data = new Uint8Array(width * height).fill(255, 0, width * 20);
  const top = ({ data }) => ({ width, height: 20, data: data.subarray(0, width * 20 * 3) });
  const weighted = await encode(image, {
    ...quick,
    bytes: 300,
    importance: { width, height, data },
  });
  const errorOf = async (each) => (await compare(top(image), top(await decode(each)))).mse;
  assert.ok((await errorOf(weighted)) < (await errorOf(file)));
});

test("the stored mask marks each point", async () => {
  const points = await encode(picture({ channels: 1 }), { effort: 1, samples: "points" });
  const marked = (await storedMask(points)).data.filter((shade) => shade === 255);
  assert.equal(marked.length, (await inspect(points)).layers[0].points);
});

test("compare measures", async () => {
  const flat = (value) => ({ width: 2, height: 2, data: new Uint8Array(4).fill(value) });
  const { psnr, mse, maxError } = await compare(flat(0), flat(51));
  assert.deepEqual([psnr.toFixed(2), mse, maxError], ["13.98", 51 ** 2, 51]);
  assert.deepEqual(await compare(image, image), { psnr: Infinity, mse: 0, ssim: 1, maxError: 0 });
});

test("a canvas's pixels lose only the channels that they do not use", () => {
  for (const channels of [1, 2, 3, 4]) {
    const source = picture({ channels });
    const rgba = { width: source.width, height: source.height, data: toRgba(source) };
    assert.deepEqual(fromRgba(rgba), { ...source, metadata: {} });
  }
  const deep = { width: 1, height: 1, maxValue: 1023, data: Uint16Array.of(341, 1023) };
  assert.deepEqual([...toRgba(deep)], [85, 85, 85, 255]);
});

test("floats beyond white are stretched over their known range, unless they are colours", () => {
  const greys = (samples, metadata, noData) => {
    const row = { width: samples.length, height: 1, data: Float32Array.from(samples), metadata };
    return [...toRgba(row, noData)].filter((_, at) => at % 4 === 0);
  };
  assert.deepEqual(greys([0.2, 0.4]), [51, 102]);
  assert.deepEqual(greys([100, 200, 600, NaN, Infinity]), [0, 51, 255, 0, 255]);
  assert.deepEqual(greys([100, 200, 600, -1e38], { noData: -1e38 }), [0, 51, 255, 0]);
  assert.deepEqual(greys([100, 200, 600, -9999], {}, [-9999]), [0, 51, 255, 0]);
  assert.deepEqual(greys([100, 200, 600, 0], { mask: Uint8Array.of(1, 1, 1, 0) }), [0, 51, 255, 0]);
  const bright = { width: 1, height: 1, data: Float32Array.of(0.2, 1, 9) };
  assert.deepEqual([...toRgba(bright)], [51, 255, 255, 255]);
});

test("useWasm replaces the module", async () => {
  decoder.useWasm(Buffer.from("no module"));
  await assert.rejects(decoder.decode(file), WebAssembly.CompileError);
  decoder.useWasm(decoderWasm);
  assert.equal((await decoder.decode(file)).width, image.width);
});

test("the decoder's module is at most 160,000 bytes gzipped", (context) => {
  const bytes = gzipSync(decoderWasm, { level: 9 }).length;
  context.diagnostic(`decoder.wasm is ${bytes} bytes gzipped`);
  assert.ok(bytes <= 160_000);
});

test("a measurement of any type comes back exactly, and the report says so", async () => {
  for (const Type of [Int8Array, Int16Array, Int32Array, Uint32Array, Float64Array, Uint16Array]) {
    const data = Type.from({ length: 200 }, (_, i) => 60 + 50 * Math.sin(i / 3));
    const image = { width: 20, height: 10, data, ...(Type === Uint16Array && { float16: true }) };
    const reports = [];
    const copy = await decode(await encode(image, { onReport: (report) => reports.push(report) }));
    assert.deepEqual([copy.data, copy.float16], [data, image.float16]);
    assert.equal(reports[0].exactByDefault, true);
    const near = await decode(await encode(image, { maxErrorPercent: 5 }));
    assert.ok(near.data.every((sample, i) => Math.abs(sample - data[i]) <= 0.05 * data[i]));
  }
});

test("a palette and the other metadata come back", async () => {
  const metadata = {
    resolution: { x: 72, y: 96, unit: "inch" },
    palette: Uint16Array.of(0, 0, 0, 65535, 257, 514, 771, 0),
    noData: 0,
    mask: Uint8Array.of(0, 255),
    tags: [{ name: "owner", value: Uint8Array.of(1, 2) }],
  };
  const copy = await decode(
    await encode({ width: 2, height: 1, data: Uint8Array.of(0, 1), metadata }),
  );
  assert.deepEqual(copy.metadata, metadata);
  assert.deepEqual([...toRgba(copy)], [0, 0, 0, 255, 1, 2, 3, 0]);
});
