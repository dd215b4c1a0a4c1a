export type Bytes = Uint8Array | ArrayBuffer;

export const modes = ["homogeneous", "biharmonic", "eed", "wavelet", "spline"] as const;
/** How the decoder fills in what a file does not store. */
export type Mode = (typeof modes)[number];

export const sampleKinds = ["points", "means"] as const;
/** What a file stores: chosen pixels, or the means of ever smaller regions. */
export type SampleKind = (typeof sampleKinds)[number];

export const intents = ["perceptual", "relative", "saturation", "absolute"] as const;

export const units = ["none", "inch", "centimetre", "metre"] as const;

export const sampleTypes = [
  "uint8",
  "uint16",
  "float32",
  "int8",
  "int16",
  "int32",
  "uint32",
  "float16",
  "float64",
] as const;
export type SampleType = (typeof sampleTypes)[number];

/** The samples of a picture. */
export type PictureData = Uint8Array | Uint16Array | Float32Array;
/** The samples of any image. Those of float16 are a `Uint16Array` of their bits. */
export type SampleData =
  PictureData | Int8Array | Int16Array | Int32Array | Uint32Array | Float64Array;

/** What the samples stand for. It is carried along. */
export interface Metadata {
  iccProfile?: Uint8Array;
  /** The four code points of ITU-T H.273. */
  cicp?: number[];
  /** The rendering intent, if the samples are declared to be sRGB. */
  srgb?: (typeof intents)[number];
  /** The exponent from light to samples, times 100,000. */
  gamma?: number;
  /** The x and y of white, red, green and blue, times 100,000. */
  chromaticities?: number[];
  /** Pixels in a unit, across and down. */
  resolution?: { x: number; y: number; unit: (typeof units)[number] };
  /** Red, green, blue and alpha of each colour, from 0 to 65535. With it, samples are indices. */
  palette?: Uint16Array;
  /** The last of two or four channels is data, and not alpha. */
  hasDataBands?: boolean;
  /** The value that the image's source declares to mean "unknown". */
  noData?: number;
  /** A byte for each pixel, 0 where its source declares it unknown. */
  mask?: Uint8Array;
  /** What only its own file format understands. */
  tags?: { name: string; value: Uint8Array }[];
}

/** Rows from the top, channels interleaved, no padding. A canvas's `ImageData` is one. */
export interface ImageInput<Data = PictureData | Uint8ClampedArray> {
  width: number;
  height: number;
  data: Data;
  /** Says that `data` holds the bits of such floats, for which JavaScript has no array everywhere. */
  float16?: boolean;
  /** 1 grey, 2 grey and alpha, 3 RGB, 4 RGB and alpha. Default: as many as `data` holds. */
  channels?: number;
  /** The value of white. Default: 255, 65535 or 1, by the type of `data`; 0 for other integers. */
  maxValue?: number;
  metadata?: Metadata;
}

/** An image of any sample type. */
export type AnyImageInput = ImageInput<SampleData | Uint8ClampedArray>;

export interface Image<Data extends SampleData = PictureData> extends ImageInput<Data> {
  channels: number;
  maxValue: number;
  metadata: Metadata;
}

export interface Limits {
  /** Refuses a larger image before allocating it. The default, and the most, is 2 ** 28. */
  maxPixels?: number;
}

/** At most one of these. With none, pictures get a quality of 50, and the rest is kept exactly. */
export interface Target {
  /** 0, a tiny preview, to 100. */
  quality?: number;
  /** A bound on the whole file. */
  bytes?: number;
  /** A bound on the whole file, in bits per pixel. */
  bpp?: number;
  /** A floor, in decibels. */
  psnr?: number;
  /** A bound on the error of every sample. 0 is lossless. */
  maxError?: number;
  /** The same, in percent of each sample's own magnitude. */
  maxErrorPercent?: number;
}

export const contents = ["picture", "measurement", "labels"] as const;

/** What the encoder found and did. The errors are over valid samples, in the image's units. */
export interface Report {
  psnr: number;
  rmsError: number;
  largestError: number;
  content: (typeof contents)[number];
  exactByDefault: boolean;
  noData: number[];
  unknownSamples: number;
  warnings: string[];
}

/** The encoder chooses whatever is left out. */
export interface EncodeOptions extends Target, Limits {
  /** 1 is the fastest, and 9 searches longest. The default is 5. */
  effort?: number;
  mode?: Mode;
  samples?: SampleKind;
  /** Whether to store edges that block diffusion. */
  edges?: boolean;
  /** Sample values that mean "unknown". They come back exactly. Default: those that are found. */
  noData?: readonly number[];
  /** Keeps the colour of fully transparent pixels. */
  keepHidden?: boolean;
  /** A picture of the image's size, whose brighter pixels get more of the bytes. */
  importance?: ImageInput;
  seed?: number;
  /** Gets the share of the work done, 0 to 1. Returning `false` cancels. */
  onProgress?: (done: number) => unknown;
  /** Without it, warnings go to the console. */
  onReport?: (report: Report) => unknown;
}

/** Without `frames`, a size is for each packet. A PSNR always is. */
export interface EncoderOptions extends Omit<EncodeOptions, "onProgress" | "onReport"> {
  /** A decoder can start at every Nth frame; 1 codes each alone. */
  keyInterval?: number;
  /** How many frames will come. The encoder may then hold some back, to code them together. */
  frames?: number;
}

export interface Frame<Data extends SampleData = PictureData> extends Image<Data> {
  /** From 0. A gap between two frames tells how many were lost. */
  index: number;
}

/** The limit of pixels is for all frames of a packet together. */
export interface FrameSelection extends Limits {
  /** Counted from 0. */
  first?: number;
  /** Left out. Default: all the rest. */
  end?: number;
  /** Gives the whole frames of a file that is cut off or damaged, which is otherwise refused. */
  partial?: boolean;
}

/** The size and the type are those of each frame, and the metadata is that of the first. */
export interface StackInfo extends Omit<Image, "data" | "float16"> {
  type: SampleType;
  noData: number[];
  /** How many frames the reader will give. */
  frames: number;
  /** How many the stack has, or should have. */
  allFrames: number;
  keyFrames: number;
  /** With `partial`: what is wrong with the file, in one line. */
  damage?: string;
}

export interface FileInfo {
  version: number;
  width: number;
  height: number;
  channels: number;
  maxValue: number;
  float: boolean;
  type: SampleType;
  /** Both are absent if the file has only edges or a residual. */
  samples?: SampleKind;
  mode?: Mode;
  /** Where the bytes go. */
  parts: { name: string; bytes: number }[];
  /** The stored points of each group of planes, and how many values they may take. */
  layers: { name: string; points: number; levels: number }[];
  /** Between the stored edges; 0 without those. */
  segments: number;
  noData: number[];
  /** The bound that the file keeps on every sample. */
  maxError?: number;
  maxErrorPercent?: number;
  metadata: Metadata;
}

/** Over all samples, in the units of the first image. */
export interface Comparison {
  /** In decibels; infinite when the images are equal. */
  psnr: number;
  mse: number;
  ssim: number;
  maxError: number;
}
