import type { Image } from "../src/index.js";
import { blankCanvas, overWhite } from "./canvas.js";
import type { Result } from "./messages.js";

/** By their shades in storedMask(). The names are classes of the legend. */
export const marks = [
  { name: "edge", shade: 192, colour: "#e23e00", isPoint: false },
  { name: "colour", shade: 128, colour: "#0072e6", isPoint: true },
  { name: "brightness", shade: 255, colour: "#14120f", isPoint: true },
];

/** What a file stores, over a faint copy of its picture. */
export function drawStored({ width, height, data }: Image, picture: ImageData): Result["stored"] {
  const pointShades = marks.filter((mark) => mark.isPoint).map((mark) => mark.shade);
  const points = data.filter((shade) => shade > 0 && pointShades.includes(shade)).length;
  // Single pixels get lost in a large picture, so points grow as far as their spacing allows.
  const spacing = Math.sqrt(data.length / points);
  const dot = Math.max(1, Math.floor(Math.min(Math.max(width, height) / 300, spacing / 4)));

  const context = blankCanvas(width, height);
  context.putImageData(overWhite(picture, 0.14), 0, 0);
  for (const { shade, colour, isPoint } of marks) {
    const side = isPoint ? dot : 1;
    const back = Math.floor(side / 2);
    context.fillStyle = colour;
    for (let at = data.indexOf(shade); at >= 0; at = data.indexOf(shade, at + 1)) {
      context.fillRect((at % width) - back, Math.floor(at / width) - back, side, side);
    }
  }
  return { pixels: context.getImageData(0, 0, width, height), points };
}
