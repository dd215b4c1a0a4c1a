// A browser writes an sRGB profile of half a kilobyte into each JPEG and WebP file. The files mean
// the same without it, and the comparison is fairer.

type FileBytes = Uint8Array<ArrayBuffer>;

function joined(pieces: Uint8Array[]): FileBytes {
  const whole = new Uint8Array(pieces.reduce((sum, piece) => sum + piece.length, 0));
  let at = 0;
  for (const piece of pieces) {
    whole.set(piece, at);
    at += piece.length;
  }
  return whole;
}

export function jpegWithoutProfile(file: FileBytes): FileBytes {
  const profileMarker = 0xe2;
  const scanMarker = 0xda;
  const view = new DataView(file.buffer);
  const kept = [file.subarray(0, 2)];
  let at = 2;
  while (file[at + 1] !== scanMarker) {
    const end = at + 2 + view.getUint16(at + 2);
    if (file[at + 1] !== profileMarker) kept.push(file.subarray(at, end));
    at = end;
  }
  return joined([...kept, file.subarray(at)]);
}

export function webpWithoutProfile(file: FileBytes): FileBytes {
  const headerBytes = 12;
  const profileFlag = 0x20;
  const view = new DataView(file.buffer);
  const chunks = new Map<string, Uint8Array>();
  for (let at = headerBytes; at < file.length;) {
    const size = view.getUint32(at + 4, true);
    const end = at + 8 + size + (size % 2);
    chunks.set(String.fromCharCode(...file.subarray(at, at + 4)), file.slice(at, end));
    at = end;
  }
  chunks.delete("ICCP");
  // Without a profile, only separate alpha needs the extended header.
  if (!chunks.has("ALPH")) chunks.delete("VP8X");
  const extended = chunks.get("VP8X");
  if (extended) extended[8] &= ~profileFlag;
  const plain = joined([file.subarray(0, headerBytes), ...chunks.values()]);
  new DataView(plain.buffer).setUint32(4, plain.length - 8, true);
  return plain;
}
