import { writeFile } from "node:fs/promises";
import { compare, encode } from "stipple";
import { decode } from "stipple/decoder";

const [width, height] = [96, 64];
const data = Uint8Array.from({ length: width * height }, (_, i) => {
  return 128 + 100 * Math.sin((i % width) / 9) * Math.cos(i / width / 7);
});
const image = { width, height, data };

const file = await encode(image, { bytes: 200 });
await writeFile("waves.stip", file);

const { psnr } = await compare(image, await decode(file));
console.log(`${file.length} bytes, ${psnr.toFixed(1)} dB`);
