// The program in a worker: one job at a time, and stopped by ending the worker.

import type { Files, Job, Report, Request } from "./protocol";

export async function loadProgram(): Promise<WebAssembly.Module> {
  const response = await fetch("resrepl.wasm.gz");
  if (!response.ok) throw new Error(`resrepl.wasm.gz: ${response.status} ${response.statusText}`);
  const blob = await response.blob();
  // Some servers have the browser unpack it already.
  const isPacked = new Uint8Array(await blob.slice(0, 1).arrayBuffer())[0] === 0x1f;
  const stream = isPacked ? blob.stream().pipeThrough(new DecompressionStream("gzip")) : blob.stream();
  return WebAssembly.compile(await new Response(stream).arrayBuffer());
}

export class Engine {
  private worker = new Worker("worker.js");
  private queue: Promise<unknown> = Promise.resolve();
  private abandon = (): void => {};

  constructor(private readonly program: WebAssembly.Module) {}

  /** Gives the files that were written, or null if the job was stopped. */
  start<T>(request: Request, files: Files, listener: (answer: T) => void): Promise<Files | null> {
    const job = (): Promise<Files | null> =>
      new Promise((resolve, reject) => {
        this.abandon = () => resolve(null);
        this.worker.onerror = () => reject(new Error("the worker could not be started"));
        this.worker.onmessage = ({ data }: MessageEvent<Report>) => {
          if ("line" in data) listener(JSON.parse(data.line) as T);
          else if ("written" in data) resolve(data.written);
          else reject(new Error(data.crash));
        };
        this.worker.postMessage({ program: this.program, request, files } satisfies Job);
      });
    const outcome = this.queue.then(job, job);
    this.queue = outcome;
    return outcome;
  }

  /** For a request that has one answer. */
  async ask<T>(request: Request): Promise<T> {
    const answers: T[] = [];
    await this.start<T>(request, new Map(), (answer) => answers.push(answer));
    if (answers[0] === undefined) throw new Error("the program gave no answer");
    return answers[0];
  }

  stop(): void {
    this.worker.onmessage = null;
    this.worker.terminate();
    this.worker = new Worker("worker.js");
    this.abandon();
  }
}
