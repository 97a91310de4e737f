import { execFileSync } from "node:child_process";
import { fileURLToPath } from "node:url";

export const root = fileURLToPath(new URL("../../../../", import.meta.url));

/** What the native program answers to a request of the page. */
export function native(request) {
  const program = process.env.RESREPL ?? `${root}target/debug/resrepl`;
  const lines = execFileSync(program, ["--page-request"], { input: JSON.stringify(request), encoding: "utf8", maxBuffer: 1e8 });
  return lines.trim().split("\n").map(JSON.parse);
}
