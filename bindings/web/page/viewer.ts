// Two views under a slider, and a card for each.

import { thumbnailOf } from "./canvas.js";
import { element, paint } from "./dom.js";
import { marks } from "./stored.js";
import type { View } from "./views.js";

const frame = element("frame", HTMLElement);
const split = element("split", HTMLInputElement);
const cards = element("cards", HTMLElement);
const legend = element("legend", HTMLElement);
const [left, right] = ["left", "right"].map((id) => ({
  canvas: element(id, HTMLCanvasElement),
  choice: element(`${id}-choice`, HTMLSelectElement),
  /** The visitor's choice, which outlasts results that lack it. */
  wanted: "",
}));

let views: View[] = [];

/** Smoothing would hide the artefacts that one has come to see. */
function keepPixelsSharp(): void {
  frame.classList.toggle("enlarged", frame.clientWidth * devicePixelRatio >= 2 * left.canvas.width);
}

function draw(): void {
  legend.hidden = true;
  for (const { canvas, choice } of [left, right]) {
    const { name, pixels, hasLegend } = views[choice.selectedIndex];
    if (!pixels) continue;
    paint(canvas, pixels);
    canvas.setAttribute("aria-label", name);
    frame.style.setProperty("--ratio", String(pixels.width / pixels.height));
    if (hasLegend) legend.hidden = false;
  }
  for (const card of cards.querySelectorAll("button")) {
    card.setAttribute("aria-pressed", String(card.value === right.choice.value));
  }
  keepPixelsSharp();
}

function cardFor({ name, pixels, facts = [], warning }: View): HTMLButtonElement {
  const card = Object.assign(document.createElement("button"), { className: "card", value: name });
  const canvas = card.appendChild(document.createElement("canvas"));
  canvas.setAttribute("aria-hidden", "true");
  if (pixels) paint(canvas, thumbnailOf(pixels));
  const text = card.appendChild(document.createElement("div"));
  const add = (tag: string, textContent: string, className = "") =>
    text.append(Object.assign(document.createElement(tag), { textContent, className }));
  add("strong", name);
  for (const fact of facts) add("span", fact);
  if (warning) add("span", warning, "warning");
  card.disabled = !pixels;
  card.addEventListener("click", () => {
    right.choice.value = right.wanted = name;
    draw();
  });
  return card;
}

/** Unless the visitor chose others, the first is on the left and the second on the right. */
export function showViews(shown: View[]): void {
  views = shown;
  [left, right].forEach(({ choice, wanted }, side) => {
    choice.replaceChildren(
      ...views.map(({ name, pixels }) => Object.assign(new Option(name), { disabled: !pixels })),
    );
    const found = views.findIndex(({ name, pixels }) => pixels && name === wanted);
    choice.selectedIndex = found >= 0 ? found : views[side].pixels ? side : 0;
  });
  element("viewer", HTMLElement).classList.toggle("single", !views[1].pixels);
  cards.replaceChildren(...views.filter((view) => view.facts).map(cardFor));
  draw();
}

export function resetViewer(): void {
  left.wanted = right.wanted = "";
  split.valueAsNumber = 50;
  moveDivider();
}

function moveDivider(): void {
  frame.style.setProperty("--split", `${split.value}%`);
}

split.addEventListener("input", moveDivider);
new ResizeObserver(keepPixelsSharp).observe(frame);
for (const side of [left, right]) {
  side.choice.addEventListener("change", () => {
    side.wanted = side.choice.value;
    draw();
  });
}
for (const { name, colour } of marks) {
  legend.querySelector<HTMLElement>(`.${name}`)?.style.setProperty("--mark", colour);
}
