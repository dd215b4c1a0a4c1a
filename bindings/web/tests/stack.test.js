// Live coding, and the files of stacks.

import assert from "node:assert/strict";
import { test } from "node:test";
import * as codec from "stipple";
import * as decoding from "stipple/decoder";
import { native, nativeEncode } from "./native.js";
import { picture, terrain } from "./pictures.js";

const frames = Array.from({ length: 12 }, (_, time) => terrain({ time }));
const all = [...frames.keys()];

const refusal = (code, message) => ({ name: "StippleError", code, message });
const joined = (packets) => new Uint8Array(Buffer.concat(packets));
const flipped = (bytes, at) => bytes.map((byte, index) => (index === at ? byte ^ 16 : byte));

async function record(options, sources = frames) {
  const encoder = await codec.createEncoder({ maxError: 0, keyInterval: 4, ...options });
  return sources.map((frame) => encoder.push(frame));
}

/** Checks a frame against the original of its number, and returns that number. */
function checked({ index, data, width, height }, bound = 0) {
  const original = frames[index];
  assert.deepEqual([width, height], [original.width, original.height]);
  assert.ok(original.data.every((sample, i) => Math.abs(sample - data[i]) <= bound));
  return index;
}

/** The numbers of the frames that come out. */
function play(decoder, packets, bound) {
  return packets.flatMap((packet) => {
    try {
      return checked(decoder.push(packet), bound);
    } catch (error) {
      if (error.code !== "damaged_file") throw error;
      return [];
    }
  });
}

const coders = {
  realtime: { effort: 1, maxError: 0 },
  strong: { effort: 5, maxError: 0 },
  bounded: { effort: 5, maxError: 40 },
  eed: { mode: "eed", maxError: 40 },
};

for (const [name, options] of Object.entries(coders)) {
  test(`${name}: a live decoder gives no wrong frame, and resumes at the key frame`, async () => {
    const packets = await record(options);
    const sent = (...order) => order.map((index) => packets[index]);
    const withFlip = (index, at) => packets.map((p, i) => (i === index ? flipped(p, at) : p));
    const cases = [
      ["intact", packets, all, 0],
      ["dropped", sent(0, 1, 3, 4, 5), [0, 1, 4, 5], 2],
      ["key dropped", sent(0, 1, 2, 3, 5, 6, 7, 8), [0, 1, 2, 3, 8], 4],
      ["joined late", sent(2, 3, 4, 5), [4, 5], 0],
      ["repeated", sent(0, 1, 1, 0, 2, 3), [0, 1, 2, 3], 0],
      ["swapped", sent(0, 2, 1, 3, 4, 5), [0, 1, 4, 5], 2],
      ["sent again", [packets[0], packets[1].subarray(0, 20), ...sent(1, 2)], [0, 1, 2], 0],
      ...[0, 3, 20, packets[5].length - 1].map((at) => [
        `flipped at ${at}`,
        withFlip(5, at),
        [0, 1, 2, 3, 4, 8, 9, 10, 11],
        3,
      ]),
    ];
    for (const { createDecoder } of [decoding, codec]) {
      for (const [what, arrivals, expected, lost] of cases) {
        const decoder = await createDecoder();
        assert.deepEqual(play(decoder, arrivals, options.maxError), expected, what);
        assert.equal(decoder.lostFrames, lost, what);
      }
    }
  });

  test(`${name}: stacks pass to and from the native program`, async () => {
    const theirs = nativeEncode(frames, { ...options, keyInterval: 4 });
    // The program notes the array's format in a tag.
    const tagged = [...(await decoding.openStack(theirs))].map(({ metadata, index }) => ({
      ...frames[index],
      metadata,
    }));
    assert.deepEqual(joined(await record({ ...options, frames: frames.length }, tagged)), theirs);
    for (const file of [theirs, joined(await record(options))]) {
      const read = [...(await decoding.openStack(file))];
      assert.deepEqual(
        read.map((frame) => checked(frame, options.maxError)),
        all,
      );
      const samples = joined(read.map(({ data }) => new Uint8Array(data.buffer)));
      assert.deepEqual(
        native(["decode", "-", "-", "--format=npy"], file).slice(-samples.length),
        samples,
      );
    }
  });
}

const packets = await record({ effort: 1 });
const file = joined(packets);

test("a key frame comes on request", async () => {
  const encoder = await codec.createEncoder({ maxError: 0 });
  const decoder = await decoding.createDecoder();
  const [first, , third] = frames.slice(0, 3).map((frame) => encoder.push(frame));
  decoder.push(first);
  assert.throws(() => decoder.push(third), refusal("damaged_file", /next key frame/));
  encoder.requestKeyFrame();
  assert.deepEqual(play(decoder, [encoder.push(frames[3]), encoder.push(frames[4])]), [3, 4]);
});

