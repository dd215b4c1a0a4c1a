export type Context = OffscreenCanvasRenderingContext2D;

export function blankCanvas(width: number, height: number): Context {
  const context = new OffscreenCanvas(width, height).getContext("2d", { willReadFrequently: true });
  if (!context) throw new Error("this browser cannot draw a picture of that size");
  return context;
}

export function pixelsOf(source: CanvasImageSource, width: number, height: number): ImageData {
  const context = blankCanvas(width, height);
  context.imageSmoothingQuality = "high";
  context.drawImage(source, 0, 0, width, height);
  return context.getImageData(0, 0, width, height);
}

export function canvasOf(pixels: ImageData): OffscreenCanvas {
  const context = blankCanvas(pixels.width, pixels.height);
  context.putImageData(pixels, 0, 0);
  return context.canvas;
}

export function thumbnailOf(pixels: ImageData): ImageData {
  const scale = Math.min(1, 400 / pixels.width);
  const [width, height] = [pixels.width, pixels.height].map((side) => Math.ceil(side * scale));
  return pixelsOf(canvasOf(pixels), width, height);
}

/** `opacity` fades the picture as a whole. */
export function overWhite(pixels: ImageData, opacity = 1): ImageData {
  const data = new Uint8ClampedArray(pixels.data.length).fill(255);
  for (let at = 0; at < data.length; at += 4) {
    const cover = (opacity * pixels.data[at + 3]) / 255;
    for (let i = at; i < at + 3; i++) data[i] = 255 + cover * (pixels.data[i] - 255);
  }
  return new ImageData(data, pixels.width);
}
