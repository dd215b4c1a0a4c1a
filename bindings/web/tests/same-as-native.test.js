import assert from "node:assert/strict";
import { test } from "node:test";
import * as codec from "stipple";
import * as decoder from "stipple/decoder";
import { native, nativeEncode, nativeInfo, netpbmSamples } from "./native.js";
import { picture, profile, terrain } from "./pictures.js";

const large = { width: 700, height: 530, channels: 1 }; // Several strips, bands and tiles.
const deep = { channels: 1, maxValue: 65535 };

// A name, an image or the traits of a picture, options, and the parts that make the file one of that kind.
const kinds = [
  ...codec.modes.flatMap((mode) =>
    codec.sampleKinds.map((samples) => [`${mode} ${samples}`, {}, { mode, samples }, [samples]]),
  ),
  ["edges", {}, { edges: true }, ["edges"]],
  ["edges under means", {}, { edges: true, samples: "means", quality: 80 }, ["edges", "means"]],
  ...Object.entries({ realtime: 1, strong: 5 }).flatMap(([part, effort]) => [
    [`${part} colour`, {}, { maxError: 0, effort }, [part]],
    [`${part} 16 bits`, deep, { maxError: 0, effort }, [part]],
    [`${part} with holes`, { ...deep, hole: true }, { maxError: 0, effort, noData: [0] }, [part]],
    [`${part} bounded`, {}, { maxError: 2, effort }, [part]],
    [`${part} large`, large, { maxError: 0, effort }, [part]],
    [`${part} wide`, { width: 6711, height: 32, channels: 1 }, { maxError: 0, effort }, [part]],
  ]),
  ["pyramid", terrain(), { maxError: 40, effort: 5 }, ["pyramid"]],
  ["large pyramid", terrain(large), { maxError: 40, effort: 5 }, ["pyramid"]],
  ["bounded means", {}, { maxError: 6, samples: "means" }, ["means", "residual"]],
  ["no-data", { ...deep, hole: true }, { noData: [0], quality: 50 }, ["holes"]],
  ["colour with alpha", { channels: 4 }, { samples: "means" }, ["opacity", "means"]],
  ["grey with alpha", { channels: 2 }, { samples: "points" }, ["opacity", "points"]],
  ["16-bit colour", { maxValue: 65535 }, { samples: "means", psnr: 35 }, ["means"]],
  ["10 bits", { maxValue: 1023 }, { samples: "means", bpp: 0.5 }, ["means"]],
  ["floats", { channels: 1, maxValue: 1 }, { samples: "means", bytes: 150 }, ["means"]],
  ["one pixel", { width: 1, height: 1 }, { maxError: 0 }, []],
  ["large means", large, { samples: "means" }, ["means"]],
  ["large edges", large, { edges: true }, ["edges"]],
];

for (const [name, traits, choices, parts] of kinds) {
  test(`${name}: the same pixels and the same file`, async () => {
    const image = traits.data ? traits : picture(traits);
    const options = { effort: 1, ...choices };
    const file = nativeEncode(image, options);

    const info = await codec.inspect(file);
    const expectedInfo = nativeInfo(file);
    for (const key of ["version", "float", "parts", "layers", "segments"]) {
      assert.deepEqual(info[key], expectedInfo[key], key);
    }
    for (const part of parts)
      assert.ok(
        info.parts.some(({ name }) => name === part),
        `no ${part}`,
      );
    if (choices.mode) assert.deepEqual([info.mode, info.samples], [choices.mode, choices.samples]);
    assert.deepEqual(info.noData, choices.noData ?? []);

    const expected = native(["decode", "-", "-", `--format=${info.float ? "pfm" : "pnm"}`], file);
    for (const { decode } of [decoder, codec]) {
      const decoded = await decode(file);
      assert.deepEqual({ ...decoded, data: image.data }, { ...image, metadata: {} });
      const samples = netpbmSamples(decoded);
      assert.ok(samples.equals(expected.subarray(-image.data.byteLength)), "the pixels differ");
      const bound = choices.maxError ?? Infinity;
      assert.ok(decoded.data.every((sample, i) => Math.abs(sample - image.data[i]) <= bound));
    }
    assert.deepEqual(await codec.encode(image, options), file);
  });
}

test("a colour profile passes between the two implementations of deflate", async () => {
  const metadata = { iccProfile: profile() };
  const ours = await codec.encode({ ...picture(), metadata }, { maxError: 0 });
  const theirs = native(["encode", "-", "-", "--max-error=0"], ours);
  assert.notDeepEqual(theirs, ours);
  assert.deepEqual((await decoder.decode(theirs)).metadata, metadata);
});
