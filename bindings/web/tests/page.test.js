// The page in headless Chromium. It leaves screenshots in build-web/.

import assert from "node:assert/strict";
import { once } from "node:events";
import { readFileSync } from "node:fs";
import { createServer } from "node:http";
import { after, test } from "node:test";
import { fileURLToPath } from "node:url";
import { createEncoder, decode, encode, inspect, toRgba } from "stipple";
import { launchChromium } from "./browser.js";
import { native, netpbm } from "./native.js";
import { picture } from "./pictures.js";

const built = (name) => new URL(`../../../build-web/${name}`, import.meta.url);

const requests = [];
const server = createServer(({ url }, response) => {
  requests.push(url);
  const [, name] = url.match(/^\/dist\/([\w-]+\.(js|wasm))$/) ?? [];
  response.setHeader("Content-Type", name ? "text/javascript" : "text/html");
  if (name) response.end(readFileSync(built(`../bindings/web/dist/${name}`)));
  else response.end(url === "/" ? readFileSync(built("index.html")) : "");
}).listen(0, "127.0.0.1");
await once(server, "listening");
const origin = `http://127.0.0.1:${server.address().port}`;
const browser = await launchChromium();
after(() => browser.close().finally(() => server.close()));

const image = picture({ width: 120, height: 80 });
const stip = await encode(image, { maxError: 0 });
const pngOf = (file) => native(["decode", "-", "-", "--format=png"], file);
const png = pngOf(stip);

/** The test fails if the page throws. */
async function visit(context, { url = `${origin}/`, ...device } = {}) {
  const page = await browser.newPage({ viewport: { width: 1280, height: 800 }, ...device });
  const errors = [];
  page.setDefaultTimeout(180_000); // Only a bound on a hang.
  page.on("pageerror", (error) => errors.push(error));
  context.after(async () => {
    await page.close();
    assert.deepEqual(errors, []);
  });
  await page.goto(url);
  return page;
}

async function drop(page, name, bytes) {
  const dataTransfer = await page.evaluateHandle(
    ([name, bytes]) => {
      const transfer = new DataTransfer();
      transfer.items.add(new File([Uint8Array.from(bytes)], name));
      return transfer;
    },
    [name, [...bytes]],
  );
  await page.dispatchEvent("body", "drop", { dataTransfer });
}

const says = (page, role, hasText) => page.getByRole(role).filter({ hasText }).waitFor();
const card = (page, name) => page.getByRole("button", { name: new RegExp(`^${name}`) });
const screenshot = (page, name) =>
  page.screenshot({ path: fileURLToPath(built(name)), fullPage: true });

async function shown(page, side) {
  const pixels = await page.locator(side).evaluate((canvas) => {
    return canvas.getContext("2d").getImageData(0, 0, canvas.width, canvas.height).data.join();
  });
  return Uint8ClampedArray.from(pixels.split(","));
}

async function download(page, start = () => page.getByText("Download").click()) {
  const [event] = await Promise.all([page.waitForEvent("download"), start()]);
  return { name: event.suggestedFilename(), file: readFileSync(await event.path()) };
}

async function setBytes(page, bytes) {
  await page.getByRole("spinbutton").fill(String(bytes));
  await page.keyboard.press("Enter");
}

test("a dropped image is encoded as asked, compared and downloaded", async (context) => {
  requests.length = 0;
  const page = await visit(context);
  await drop(page, "<b>disc.png", png);
  await says(page, "status", "Done");
  assert.match(await page.innerText("#source"), /^<b>disc.png, 120 × 80$/);
  assert.match(await card(page, "JPEG").innerText(), /larger at its smallest/);

  await page.getByLabel("Mode").selectOption("biharmonic");
  await page.getByLabel("Edges").selectOption("on");
  await setBytes(page, 700);
  await says(page, "status", "Done");
  const { name, file } = await download(page);
  const info = await inspect(file);
  assert.match(name, /disc\.stip$/);
  assert.ok(file.length <= 700 && file.length >= 680, `${file.length} bytes`);
  assert.ok(info.mode === "biharmonic" && info.segments > 1);
  assert.deepEqual(await shown(page, "#left"), toRgba(image));
  assert.deepEqual(await shown(page, "#right"), toRgba(await decode(file)));

  const seen = new Set([(await shown(page, "#right")).join()]);
  for (const rival of ["JPEG", "WebP"]) {
    const [bytes, psnr] = (await card(page, rival).innerText()).match(/[\d.]+/g).map(Number);
    assert.ok(bytes <= file.length && bytes > 0.9 * file.length, `${rival} has ${bytes} bytes`);
    assert.ok(psnr > 20 && psnr < 45, `${rival} has ${psnr} dB`);
    await card(page, rival).click();
    seen.add((await shown(page, "#right")).join());
  }
  assert.equal(seen.size, 3);

  await card(page, "Stored data").click();
  const colours = new Set(new Uint32Array((await shown(page, "#right")).buffer));
  assert.ok(colours.has(0xff0f1214), "no points are drawn");
  assert.ok(colours.has(0xff003ee2), "no edges are drawn");
  await screenshot(page, "desktop.png");
  assert.deepEqual(requests, ["/"]);
});

test("neither the page nor its worker may connect, even to their own server", async (context) => {
  const page = await visit(context);
  const [worker] = await Promise.all([page.waitForEvent("worker"), drop(page, "a.stip", stip)]);
  await says(page, "status", "Decoded");
  const connect = (url) => fetch(url, { mode: "no-cors" }).then(Boolean, () => false);
  for (const scope of [page, worker]) {
    assert.equal(await scope.evaluate(connect, `${origin}/upload`), false);
  }
  assert.ok(!requests.includes("/upload"));
});

