// The ways in which an image arrives.

import { pixelsOf } from "./canvas.js";
import { element, paint } from "./dom.js";
import type { Picture } from "./pictures.js";
import { samples } from "./samples.js";

/** Chosen, dropped or pasted. */
export function onFile(listener: (file: File) => void): void {
  const takeFirst = (files?: FileList | null) => {
    if (files?.length) listener(files[0]);
  };
  const picker = element("picker", HTMLInputElement);
  for (const id of ["choose", "change"]) {
    element(id, HTMLButtonElement).addEventListener("click", () => picker.click());
  }
  picker.addEventListener("change", () => {
    takeFirst(picker.files);
    picker.value = ""; // So that the same file can be chosen again.
  });
  addEventListener("paste", (event) => takeFirst(event.clipboardData?.files));

  const showDragging = (shown: boolean) => document.body.classList.toggle("dragging", shown);
  addEventListener("dragover", (event) => {
    event.preventDefault();
    showDragging(event.dataTransfer?.types.includes("Files") ?? false);
  });
  addEventListener("dragleave", () => showDragging(false));
  addEventListener("drop", (event) => {
    event.preventDefault();
    showDragging(false);
    takeFirst(event.dataTransfer?.files);
  });
}

export function onSample(listener: (picture: Picture) => void): void {
  for (const { label, picture } of samples) {
    const thumbnail = document.createElement("canvas");
    paint(thumbnail, pixelsOf(picture.source, picture.width / 2, picture.height / 2));
    const button = document.createElement("button");
    button.append(thumbnail, label);
    button.addEventListener("click", () => listener(picture));
    element("samples", HTMLElement).append(button);
  }
}
