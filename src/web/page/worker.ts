// Runs the program once for each job, with a folder in memory for its files.

import { ConsoleStdout, File, OpenFile, PreopenDirectory, WASI } from "@bjorn3/browser_wasi_shim";
import type { Files, Job, Report } from "./protocol";

function report(message: Report): void {
  postMessage(message);
}

async function work({ program, request, files }: Job): Promise<Files> {
  const folder = new PreopenDirectory(".", new Map([...files].map(([name, bytes]) => [name, new File(bytes.slice())])));
  const input = new OpenFile(new File(new TextEncoder().encode(JSON.stringify(request))));
  const output = ConsoleStdout.lineBuffered((line) => report({ line }));
  const system = new WASI([], [], [input, output, ConsoleStdout.lineBuffered(console.warn), folder], { debug: false });
  const instance = await WebAssembly.instantiate(program, { wasi_snapshot_preview1: system.wasiImport });
  system.start(instance as Parameters<WASI["start"]>[0]);

  const written: Files = new Map();
  for (const [name, file] of folder.dir.contents) {
    const old = files.get(name);
    if (file instanceof File && (old?.length !== file.data.length || file.data.some((byte, k) => byte !== old[k]))) {
      written.set(name, new Uint8Array(file.data));
    }
  }
  return written;
}

onmessage = (message: MessageEvent<Job>): void => {
  work(message.data).then(
    (written) => report({ written }),
    (cause: unknown) => report({ crash: String(cause) }),
  );
};
