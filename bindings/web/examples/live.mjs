import { createEncoder } from "stipple";
import { createDecoder, StippleError } from "stipple/decoder";

const [width, height] = [64, 48];
const encoder = await createEncoder({ maxError: 0, effort: 1 });
const decoder = await createDecoder();

for (let time = 0; time < 6; ++time) {
  const data = Uint16Array.from({ length: width * height }, (_, i) => 900 + (i % width) + time);
  const packet = encoder.push({ width, height, data });
  if (time === 2) continue; // Lost on the way.
  try {
    console.log(`frame ${decoder.push(packet).index}`);
  } catch (error) {
    if (!(error instanceof StippleError)) throw error;
    encoder.requestKeyFrame();
  }
}
console.log(`${decoder.lostFrames} lost`);
encoder.close();
decoder.close();
