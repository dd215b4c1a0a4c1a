// Reads what the visitor gives, or says why not.

/** Something that the browser can draw. */
export interface Picture {
  name: string;
  source: CanvasImageSource;
  width: number;
  height: number;
}

const damaged = "is damaged, cut short or too large for this browser";
const forCommandLine = "cannot be read by this browser; the stipple command can encode it";
const diagnoses: [RegExp, string][] = [
  [/^.PNG/s, `this PNG file ${damaged}`],
  [/^\xFF\xD8\xFF/, `this JPEG file ${damaged}`],
  [/^GIF8/, `this GIF file ${damaged}`],
  [/^RIFF....WEBP/s, `this WebP file ${damaged}`],
  [/^(II[*+]|MM.[*+])/s, `TIFF ${forCommandLine}`],
  [/^P[1-7Ff]\s/, `PNM or PFM ${forCommandLine}`],
  [/^....ftyp(hei|mif)/s, "this browser cannot read HEIC; export it as JPEG or PNG first"],
];

/** Nothing, unless the browser can read the file. */
export async function readPicture(file: File): Promise<Picture | undefined> {
  const url = URL.createObjectURL(file);
  try {
    let source: ImageBitmap | HTMLImageElement;
    if (file.type === "image/svg+xml") {
      source = new Image();
      source.src = url;
      await source.decode();
    } else {
      // Unlike an element, this refuses a file that is cut short.
      source = await createImageBitmap(file);
    }
    const { width, height } = source;
    return width * height > 0 ? { name: file.name, source, width, height } : undefined;
  } catch {
    return undefined;
  } finally {
    URL.revokeObjectURL(url);
  }
}

/** For a file that neither the browser nor stipple can read. */
export function diagnose(file: Uint8Array): string {
  const start = String.fromCharCode(...file.subarray(0, 16));
  return (
    diagnoses.find(([signature]) => signature.test(start))?.[1] ??
    "it is not an image that this browser can read; try a PNG, JPEG, WebP or .stip file"
  );
}
