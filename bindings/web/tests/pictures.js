/** Shading, a disc and some noise. With `hole`, a patch has the value 0. */
export function picture({ width = 67, height = 45, channels = 3, maxValue = 255, hole } = {}) {
  const Samples = maxValue === 1 ? Float32Array : maxValue > 255 ? Uint16Array : Uint8Array;
  let seed = 1;
  const noise = () => (seed = (seed * 48271) % 2147483647) / 2147483647;
  const data = Samples.from({ length: width * height * channels }, (_, index) => {
    const channel = index % channels;
    const x = (Math.floor(index / channels) % width) / width;
    const y = Math.floor(index / channels / width) / height;
    const distance = Math.hypot(x - 0.4, y - 0.5);
    if (hole && x > 0.7 && y < 0.3) return 0;
    if (channel === channels - 1 && channels % 2 === 0) {
      return maxValue * Math.min(1, Math.max(0, 3 - 6 * distance));
    }
    const shading = 0.3 + 0.2 * Math.sin(7 * x + 2 * channel) * Math.cos(5 * y);
    return maxValue * (shading + (distance < 0.25 ? 0.4 : 0) + 0.03 * noise());
  });
  return { width, height, channels, maxValue, data };
}

/** Smooth 16-bit hills, which move with `time`. */
export function terrain({ width = 67, height = 45, time = 0 } = {}) {
  const data = Uint16Array.from({ length: width * height }, (_, index) => {
    const [x, y] = [(index % width) + time, Math.floor(index / width)];
    return 20000 + 900 * Math.sin(x / 17) * Math.cos(y / 13) + 300 * Math.sin((x + 2 * y) / 7);
  });
  return { width, height, channels: 1, maxValue: 65535, data };
}

/** As little of an RGB display profile as libpng accepts, and then filling. */
export function profile() {
  const bytes = Buffer.from(Array.from({ length: 3000 }, (_, i) => (i < 132 ? 0 : (i * i) % 23)));
  bytes.writeUInt32BE(bytes.length, 0);
  bytes[8] = 2;
  bytes.write("mntrRGB XYZ ", 12);
  bytes.write("acsp", 36);
  [0xf6d6, 0x10000, 0xd32d].forEach((d50, i) => bytes.writeUInt32BE(d50, 68 + 4 * i));
  return new Uint8Array(bytes);
}