test("an encode shows progress, and can be cancelled and begun again", async (context) => {
  const page = await visit(context);
  await page.getByText("Try a still life").click();
  await page.getByLabel("Samples").selectOption("points");
  await page.getByLabel("Effort").selectOption("Thorough");
  await page.waitForFunction(() => document.querySelector("progress").value > 0);
  const [worker] = page.workers();
  await Promise.all([worker.waitForEvent("close"), page.getByText("Cancel").click()]);
  await says(page, "status", "Cancelled");
  await page.getByRole("button", { name: "Encode" }).click();
  await says(page, "status", "Encoding");
  await page.getByLabel("Effort").selectOption("Fastest");
  await page.getByLabel("Dimensions").selectOption("256 × 171");
  await says(page, "status", "Done");
  assert.match(await page.innerText("#source"), /scaled from 600 × 400/);
  assert.equal((await inspect((await download(page)).file)).width, 256);
});

test("a bad file or size is explained, and a bad file costs nothing", async (context) => {
  const page = await visit(context);
  await drop(page, "good.png", png);
  await says(page, "status", "Done");
  const files = [
    ["notes.txt", Buffer.from("some text"), "it is not an image"],
    ["empty.png", [], "the file is empty"],
    ["cut.png", png.subarray(0, 2000), "this PNG file is damaged"],
    ["cut.stip", stip.subarray(0, 200), "the file is truncated"],
    ["frames.stip", (await createEncoder({ maxError: 0 })).push(image), "it is a stack of frames"],
    ["image.pam", netpbm(image), "PNM or PFM cannot be read"],
  ];
  for (const [name, bytes, cause] of files) {
    await drop(page, name, bytes);
    await says(page, "alert", `Cannot open ${name}: ${cause}`);
  }
  assert.equal((await download(page)).name, "good.stip");
  await setBytes(page, 3);
  await says(page, "alert", "the smallest possible is");
  await setBytes(page, 1.5);
  await says(page, "alert", "whole number");
  assert.equal(await page.getByText("Download").count(), 0);
  await page.getByRole("spinbutton").fill("100");
  await page.getByRole("button", { name: "Encode" }).click();
  await says(page, "status", /Done|Cancelled/);
  assert.match(await page.innerText("#status"), /Done/);
});

test("the keyboard alone does it all, from a file without a server", async (context) => {
  const page = await visit(context, { url: built("index.html").href });
  const tabTo = async (target) => {
    for (let presses = 0; presses < 25; presses++) {
      await page.keyboard.press("Tab");
      if (await target.evaluate((node) => node === document.activeElement)) return;
    }
    assert.fail(`Tab never reaches ${target}`);
  };
  const choosing = page.waitForEvent("filechooser");
  await tabTo(page.getByText("Choose an image"));
  await page.keyboard.press("Enter");
  await (
    await choosing
  ).setFiles({ name: "a.png", mimeType: "image/png", buffer: Buffer.from(png) });
  await says(page, "status", "Done");

  await tabTo(page.getByLabel("Divider"));
  await page.keyboard.press("ArrowLeft");
  const clip = await page.locator("#left").evaluate((node) => getComputedStyle(node).clipPath);
  assert.match(clip, /51%/);
  await tabTo(page.getByRole("slider", { name: "File size" }));
  await page.keyboard.press("Home");
  await says(page, "status", "Done");
  await tabTo(page.getByText("Download"));
  assert.ok((await download(page, () => page.keyboard.press("Enter"))).file.length <= 40);
  await tabTo(card(page, "WebP"));
  await page.keyboard.press("Space");
  assert.equal(await page.getByLabel("On the right").inputValue(), "WebP");
});

test("it fits a phone and follows a finger, with a transparent image", async (context) => {
  const viewport = { width: 320, height: 640 };
  const page = await visit(context, { viewport, isMobile: true, hasTouch: true });
  const width = () => page.evaluate(() => document.documentElement.scrollWidth);
  assert.equal(await width(), viewport.width);
  const transparent = await encode(picture({ channels: 4 }), { maxError: 0 });
  await drop(page, `${"long".repeat(20)}.png`, pngOf(transparent));
  await says(page, "status", "Done");
  assert.equal(await width(), viewport.width);
  const frame = await page.locator("#frame").boundingBox();
  await page.touchscreen.tap(frame.x + frame.width / 4, frame.y + 20);
  assert.equal(await page.getByLabel("Divider").inputValue(), "25");
  for (const name of ["stipple", "WebP"]) {
    await card(page, name).tap();
    assert.equal((await shown(page, "#right")).at(-1), 0, `${name} has an opaque corner`);
  }
  await screenshot(page, "phone.png");
});

test("a .stip file is shown, and saved as PNG", async (context) => {
  const page = await visit(context);
  await drop(page, "disc.stip", stip);
  await says(page, "status", "Decoded");
  assert.deepEqual(await shown(page, "#left"), toRgba(image));
  const { name, file } = await download(page);
  assert.equal(name, "disc.png");
  const again = await decode(native(["encode", "-", "-", "--max-error=0"], file));
  assert.deepEqual(toRgba(again), toRgba(image));
});

test("the package's decoder loads its module in a browser", async (context) => {
  const page = await visit(context, { url: `${origin}/blank` });
  const samples = await page.evaluate(
    async (file) => {
      const { decode } = await import("/dist/decoder.js");
      return (await decode(Uint8Array.from(file))).data.join();
    },
    [...stip],
  );
  assert.equal(samples, image.data.join());
});
