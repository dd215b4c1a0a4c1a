// Two pictures to try: one with soft shading, and one of flat shapes.

import { blankCanvas, type Context } from "./canvas.js";
import type { Picture } from "./pictures.js";

const width = 600;
const height = 400;

function blend(gradient: CanvasGradient, colours: string[]): CanvasGradient {
  colours.forEach((colour, index) => gradient.addColorStop(index / (colours.length - 1), colour));
  return gradient;
}

function fill(context: Context, style: string | CanvasGradient, outline: string): void {
  context.fillStyle = style;
  context.fill(new Path2D(outline));
}

const disc = (x: number, y: number, radius: number) =>
  `M${x - radius} ${y}a${radius} ${radius} 0 0 0 ${2 * radius} 0` +
  `a${radius} ${radius} 0 0 0 ${-2 * radius} 0`;

const box = (x: number, y: number, across: number, down: number) =>
  `M${x} ${y}h${across}v${down}h${-across}z`;

function drawStillLife(context: Context): void {
  const downwards = (top: number, bottom: number, colours: string[]) =>
    blend(context.createLinearGradient(0, top, 0, bottom), colours);
  const around = (x: number, y: number, radius: number, colours: string[]) =>
    blend(context.createRadialGradient(x, y, 0, x, y, radius), colours);
  fill(context, around(130, 60, 560, ["#7fb0b0", "#35626d", "#142b38"]), box(0, 0, width, 270));
  fill(context, downwards(270, height, ["#b98f63", "#f1d9b0"]), box(0, 270, width, 130));

  const shadow = (x: number, y: number, radius: number) => {
    context.setTransform(1, 0, 0, 0.24, x, y);
    fill(
      context,
      around(0, 0, radius, ["#2a160ccc", "#2a160c77", "#2a160c00"]),
      disc(0, 0, radius),
    );
    context.resetTransform();
  };
  shadow(420, 312, 130);
  fill(
    context,
    around(345, 190, 170, ["#ffffff", "#dcd8cf", "#8b9097", "#3f4a58"]),
    "M352 50h56c-16 40-14 62 24 98c52 50 38 128-12 166q-40 10-80 0c-50-38-64-116-12-166" +
      "c38-36 40-58 24-98z",
  );
  const fruit: [number, number, number, string[]][] = [
    [165, 268, 68, ["#fff0c4", "#f9a826", "#d96b0c", "#6e2a08"]],
    [272, 325, 42, ["#ffd9d0", "#e0403a", "#951b2b", "#3c0c1a"]],
    [500, 322, 34, ["#f6ffd0", "#a9c940", "#5a8424", "#22391a"]],
  ];
  for (const [x, y, radius, colours] of fruit) {
    shadow(x + 0.45 * radius, y + 0.92 * radius, 1.5 * radius);
    const light = around(x - 0.35 * radius, y - 0.4 * radius, 1.55 * radius, colours);
    fill(context, light, disc(x, y, radius));
  }
}

function drawPoster(context: Context): void {
  fill(context, "#f6e3c1", box(0, 0, width, height));
  fill(context, "#ee7b42", disc(170, 170, 92));
  fill(context, "#7d9ba8", "M0 280L90 205l60 45l100-85l130 115z");
  fill(context, "#1f5673", box(0, 280, width, 120));
  fill(context, "#17384d", "M330 330q40-75 130-72t140 40V400H290z");
  fill(context, "#fffaf0", "M440 268l14-160h36l14 160z");
  fill(context, "#c8372d", "M443 234l3-34h52l3 34zM449 166l3-32h40l3 32zM448 78l24-26l24 26z");
  fill(context, "#f7c23c", box(457, 78, 30, 22));
  fill(context, "#17384d", box(444, 100, 56, 8));
  fill(context, "#fffaf0", "M150 322v-78l48 78zM144 322v-58l-32 58z");
  fill(context, "#c8372d", "M102 328h104l-18 18h-70z");
}

function drawn(name: string, draw: (context: Context) => void): Picture {
  const context = blankCanvas(width, height);
  draw(context);
  return { name, source: context.canvas, width, height };
}

export const samples = [
  { label: "Try a still life", picture: drawn("still-life", drawStillLife) },
  { label: "Try a poster", picture: drawn("poster", drawPoster) },
];
