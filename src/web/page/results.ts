// The results, as in a handout. The only markup that enters the page is what the program has made and escaped.

import type { Files } from "./protocol";

export function download(name: string, contents: BlobPart): void {
  const link = document.createElement("a");
  link.href = URL.createObjectURL(new Blob([contents], { type: "application/octet-stream" }));
  link.download = name;
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), 60_000);
}

function buttons(files: [label: string, name: string, contents: () => BlobPart][]): HTMLElement {
  const row = document.createElement("div");
  row.className = "downloads";
  for (const [label, name, contents] of files) {
    const button = row.appendChild(document.createElement("button"));
    button.textContent = label;
    button.onclick = () => download(name, contents());
  }
  return row;
}

/** The parts of one run. The last run's parts stay in view until these are shown. */
export class Results {
  private readonly parts = document.createElement("div");

  constructor(
    private readonly parent: HTMLElement,
    private readonly picture: HTMLElement,
  ) {}

  add(html: string): void {
    const template = document.createElement("template");
    template.innerHTML = html;
    for (const svg of template.content.querySelectorAll("figure > svg")) {
      svg.parentElement?.after(buttons([["Download figure", "figure.svg", () => new XMLSerializer().serializeToString(svg)]]));
    }
    for (const link of template.content.querySelectorAll("a")) Object.assign(link, { target: "_blank", rel: "noopener noreferrer" });
    this.parts.append(template.content);
  }

  addFiles(files: Files): void {
    this.parts.append(buttons([...files].map(([name, bytes]) => [`Download ${name}`, name, () => bytes])));
  }

  addError(message: string): HTMLElement {
    const block = this.parts.appendChild(document.createElement("pre"));
    Object.assign(block, { className: "error", role: "alert", textContent: message });
    return block;
  }

  show(): void {
    if (this.parts.parentElement !== this.parent) this.parent.replaceChildren(this.parts);
    this.parent.classList.remove("stale");
  }

  /** Beside the sliders stands the first figure, or else the error or the last result. */
  finish(): void {
    this.show();
    const outputs = this.parts.querySelectorAll(".output");
    const featured = this.parts.querySelector(".error") ?? this.parts.querySelector("figure") ?? outputs[outputs.length - 1];
    this.picture.replaceChildren(...(featured ? [featured.cloneNode(true)] : []));
  }
}
