// Runs the editor's script and shows what comes of it.

import type { Editor } from "./editor";
import type { Engine } from "./engine";
import type { Files, RunEvent } from "./protocol";
import { Results } from "./results";

/** A run that ends sooner than this replaces the last one's results at one stroke, in milliseconds. */
const PATIENCE = 400;

export interface Parts {
  results: HTMLElement;
  picture: HTMLElement;
  status: HTMLElement;
  stop: HTMLButtonElement;
}

export class Runner {
  /** What a script can read. */
  readonly files: Files = new Map();
  private running?: Promise<void>;
  private since = 0;
  private isWanted = false;

  constructor(
    private readonly engine: Engine,
    private readonly editor: Editor,
    private readonly parts: Parts,
  ) {}

  /** A quick run is let finish first, so that a dragged slider gives a steady stream of pictures. */
  run(isDragged = false): void {
    if (this.running && (!isDragged || performance.now() - this.since > 5 * PATIENCE)) this.engine.stop();
    this.isWanted = true;
    this.running ??= this.whileWanted();
  }

  stop(): void {
    this.isWanted = false;
    if (this.running) this.engine.stop();
  }

  private async whileWanted(): Promise<void> {
    this.parts.stop.disabled = false;
    while (this.isWanted) {
      this.isWanted = false;
      await this.once(this.editor.text);
    }
    this.parts.stop.disabled = true;
    this.running = undefined;
  }

  private async once(code: string): Promise<void> {
    const { status } = this.parts;
    const results = new Results(this.parts.results, this.parts.picture);
    const timer = setTimeout(() => results.show(), PATIENCE);
    const failures: HTMLElement[] = [];
    const listener = (event: RunEvent): void => {
      if ("progress" in event) {
        status.textContent = `Running: ${event.progress}`;
      } else if ("error" in event) {
        failures.push(results.addError(event.error));
        if (code === this.editor.text) this.editor.blame(event.range);
      } else {
        results.add(event.html);
      }
    };
    this.since = performance.now();
    this.editor.blame(null);
    this.parts.results.classList.add("stale");
    status.textContent = "Running…";
    const written = await this.engine.start({ kind: "run", code }, this.files, listener).catch((cause: unknown) => {
      const guess = "The program broke off, probably for lack of memory or of stack. Your script is as it was.";
      failures.push(results.addError(`${guess}\n${cause}`));
      return new Map();
    });
    clearTimeout(timer);
    if (written === null && this.isWanted) return;
    if (written) results.addFiles(written);
    results.finish();
    const seconds = ((performance.now() - this.since) / 1000).toFixed(2);
    status.textContent = written === null ? "Stopped" : failures[0] ? "Error" : `Done in ${seconds} s`;
    if (this.parts.picture.offsetParent === null) failures[0]?.scrollIntoView({ block: "nearest" });
  }
}
