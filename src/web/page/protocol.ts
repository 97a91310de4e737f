// What passes between the page, its workers and the program. The program's side is in src/web/*.rs.

export type Request =
  | { kind: "examples" }
  | { kind: "open"; name: string }
  | { kind: "analyse" | "run"; code: string }
  | { kind: "complete"; code: string; before: string };

export interface Example {
  name: string;
  title: string;
  text: string;
}

export interface Slider {
  name: string;
  from: number;
  to: number;
  value: number;
  ends: [number, number];
  logarithmic: boolean;
  whole: boolean;
}

export interface Analysis {
  marks: { from: number; to: number; role: string }[];
  /** Null if the script does not parse. */
  sliders: Slider[] | null;
}

export interface Completions {
  from: number;
  options: { label: string; apply: string; info: string | null }[];
}

export interface Failure {
  error: string;
  range: [number, number] | null;
}

export type RunEvent = { html: string } | { progress: string } | Failure;

export type Files = Map<string, Uint8Array<ArrayBuffer>>;

export interface Job {
  program: WebAssembly.Module;
  request: Request;
  files: Files;
}

/** A line of JSON from the program, or at the end the files that it wrote, or why it broke off. */
export type Report = { line: string } | { written: Files } | { crash: string };
