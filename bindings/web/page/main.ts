import { StippleError } from "../src/error.js";
import { canvasOf, pixelsOf } from "./canvas.js";
import { element, save } from "./dom.js";
import { onFile, onSample } from "./intake.js";
import type { Result } from "./messages.js";
import { clearProblem, showOpening, showProblem, showProgress, showState } from "./panel.js";
import { diagnose, type Picture, readPicture } from "./pictures.js";
import { Runner } from "./runner.js";
import {
  adaptSettings,
  chosenOptions,
  chosenSize,
  onSettingsChange,
  showSettings,
} from "./settings.js";
import { counted, dimensionsOf, withExtension } from "./text.js";
import { resetViewer, showViews } from "./viewer.js";
import { pendingViews, viewsOf } from "./views.js";

/** Far above any .stip file whose picture fits in a browser. */
const largestFile = 2 ** 28;

// Apart, so that a bad file does not interrupt an encode.
const encoder = new Runner();
const opener = new Runner();
let picture: Picture | undefined;
let latestFile: File | undefined;

function showWorkspace(): void {
  encoder.cancel();
  opener.cancel();
  latestFile = undefined;
  showOpening();
  clearProblem();
  resetViewer();
  showSettings(picture !== undefined);
  element("welcome", HTMLElement).hidden = true;
  element("workspace", HTMLElement).hidden = false;
  element("change", HTMLElement).hidden = false;
  element("viewer", HTMLElement).focus();
}

function showCaption(name: string, shown: ImageData, full: Picture | ImageData = shown): void {
  const isScaled = shown.width !== full.width || shown.height !== full.height;
  element("source", HTMLElement).textContent =
    `${name}, ${dimensionsOf(shown)}` + (isScaled ? `, scaled from ${dimensionsOf(full)}` : "");
}

async function encode(): Promise<void> {
  if (!picture) return;
  const { name, source } = picture;
  const retry = { label: "Encode", run: encode };
  const cancel = () => {
    encoder.cancel();
    showState("Cancelled.", retry);
  };
  clearProblem();
  try {
    const original = pixelsOf(source, chosenSize().width, chosenSize().height);
    const originalView = { name: "Original", pixels: original };
    // An older result must not pass for that of the new settings.
    showViews([originalView, ...pendingViews]);
    showCaption(name, original, picture);
    showState("Encoding…", { label: "Cancel", run: cancel }, true);
    const start = performance.now();
    const result = await encoder.run({ original, options: chosenOptions() }, showProgress);
    if (!result) return;
    const seconds = ((performance.now() - start) / 1000).toFixed(1);
    const { file } = result.stipple;
    const fileName = withExtension(name, ".stip");
    showViews([originalView, ...viewsOf(result)]);
    showState(`Done: ${counted(file.length, "byte")}, in ${seconds} s.`, {
      label: `Download ${fileName}`,
      run: () => save(file, fileName),
    });
  } catch (error) {
    encoder.cancel();
    showState("Not encoded.", retry);
    showProblem(`Cannot encode ${name}`, error);
  }
}

function showPicture(chosen: Picture): void {
  picture = chosen;
  adaptSettings(chosen);
  showWorkspace();
  void encode();
}

function showDecoded(name: string, result: Result): void {
  const { file, pixels } = result.stipple;
  const pngName = withExtension(name, ".png");
  picture = undefined;
  showWorkspace();
  showViews(viewsOf(result));
  showCaption(name, pixels);
  showState(`Decoded from ${counted(file.length, "byte")}.`, {
    label: `Download ${pngName}`,
    run: async () => save(await canvasOf(pixels).convertToBlob(), pngName),
  });
}

async function decode(file: File): Promise<Result | undefined> {
  const content = await file
    .slice(0, largestFile)
    .arrayBuffer()
    .catch(() => null);
  if (!content) throw new Error("it is a folder, or it cannot be read");
  const bytes = new Uint8Array(content);
  return opener.run({ file: bytes }).catch((error: unknown) => {
    const isForeign = error instanceof StippleError && error.code === "foreign_file";
    throw isForeign ? new Error(diagnose(bytes)) : error;
  });
}

async function open(file: File): Promise<void> {
  latestFile = file;
  showOpening(file.name);
  try {
    const opened = (await readPicture(file)) ?? (await decode(file));
    if (!opened || file !== latestFile) return;
    if ("source" in opened) showPicture(opened);
    else showDecoded(file.name, opened);
  } catch (error) {
    if (file === latestFile) showProblem(`Cannot open ${file.name}`, error);
  } finally {
    if (file === latestFile) showOpening();
  }
}

onFile((file) => void open(file));
onSample(showPicture);
onSettingsChange(() => void encode());
