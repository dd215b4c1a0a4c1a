// The native program, which the modules must agree with. bindings/web/test sets $STIPPLE.

import { execFileSync } from "node:child_process";

export function native(args, input) {
  return new Uint8Array(
    execFileSync(process.env.STIPPLE, [...args, "--threads=1"], {
      input,
      stdio: "pipe",
      maxBuffer: Infinity,
    }),
  );
}

export function nativeInfo(file) {
  return JSON.parse(Buffer.from(native(["info", "-", "--json"], file)).toString());
}

/** An image as PAM, or as PFM if it has floats. */
export function netpbm({ width, height, channels, maxValue, data }) {
  const isFloat = data instanceof Float32Array;
  const type = ["GRAYSCALE", "GRAYSCALE_ALPHA", "RGB", "RGB_ALPHA"][channels - 1];
  const header = isFloat
    ? `${channels === 1 ? "Pf" : "PF"}\n${width} ${height}\n-1\n`
    : `P7\nWIDTH ${width}\nHEIGHT ${height}\nDEPTH ${channels}\nMAXVAL ${maxValue}\n` +
      `TUPLTYPE ${type}\nENDHDR\n`;
  return Buffer.concat([Buffer.from(header), netpbmSamples({ height, data })]);
}

/** The bytes that follow the header: 16 bits are big-endian, and floats start at the bottom. */
export function netpbmSamples({ height, data }) {
  const bytes = Buffer.from(data.slice().buffer);
  if (data instanceof Uint16Array) return bytes.swap16();
  if (!(data instanceof Float32Array)) return bytes;
  const row = bytes.length / height;
  const rows = Array.from({ length: height }, (_, y) => bytes.subarray(y * row, (y + 1) * row));
  return Buffer.concat(rows.reverse());
}

/** Frames of one channel of 16 bits as a .npy array. */
function npy(frames) {
  const shape = [frames.length, frames[0].height, frames[0].width].join(", ");
  const header = `{'descr': '<u2', 'fortran_order': False, 'shape': (${shape}), }`.padEnd(117);
  const start = Buffer.from(`\x93NUMPY\x01\x00\x76\x00${header}\n`, "latin1");
  return Buffer.concat([start, ...frames.map(({ data }) => Buffer.from(data.buffer))]);
}

/** An image or an array of frames. `options` are those of the package. */
export function nativeEncode(source, options) {
  const flags = Object.entries(options).map(([name, value]) => {
    const flag = name.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`);
    return `--${flag}=${typeof value === "boolean" ? (value ? "on" : "off") : value}`;
  });
  return native(
    ["encode", "-", "-", ...flags],
    Array.isArray(source) ? npy(source) : netpbm(source),
  );
}
