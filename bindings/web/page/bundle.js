// Usage: node bundle.js FOLDER    Joins the page and FOLDER/codec.wasm into FOLDER/index.html.
// As one file it opens without a server, and its policy can forbid every connection.

import { execFileSync } from "node:child_process";
import { createHash } from "node:crypto";
import { readFileSync, writeFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { fileURLToPath } from "node:url";

const here = fileURLToPath(new URL(".", import.meta.url));
const folder = resolve(process.argv[2]);

/** @type {(entry: string, ...flags: string[]) => string} */
const bundle = (entry, ...flags) =>
  execFileSync(
    "esbuild",
    [entry, "--bundle", "--minify", "--log-level=error", "--target=es2022", ...flags],
    { cwd: here, encoding: "utf8", maxBuffer: Infinity },
  );

/** @type {(text: string) => string} */
const hash = (text) => `'sha256-${createHash("sha256").update(text).digest("base64")}'`;

const workerFile = join(folder, "worker.txt");
writeFileSync(
  workerFile,
  bundle("worker.ts", `--alias:codec-wasm=${join(folder, "codec.wasm")}`, "--loader:.wasm=binary"),
);
const script = bundle("main.ts", `--alias:worker-source=${workerFile}`);
const style = bundle("style.css");

// A worker made from a blob inherits this policy.
const policy = [
  "default-src 'none'",
  "connect-src 'none'",
  "form-action 'none'",
  "base-uri 'none'",
  `script-src ${hash(script)} 'wasm-unsafe-eval'`,
  `style-src ${hash(style)}`,
  "img-src blob: data:",
  "worker-src blob:",
].join("; ");

/** @type {Record<string, string>} */
const pieces = {
  policy: `<meta http-equiv="Content-Security-Policy" content="${policy}" />`,
  style: `<style>${style}</style>`,
  script: `<script>${script}</script>`,
};
const outline = readFileSync(join(here, "index.html"), "utf8");
writeFileSync(
  join(folder, "index.html"),
  outline.replace(/<!-- (policy|style|script) -->/g, (_, name) => pieces[name]),
);
