// A result, as things to look at.

import type { Outcome, Result } from "./messages.js";
import { rivals } from "./rivals.js";
import { counted } from "./text.js";

export interface View {
  name: string;
  /** Absent if there is nothing to show. */
  pixels?: ImageData;
  /** For its card. A view without these has no card. */
  facts?: string[];
  warning?: string;
  hasLegend?: boolean;
}

function factsOf({ file, quality }: Outcome): string[] {
  const size = counted(file.length, "byte");
  if (!quality) return [size];
  if (quality.psnr === Infinity) return [size, "exact"];
  return [size, `${quality.psnr.toFixed(1)} dB, SSIM\u00a0${quality.ssim.toFixed(3)}`];
}

function storedView({ info, stored }: Result): View {
  const facts = [];
  if (info.samples) {
    facts.push(counted(stored.points, info.samples === "points" ? "point" : "split region"));
    facts.push(`${info.mode} mode`);
  }
  if (info.segments > 0) facts.push(counted(info.segments, "outlined shape"));
  if (info.parts.some((part) => part.name === "residual")) facts.push("a residual for every pixel");
  return { name: "Stored data", pixels: stored.pixels, facts, hasLegend: true };
}

/** They hold the cards' places until there is a result. */
export const pendingViews: View[] = [
  "stipple",
  "Stored data",
  ...rivals.map(({ name }) => name),
].map((name) => ({ name, facts: [] }));

export function viewsOf(result: Result): View[] {
  const bytes = result.stipple.file.length;
  return [
    { name: "stipple", pixels: result.stipple.pixels, facts: factsOf(result.stipple) },
    storedView(result),
    ...result.rivals.map(({ name, outcome }): View => {
      if (!outcome) return { name, facts: ["This browser cannot write it."] };
      const excess = Math.ceil(100 * (outcome.file.length / bytes - 1));
      const warning = excess > 0 ? `${excess}% larger at its smallest` : undefined;
      return { name, pixels: outcome.pixels, facts: factsOf(outcome), warning };
    }),
  ];
}