test("a refused frame changes nothing in the encoder", async () => {
  const encoder = await codec.createEncoder({ maxError: 0, keyInterval: 4, effort: 1 });
  const again = frames.map((frame) => {
    const packet = encoder.push(frame);
    assert.throws(() => encoder.push(picture()), refusal("invalid_argument", /but frame 0 is/));
    return packet;
  });
  assert.deepEqual(again, packets);
  assert.equal(encoder.report().largestError, 0);
});

test("refusals use up neither the heap nor the stack", async (context) => {
  const instantiate = context.mock.method(WebAssembly, "instantiate");
  const decoder = await decoding.createDecoder();
  const { exports } = await instantiate.mock.calls[0].result;
  const usage = () => [exports.heapEnd(), exports.stackSave()];
  decoder.push(packets[0]);
  const before = usage();
  for (let i = 0; i < 200; ++i) assert.deepEqual(play(decoder, [packets[2], file]), []);
  assert.deepEqual(usage(), before);
  assert.deepEqual(play(decoder, packets), all.slice(1));
});

test("a decoder goes on after a refusal in the midst of a sound packet", async () => {
  const decoder = await decoding.createDecoder({ maxPixels: 20_000 });
  const large = (await codec.createEncoder({ effort: 1 })).push(terrain({ width: 999 }));
  const slab = joined(await record({ frames: 4 }, frames.slice(0, 4)));
  decoder.push(packets[0]);
  assert.throws(() => decoder.push(large), refusal("limit_exceeded", /maxPixels/));
  assert.throws(() => decoder.push(slab), refusal("unsupported", /openStack/));
  assert.deepEqual(play(decoder, packets), all.slice(1));
});

test("lossy packets keep their size, and frames their metadata", async () => {
  const encoder = await codec.createEncoder({ bytes: 300, effort: 1 });
  const decoder = await decoding.createDecoder();
  for (const gamma of [45000, 50000]) {
    const packet = encoder.push({ ...picture(), metadata: { gamma } });
    const frame = decoder.push(packet.buffer);
    assert.ok(packet.length <= 300 && (await codec.compare(picture(), frame)).psnr > 20);
    assert.deepEqual(frame.metadata, { gamma });
  }
});

test("a range of a stack is read, and what is whole of a damaged one", async () => {
  for (const { openStack } of [decoding, codec]) {
    const numbers = (reader) => [...reader].map((frame) => checked(frame));
    const range = await openStack(Uint8Array.of(9, ...file).subarray(1), { first: 5, end: 9 });
    const { width, type, frames, allFrames, keyFrames, damage } = range.info;
    assert.deepEqual(
      [width, type, frames, allFrames, keyFrames, damage],
      [67, "uint16", 4, 12, 3, undefined],
    );
    assert.deepEqual(numbers(range), [5, 6, 7, 8]);

    const cut = file.subarray(0, -9);
    await assert.rejects(openStack(cut), refusal("damaged_file", /cut off.*partial: true/));
    const rest = await openStack(cut, { partial: true });
    assert.match(rest.info.damage, /cut off/);
    assert.deepEqual(numbers(rest), all.slice(0, -1));
    const holed = await openStack(flipped(file, packets[0].length + 30), { partial: true });
    assert.deepEqual(numbers(holed), [0, ...all.slice(4)]);
  }
});

test("a stack is told from an image", async () => {
  const image = await codec.encode(frames[0], { effort: 1 });
  assert.deepEqual(await Promise.all([file, image, new Uint8Array()].map(decoding.isStack)), [
    true,
    false,
    false,
  ]);
  for (const open of [decoding.decode, codec.decode, codec.inspect, codec.storedMask]) {
    await assert.rejects(open(file), refusal("unsupported", /stack of frames.*openStack/));
  }
  await assert.rejects(decoding.openStack(image), refusal("unsupported", /is one image/));
});

test("a bad argument is explained", async () => {
  const wrong = [
    [() => codec.createEncoder({ keyInterval: -1 }), /whole number/],
    [() => codec.createEncoder({ effort: 10 }), /1 to 9/],
    [() => codec.createEncoder({ onReport() {} }), /no option onReport/],
    [() => decoding.createDecoder({ partial: true }), /no option partial/],
    [async () => (await decoding.createDecoder()).push("packet"), /Uint8Array/],
    [() => decoding.openStack(file, { first: 12 }), /only the frames 0 to 11/],
    [() => decoding.openStack(file, { first: 2, end: 2 }), /no frames/],
    [() => decoding.openStack(file, { partial: "no" }), /true or false/],
  ];
  for (const [call, message] of wrong)
    await assert.rejects(call, refusal("invalid_argument", message));
});

test("what is closed cannot be used, and a loop closes its reader", async () => {
  const encoder = await codec.createEncoder();
  const decoder = await decoding.createDecoder();
  const reader = await decoding.openStack(file);
  const [first] = reader;
  for (const each of [encoder, decoder, decoder]) each.close();
  for (const use of [
    () => encoder.push(first),
    () => decoder.push(packets[0]),
    () => [...reader],
  ]) {
    assert.throws(use, refusal("invalid_argument", /after close/));
  }
});
