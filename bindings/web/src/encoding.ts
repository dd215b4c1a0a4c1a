// Images and options to a module. The other halves are wasm/values.cc and wasm/codec_exports.cc.

import { ensure, ensureKnown, optionalChoice, optionalCount, optionalNumber } from "./checks.js";
import { layoutOf } from "./layout.js";
import {
  type EncodeOptions,
  type AnyImageInput,
  contents,
  type Report,
  sampleTypes,
  units,
  intents,
  type Metadata,
  modes,
  sampleKinds,
} from "./types.js";
import type { Inputs, Outputs } from "./values.js";

const targets = ["quality", "bytes", "bpp", "psnr", "maxError", "maxErrorPercent"] as const;
const maxUint32 = 2 ** 32 - 1;

export function imageInputs(name: string, image: AnyImageInput): Inputs {
  const layout = layoutOf(image);
  const inputs = { ...layout, type: sampleTypes.indexOf(layout.type) };
  return Object.fromEntries(
    Object.entries(inputs).map(([key, value]) => [`${name}.${key}`, value]),
  );
}

function counts(name: string, values: number[], length: number, most: number): number[] {
  ensure(values.length === length, `${name} must have ${length} numbers`);
  for (const value of values) optionalCount(name, value, most);
  return values;
}

function meaningInputs({
  resolution,
  palette,
  hasDataBands,
  noData,
  mask,
  tags = [],
}: Metadata): Inputs {
  ensure(
    !palette || (palette[Symbol.toStringTag] === "Uint16Array" && palette.length % 4 === 0),
    "palette must be a Uint16Array with four numbers for each colour",
  );
  ensure(!mask || ArrayBuffer.isView(mask), "mask must be a Uint8Array");
  ensure(
    noData === undefined || typeof noData === "number",
    "the metadata's noData must be a number",
  );
  const inputs: Inputs = {
    resolution:
      resolution &&
      Float32Array.of(
        resolution.x,
        resolution.y,
        optionalChoice("unit", resolution.unit, units) ?? 0,
      ),
    palette,
    hasDataBands: Number(Boolean(hasDataBands)),
    declaredNoData: noData,
    mask,
    tags: tags.length,
  };
  tags.forEach(({ name, value }, index) => {
    ensure(
      typeof name === "string" && ArrayBuffer.isView(value),
      "a tag needs a name and a Uint8Array",
    );
    inputs[`tag.name.${index}`] = new TextEncoder().encode(name);
    inputs[`tag.value.${index}`] = value;
  });
  return inputs;
}

function metadataInputs(metadata: Metadata = {}): Inputs {
  const colours = ["iccProfile", "cicp", "srgb", "gamma", "chromaticities"];
  ensureKnown(metadata, [
    ...colours,
    "resolution",
    "palette",
    "hasDataBands",
    "noData",
    "mask",
    "tags",
  ]);
  const { iccProfile, cicp, srgb, gamma, chromaticities } = metadata;
  ensure(!iccProfile || ArrayBuffer.isView(iccProfile), "iccProfile must be a Uint8Array");
  return {
    iccProfile,
    cicp: cicp && Uint8Array.from(counts("cicp", cicp, 4, 255)),
    srgb: optionalChoice("srgb", srgb, intents),
    gamma: optionalCount("gamma", gamma, maxUint32),
    chromaticities:
      chromaticities && Uint32Array.from(counts("chromaticities", chromaticities, 8, maxUint32)),
    ...meaningInputs(metadata),
  };
}

/** An image that is to be encoded. */
export function sourceInputs(image: AnyImageInput): Inputs {
  return { ...imageInputs("image", image), ...metadataInputs(image.metadata) };
}

/** `others` are further options that the caller knows. */
export function optionInputs(options: EncodeOptions, others: string[]): Inputs {
  const choices = [
    "effort",
    "mode",
    "samples",
    "edges",
    "noData",
    "keepHidden",
    "importance",
    "seed",
  ];
  ensureKnown(options, [...targets, ...choices, "maxPixels", ...others]);
  const chosen = targets.filter((target) => options[target] !== undefined);
  ensure(chosen.length <= 1, `choose only one of ${chosen.join(", ")}`);
  const { edges, noData = [], importance, onProgress, onReport } = options;
  ensure(!onReport || typeof onReport === "function", "onReport must be a function");
  ensure(edges === undefined || typeof edges === "boolean", "edges must be true or false");
  ensure(
    Array.isArray(noData) && noData.every((value) => typeof value === "number"),
    "noData must be an array of numbers",
  );
  ensure(!onProgress || typeof onProgress === "function", "onProgress must be a function");
  return {
    quality: optionalNumber("quality", options.quality),
    bytes: optionalCount("bytes", options.bytes),
    bpp: optionalNumber("bpp", options.bpp),
    psnr: optionalNumber("psnr", options.psnr),
    maxError: optionalNumber("maxError", options.maxError),
    maxErrorPercent: optionalNumber("maxErrorPercent", options.maxErrorPercent),
    findNoData: Number(options.noData === undefined),
    keepHidden: Number(Boolean(options.keepHidden)),
    effort: optionalCount("effort", options.effort),
    mode: optionalChoice("mode", options.mode, modes),
    samples: optionalChoice("samples", options.samples, sampleKinds),
    edges: edges === undefined ? undefined : Number(edges),
    noData: Float64Array.from(noData),
    seed: optionalCount("seed", options.seed),
    maxPixels: optionalCount("maxPixels", options.maxPixels),
    ...(importance && imageInputs("importance", importance)),
  };
}

export function reportFrom(outputs: Outputs): Report {
  return {
    psnr: outputs.number("psnr"),
    rmsError: outputs.number("rmsError"),
    largestError: outputs.number("largestError"),
    content: contents[outputs.number("content")],
    exactByDefault: outputs.number("exactByDefault") === 1,
    noData: [...new Float64Array(outputs.buffer("noData"))],
    unknownSamples: outputs.number("unknownSamples"),
    warnings: outputs.texts("warning"),
  };
}

/** Passes on what the encoder says, and returns its file. */
export function fileFrom(outputs: Outputs, { onReport }: EncodeOptions): Uint8Array<ArrayBuffer> {
  const report = reportFrom(outputs);
  if (onReport) onReport(report);
  else for (const warning of report.warnings) console.warn(`stipple: ${warning}`);
  return new Uint8Array(outputs.buffer("file"));
}
