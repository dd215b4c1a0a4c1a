// The packed package, outside the checkout.

import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { copyFileSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { after, test } from "node:test";
import { fileURLToPath } from "node:url";
import { nativeInfo } from "./native.js";

const web = fileURLToPath(new URL("..", import.meta.url));
const project = mkdtempSync(join(tmpdir(), "stipple-npm-"));
after(() => rmSync(project, { recursive: true }));

const run = (command, ...args) => execFileSync(command, args, { cwd: project, encoding: "utf8" });
const read = (...path) => readFileSync(join(...path), "utf8");

const archive = run("npm", "pack", web, "--ignore-scripts", "--silent").trim();
writeFileSync(join(project, "package.json"), "{}");
run("npm", "install", `./${archive}`, "--offline", "--no-audit", "--silent");

function runExample(name) {
  const example = join(web, "examples", name);
  assert.ok(read(web, "../../docs/web.md").includes(read(example)), `docs/web.md lacks ${name}`);
  copyFileSync(example, join(project, name));
  return run(process.execPath, name);
}

test("the live example of the docs recovers from a loss", () => {
  assert.equal(runExample("live.mjs"), "frame 0\nframe 1\nframe 4\nframe 5\n2 lost\n");
});

test("the example of the docs encodes and decodes a picture", () => {
  const [bytes, psnr] = runExample("round-trip.mjs")
    .match(/[\d.]+/g)
    .map(Number);
  assert.ok(bytes <= 200 && psnr > 30, `${bytes} bytes, ${psnr} dB`);
  assert.equal(nativeInfo(readFileSync(join(project, "waves.stip"))).bytes, bytes);
});

test("its types accept right calls and refuse wrong ones", () => {
  const source = `
    import { createEncoder, encode, type Mode } from "stipple";
    import { createDecoder, decode, type Decoder, openStack, toRgba } from "stipple/decoder";
    const mode: Mode = "eed";
    const file = await encode(new ImageData(8, 8), { bytes: 50, mode });
    const image = await decode(await new Blob([file]).arrayBuffer());
    new ImageData(toRgba(image), image.width);
    const packet = (await createEncoder({ keyInterval: 10 })).push(image);
    const decoder: Decoder<Int16Array> = await createDecoder<Int16Array>();
    const heights: Int16Array = decoder.push(packet).data;
    for (const frame of await openStack(packet, { partial: true })) toRgba(frame).at(frame.index);
    // @ts-expect-error
    await openStack(packet, { first: "1" });
    // @ts-expect-error
    await encode(image, { mode: "tv" });`;
  writeFileSync(join(project, "typed.mts"), source);
  const flags = ["--noEmit", "--strict", "--module", "nodenext", "--skipDefaultLibCheck"];
  assert.equal(run(join(web, "node_modules/.bin/tsc"), ...flags, "typed.mts"), "");
});

test("it has the project's version", () => {
  const { version } = JSON.parse(read(project, "node_modules/stipple/package.json"));
  assert.ok(read(web, "../../CMakeLists.txt").includes(`VERSION ${version}`));
});
