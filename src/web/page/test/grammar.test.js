// The editors' grammar must tell comments, strings, numbers and keywords as the program's own scanner does.

import assert from "node:assert/strict";
import { readdirSync, readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { test } from "node:test";
import oniguruma from "vscode-oniguruma";
import textmate from "vscode-textmate";
import { native, root } from "./support.js";

await oniguruma.loadWASM(readFileSync(createRequire(import.meta.url).resolve("vscode-oniguruma/release/onig.wasm")));
const extension = JSON.parse(readFileSync(`${root}grammar/vscode/package.json`, "utf8"));
const { scopeName, path } = extension.contributes.grammars[0];
const grammar = await new textmate.Registry({
  onigLib: Promise.resolve(oniguruma),
  loadGrammar: async () => textmate.parseRawGrammar(readFileSync(`${root}grammar/vscode/${path}`, "utf8"), path),
}).loadGrammar(scopeName);

const ROLES = { comment: "aside", string: "quoted", "constant.numeric": "number", "keyword.control": "keyword", "constant.language": "keyword" };

function roles(code) {
  let [state, all] = [textmate.INITIAL, []];
  for (const line of code.split("\n")) {
    const { tokens, ruleStack } = grammar.tokenizeLine(line, state);
    for (const { startIndex, endIndex, scopes } of tokens) {
      const role = Object.entries(ROLES).find(([scope]) => scopes[1]?.startsWith(scope))?.[1] ?? "plain";
      all.push(...Array(Math.min(endIndex, line.length) - startIndex).fill(role));
    }
    all.push("plain");
    state = ruleStack;
  }
  return all.slice(0, -1);
}

test("the grammar agrees with the scanner on every example", () => {
  const files = readdirSync(`${root}examples`, { recursive: true }).filter((name) => name.endsWith(".res"));
  const tricky = 'format = 2im + x1^2e-3 + 1..5; inner = "a \\" # b" + "open\nif not σ2 { 2x }  ## no heading';
  assert.ok(files.length > 30);
  for (const code of [tricky, ...files.map((name) => readFileSync(`${root}examples/${name}`, "utf8"))]) {
    const wanted = Array(code.length).fill("plain");
    for (const { from, to, role } of native({ kind: "analyse", code })[0].marks) wanted.fill(role === "function" ? "plain" : role, from, to);
    assert.deepEqual(roles(code), wanted, code);
  }
});
