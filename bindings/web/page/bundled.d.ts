// What bundle.js supplies.

declare module "codec-wasm" {
  const bytes: Uint8Array;
  export default bytes;
}

declare module "worker-source" {
  const text: string;
  export default text;
}
