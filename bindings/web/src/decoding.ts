// Files to a module, and images from it. The other half is wasm/values.cc.

import { ensure, ensureKnown, optionalCount } from "./checks.js";
import {
  type Bytes,
  type Frame,
  type Image,
  intents,
  type Limits,
  type Metadata,
  type SampleData,
  sampleTypes,
  units,
} from "./types.js";
import type { Inputs, Outputs } from "./values.js";

export function viewOf(name: string, bytes: Bytes): Uint8Array {
  const view = bytes instanceof ArrayBuffer ? new Uint8Array(bytes) : bytes;
  ensure(ArrayBuffer.isView(view), `the ${name} must be a Uint8Array or an ArrayBuffer`);
  return new Uint8Array(view.buffer, view.byteOffset, view.byteLength);
}

/** `others` are further options that the caller knows. */
export function limitInputs(limits: Limits, others: string[] = []): Inputs {
  ensureKnown(limits, [...others, "maxPixels"]);
  return { maxPixels: optionalCount("maxPixels", limits.maxPixels) };
}

export function fileInputs(file: Bytes, limits: Limits): Inputs {
  return { file: viewOf("file", file), ...limitInputs(limits) };
}

function metadataFrom(outputs: Outputs): Metadata {
  const metadata: Metadata = {};
  if (outputs.has("iccProfile")) metadata.iccProfile = new Uint8Array(outputs.buffer("iccProfile"));
  if (outputs.has("cicp")) metadata.cicp = [...new Uint8Array(outputs.buffer("cicp"))];
  if (outputs.has("srgb")) metadata.srgb = intents[outputs.number("srgb")];
  if (outputs.has("gamma")) metadata.gamma = outputs.number("gamma");
  if (outputs.has("chromaticities")) {
    metadata.chromaticities = [...new Uint32Array(outputs.buffer("chromaticities"))];
  }
  if (outputs.has("resolution")) {
    const [x, y, unit] = new Float32Array(outputs.buffer("resolution"));
    metadata.resolution = { x, y, unit: units[unit] };
  }
  if (outputs.has("palette")) metadata.palette = new Uint16Array(outputs.buffer("palette"));
  if (outputs.has("hasDataBands")) metadata.hasDataBands = true;
  if (outputs.has("declaredNoData")) metadata.noData = outputs.number("declaredNoData");
  if (outputs.has("mask")) metadata.mask = new Uint8Array(outputs.buffer("mask"));
  if (outputs.has("tag.name")) {
    metadata.tags = outputs
      .texts("tag.name")
      .map((name, index) => ({ name, value: new Uint8Array(outputs.buffer("tag.value", index)) }));
  }
  return metadata;
}

/** All of an image but its samples. */
export function outlineFrom(outputs: Outputs): Omit<Image, "data"> {
  return {
    width: outputs.number("width"),
    height: outputs.number("height"),
    channels: outputs.number("channels"),
    maxValue: outputs.number("maxValue"),
    metadata: metadataFrom(outputs),
  };
}

// In the order of sampleTypes.
const arrays = [
  Uint8Array,
  Uint16Array,
  Float32Array,
  Int8Array,
  Int16Array,
  Int32Array,
  Uint32Array,
  Uint16Array,
  Float64Array,
];

export function imageFrom<Data extends SampleData>(outputs: Outputs): Image<Data> {
  const type = outputs.number("type");
  return {
    ...outlineFrom(outputs),
    data: new arrays[type](outputs.buffer("data")) as Data,
    ...(sampleTypes[type] === "float16" && { float16: true }),
  };
}

export function frameFrom<Data extends SampleData>(outputs: Outputs): Frame<Data> {
  return { ...imageFrom<Data>(outputs), index: outputs.number("index") };
}
