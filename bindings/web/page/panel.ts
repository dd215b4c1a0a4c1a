// What the page says about its work, and the one button that acts on it.

import { element } from "./dom.js";

const problem = element("problem", HTMLElement);
const progress = element("progress", HTMLProgressElement);
const action = element("action", HTMLButtonElement);

/** A step that the visitor can take next. */
export interface Action {
  label: string;
  run: () => unknown;
}

let offered: Action | undefined;
let pressed: Action | undefined;

// Pressing can change the button, as when it takes the focus from an edited size and so starts an
// encode. That click must not cancel it.
action.addEventListener("pointerdown", () => (pressed = offered));
action.addEventListener("click", (event) => {
  const isByPointer = event.detail > 0;
  if (!isByPointer || (pressed ?? offered) === offered) offered?.run();
  pressed = undefined;
});

/** One button does for cancelling, retrying and downloading, so the keyboard's focus stays put. */
export function showState(status: string, next: Action, isBusy = false): void {
  element("status", HTMLElement).textContent = status;
  element("work", HTMLElement).classList.toggle("busy", isBusy);
  progress.hidden = !isBusy;
  progress.removeAttribute("value");
  action.textContent = next.label;
  action.classList.toggle("primary", !isBusy);
  offered = next;
}

export function showOpening(name?: string): void {
  element("opening", HTMLElement).textContent = name ? `Opening ${name}…` : "";
}

export function showProgress(done: number): void {
  progress.value = done;
}

export function showProblem(subject: string, error: unknown): void {
  problem.textContent = `${subject}: ${error instanceof Error ? error.message : String(error)}.`;
  problem.scrollIntoView({ block: "nearest" });
}

export function clearProblem(): void {
  problem.textContent = "";
}
