/** In the order of their numbers in the C++ API, which start at 1. */
export const errorCodes = [
  "invalid_argument",
  "foreign_file",
  "damaged_file",
  "unsupported",
  "limit_exceeded",
  "impossible_target",
  "io_failure",
  "cancelled",
] as const;

export type ErrorCode = (typeof errorCodes)[number];

/** Its message is one line in lower case that gives the cause and any remedy. */
export class StippleError extends Error {
  override readonly name = "StippleError";
  readonly code: ErrorCode;

  constructor(code: ErrorCode, message: string) {
    super(message);
    this.code = code;
  }
}
