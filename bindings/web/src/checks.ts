// JavaScript callers have no type checker, so arguments are checked here. The core checks ranges.

import { StippleError } from "./error.js";

export function ensure(holds: unknown, message: string): asserts holds {
  if (!holds) throw new StippleError("invalid_argument", message);
}

export function ensureKnown(options: object, known: readonly string[]): void {
  ensure(typeof options === "object" && options !== null, "the options must be an object");
  for (const name of Object.keys(options)) {
    ensure(known.includes(name), `there is no option ${name}; there are ${known.join(", ")}`);
  }
}

export function optionalNumber(name: string, value: number | undefined): number | undefined {
  ensure(value === undefined || Number.isFinite(value), `${name} must be a number`);
  return value;
}

export function optionalCount(
  name: string,
  value: number | undefined,
  most = Number.MAX_SAFE_INTEGER,
): number | undefined {
  if (value === undefined) return undefined;
  ensure(Number.isInteger(value) && value >= 0, `${name} must be a whole number, 0 or more`);
  ensure(value <= most, `${name} must be at most ${most}`);
  return value;
}

/** The number of a name, as the core has it. */
export function optionalChoice(
  name: string,
  value: string | undefined,
  choices: readonly string[],
): number | undefined {
  if (value === undefined) return undefined;
  ensure(choices.includes(value), `${name} must be one of ${choices.join(", ")}`);
  return choices.indexOf(value);
}
