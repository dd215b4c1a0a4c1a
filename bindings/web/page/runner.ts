import source from "worker-source";
import { StippleError } from "../src/error.js";
import type { Job, Reply, Result } from "./messages.js";

const workerUrl = URL.createObjectURL(new Blob([source], { type: "text/javascript" }));

/** Runs one job at a time in a worker. */
export class Runner {
  #worker?: Worker;
  #abandon?: () => void;

  /** Cancels any job before it. A cancelled job has no result. */
  run(job: Job, onProgress?: (done: number) => void): Promise<Result | undefined> {
    this.cancel();
    const worker = (this.#worker ??= new Worker(workerUrl));
    return new Promise((resolve, reject) => {
      this.#abandon = () => resolve(undefined);
      worker.onerror = () => {
        reject(new Error("the browser stopped the codec's worker"));
        this.cancel();
      };
      worker.onmessage = ({ data }: MessageEvent<Reply>) => {
        if ("progress" in data) return onProgress?.(data.progress);
        this.#abandon = undefined;
        if ("result" in data) return resolve(data.result);
        reject(data.code ? new StippleError(data.code, data.failure) : new Error(data.failure));
      };
      worker.postMessage(job);
    });
  }

  cancel(): void {
    if (!this.#abandon || !this.#worker) return;
    this.#worker.onmessage = null;
    this.#worker.terminate();
    this.#abandon();
    this.#worker = this.#abandon = undefined;
  }
}
