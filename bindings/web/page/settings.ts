// The form.

import { type EncodeOptions, modes, sampleKinds } from "../src/types.js";
import { element } from "./dom.js";
import { counted, dimensionsOf } from "./text.js";

interface Size {
  width: number;
  height: number;
}

const form = element("settings", HTMLFormElement);
const bytes = element("bytes", HTMLInputElement);
const scale = element("scale", HTMLInputElement);
const dimensions = element("dimensions", HTMLSelectElement);
const choice = (id: string) => element(id, HTMLSelectElement).value;

const smallerSides = [256, 512, 1024, 2048, 4096];
/** A larger picture starts scaled down, so that the first result comes within seconds. */
const quickSide = 1024;
const firstBitsPerPixel = 0.08;
/** The slider is logarithmic between these. */
const leastBytes = 40;
const mostBitsPerPixel = 2;

let sizes: Size[] = [];

export const chosenSize = (): Size => sizes[dimensions.selectedIndex];

const bytesAt = (bitsPerPixel: number) =>
  (bitsPerPixel * chosenSize().width * chosenSize().height) / 8;

const stepsPerOctave = () =>
  Number(scale.max) / Math.log2(Math.max(bytesAt(mostBitsPerPixel), 1000) / leastBytes);

function setRoughly(count: number): void {
  bytes.valueAsNumber = Number(count.toPrecision(2));
}

function showRate(): void {
  const rate = bytes.valueAsNumber / bytesAt(1);
  element("rate", HTMLElement).textContent =
    rate > 0 ? `${Number(rate.toPrecision(2))} bits/pixel` : "";
  if (rate > 0) scale.setAttribute("aria-valuetext", counted(bytes.valueAsNumber, "byte"));
}

function followBytes(): void {
  if (bytes.validity.valid) {
    scale.valueAsNumber = stepsPerOctave() * Math.log2(bytes.valueAsNumber / leastBytes);
  }
  showRate();
}

/** Offers the dimensions, and suggests a file size, for a new picture. */
export function adaptSettings({ width, height }: Size): void {
  const longest = Math.max(width, height);
  const sides = [...smallerSides.filter((side) => side < longest), longest];
  const scaled = (length: number, side: number) =>
    Math.max(1, Math.round((length * side) / longest));
  sizes = sides.map((side) => ({ width: scaled(width, side), height: scaled(height, side) }));
  dimensions.replaceChildren(...sizes.map((size) => new Option(dimensionsOf(size))));
  dimensions.selectedIndex = sides.indexOf(Math.min(longest, quickSide));
  setRoughly(Math.max(bytesAt(firstBitsPerPixel), 200));
  followBytes();
}

export function chosenOptions(): EncodeOptions {
  if (!bytes.validity.valid) throw new Error("the file size must be a whole number of bytes");
  return {
    bytes: bytes.valueAsNumber,
    effort: Number(choice("effort")),
    mode: modes.find((mode) => mode === choice("mode")),
    samples: sampleKinds.find((kind) => kind === choice("sample-kind")),
    edges: choice("edges") ? choice("edges") === "on" : undefined,
  };
}

export function showSettings(shown: boolean): void {
  form.hidden = !shown;
}

export function onSettingsChange(listener: () => void): void {
  form.addEventListener("change", listener);
}

form.addEventListener("submit", (event) => event.preventDefault());
bytes.addEventListener("input", followBytes);
dimensions.addEventListener("input", followBytes);
scale.addEventListener("input", () => {
  setRoughly(leastBytes * 2 ** (scale.valueAsNumber / stepsPerOctave()));
  showRate();
});
