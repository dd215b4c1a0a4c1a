// The browser's own encoders.

import { canvasOf, overWhite, pixelsOf } from "./canvas.js";
import type { Outcome } from "./messages.js";
import { jpegWithoutProfile, webpWithoutProfile } from "./profiles.js";

export const rivals = [
  { name: "JPEG", type: "image/jpeg", hasAlpha: false, strip: jpegWithoutProfile },
  { name: "WebP", type: "image/webp", hasAlpha: true, strip: webpWithoutProfile },
];

/** The best quality that fits in `bytes`, or else the lowest. Nothing if the browser lacks it. */
export async function encodeRival(
  { type, hasAlpha, strip }: (typeof rivals)[number],
  original: ImageData,
  bytes: number,
): Promise<Outcome | undefined> {
  const canvas = canvasOf(hasAlpha ? original : overWhite(original));
  const write = async (quality: number) => {
    // A browser refuses too long a side, and answers a type that it lacks with PNG.
    const blob = await canvas.convertToBlob({ type, quality: quality / 100 }).catch(() => null);
    return blob?.type === type ? strip(new Uint8Array(await blob.arrayBuffer())) : undefined;
  };
  let file = await write(0);
  if (!file) return undefined;
  for (let fits = 0, tooLarge = 101; file.length <= bytes && tooLarge - fits > 1;) {
    const quality = Math.floor((fits + tooLarge) / 2);
    const trial = await write(quality);
    if (trial && trial.length <= bytes) {
      fits = quality;
      file = trial;
    } else {
      tooLarge = quality;
    }
  }
  const bitmap = await createImageBitmap(new Blob([file], { type }));
  return { file, pixels: pixelsOf(bitmap, original.width, original.height) };
}
