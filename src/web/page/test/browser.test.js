// The built playground, in headless Chromium.

import assert from "node:assert/strict";
import { execSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { readFile } from "node:fs/promises";
import { createServer } from "node:http";
import { after, test } from "node:test";
import { chromium } from "playwright-core";
import { native, root } from "./support.js";

const TYPES = { html: "text/html", js: "text/javascript", css: "text/css", gz: "application/gzip" };
const server = createServer((request, response) => {
  const name = request.url.replace("/class/", "") || "index.html";
  readFile(`${root}target/playground/${name}`).then(
    (bytes) => response.writeHead(200, { "Content-Type": TYPES[name.split(".").pop()] }).end(bytes),
    () => response.writeHead(404).end(),
  );
});
await new Promise((resolve) => server.listen(0, "127.0.0.1", resolve));
const address = `http://127.0.0.1:${server.address().port}/class/`;
const browser = await chromium.launch({ executablePath: process.env.CHROMIUM ?? execSync("command -v chromium", { encoding: "utf8" }).trim() });
after(() => browser.close().then(() => server.close()));

const done = (page, word = "Done") => page.locator("#status", { hasText: word }).waitFor();
const text = (page) => page.evaluate(() => JSON.parse(sessionStorage.getItem("resrepl current")).text);
const link = (script) => `#${new URLSearchParams({ script })}`;

async function type(page, code) {
  await page.locator(".cm-content").focus();
  await page.keyboard.press("Control+a");
  await page.keyboard.insertText(code);
}

/** Each visit is a new visitor's, and must stay on this server and raise no error. */
function visit(name, hash, steps, options = {}) {
  test(name, async () => {
    const context = await browser.newContext(options);
    const [page, faults] = [await context.newPage(), []];
    context.on("request", (request) => request.url().startsWith(address) || faults.push(request.url()));
    page.on("pageerror", (error) => faults.push(error));
    page.setDefaultTimeout(120_000);
    await page.goto(address + hash);
    await steps(page);
    assert.deepEqual(faults, []);
    await context.close();
  });
}

visit("it opens on the main example, and the keyboard moves its slider", "", async (page) => {
  await done(page);
  assert.doesNotMatch(await page.locator("#picture").textContent(), /missed/);
  await page.getByRole("slider", { name: "σ" }).press("End");
  await page.locator("#picture", { hasText: "true, but missed" }).waitFor();
  assert.match(await text(page), /σ = 1e-7 +# slider/);
  await page.getByRole("slider", { name: "bits" }).press("End");
  await page.locator("#picture", { hasText: "100 bits" }).waitFor();
  assert.doesNotMatch(await page.locator("#picture").textContent(), /missed/);
});

visit("every lesson reaches its conclusion", "", async (page) => {
  await done(page);
  for (const { name, text } of native({ kind: "examples" })[0].examples.slice(1)) {
    await page.locator("#menu").selectOption(`example ${name}`);
    await page.locator("#status", { hasText: /Done|Error/ }).waitFor();
    assert.deepEqual(await page.locator(".error").allTextContents(), [], name);
    assert.equal((await page.locator(".conclusion pre").last().textContent()).trim().split("\n").pop(), text.trim().split("\n").pop());
  }
});

const ANSWERS = `[root.point for root in solve(random_system(2, 6), digits = 30)]
count([x^3*y - 1, (x - y)^2]); len(solve([x^40*y - 3x^7 + 1, x*y^9 - 2y + 5]))
factor(resultant(x^5 - y*x + 3^40, x^4 - y^2, x)*(y^8 - 1)); groebner([x^2 + y*z - 2, y^2 + x*z - 3, x*y + z^2 - 5])
round([root.point for root in solve(cos(7x) = x, region = interval(-1, 1))], 12)
round(eig(cayley(random_system(2, 4))).values, 6); float(pi, bits = 200); det(orthogonal(9))`;

visit("its answers are the native ones", link(ANSWERS), async (page) => {
  await done(page);
  const html = native({ kind: "run", code: ANSWERS }).map((event) => event.html ?? "").join("");
  const outputs = (html) => [...new DOMParser().parseFromString(html, "text/html").querySelectorAll(".output")].map((part) => part.textContent);
  const wanted = await page.evaluate(outputs, html);
  assert.equal(wanted.length, 9);
  assert.deepEqual(await page.locator("#results .output").allTextContents(), wanted);
});

visit("Stop ends a long job, and neither that nor a reload loses the text", "", async (page) => {
  const endless = "for i in 1..100000 { for j in 1..100000 { a = i*j } }";
  await done(page);
  await type(page, endless);
  await page.keyboard.press("Control+Enter");
  await done(page, "Running");
  await page.locator("#stop").click();
  await done(page, "Stopped");
  await page.reload();
  await done(page, "Running");
  assert.equal(await page.locator(".cm-content").textContent(), endless);
  await type(page, "6*7 + sylves");
  await page.keyboard.press("Control+Space");
  await page.getByRole("option", { name: "sylvester" }).waitFor();
  assert.equal(await page.locator(".cm-content .number").first().textContent(), "6");
});

visit("a link puts no markup into the page, and replaces nothing of the visitor's", "", async (page) => {
  const markup = '<img src=x onerror="window.harmed = 1">';
  const string = JSON.stringify(markup);
  await done(page);
  await type(page, "mine = 1");
  await page.goto(address + link(`## ${markup}\n# ${markup} [a](javascript:f()) ![b](x.png) $\\text{${markup}}$\nplot(x, title = ${string})\ntable([${string}])\nassert(false, ${string})`));
  await done(page, "Error");
  assert.equal(await page.locator("#results :is(img, script, [onerror], a[href^=javascript])").count(), 0);
  assert.match(await page.locator("#results h1").textContent(), /<img/);
  await type(page, "theirs = 2");
  const stored = await page.evaluate(() => Object.values(localStorage).map((each) => JSON.parse(each).text));
  assert.deepEqual(stored.sort(), ["mine = 1", "theirs = 2"]);
});

visit("a slider keeps its kind at a whole number, and never writes over other text", link("c = 0.5  # slider 0..1\nc"), async (page) => {
  await done(page);
  await page.getByRole("slider").press("End");
  await page.locator("#picture", { hasText: "1" }).waitFor();
  await page.getByRole("slider").press("ArrowLeft");
  assert.match(await text(page), /^c = 0\.997 /);
  await type(page, "solve(P");
  await page.locator("#stage").waitFor({ state: "hidden" });
  assert.equal(await text(page), "solve(P");
});

visit("a faulty slider is explained", link("a = 1 # slider 0-9\nb = 1 # slider 0..9 log\nc = a + b # slider 0..9\nd = 1 # sliders are fun\nk = 1 # slider 0..9"), async (page) => {
  await done(page);
  await page.getByRole("slider", { name: "k" }).waitFor();
  assert.equal(await page.getByRole("slider").count(), 1);
  const causes = (await page.locator("#results").textContent()).match(/\w\W* has no slider: \w+/g);
  assert.deepEqual(causes.map((cause) => cause[0] + cause.split(":")[1]), ["a write", "b with", "c only"]);
});

visit("endless recursion and the deepest brackets end in our own errors", link(`a = ${"[".repeat(250)}${"]".repeat(250)}\nf(n) = if n < 0 { 0 } else { 1 + sum([f(k) for k in [n]]) }; f(1)`), async (page) => {
  await done(page, "Error");
  assert.match(await page.locator("#results .error").textContent(), /ever stop calling itself/);
});

visit("files go in and out", "", async (page) => {
  await done(page);
  await page.locator("#file").setInputFiles({ name: "two.ms", mimeType: "text/plain", buffer: Buffer.from("x\n0\nx^2-49\n") });
  await page.locator("#results", { hasText: "2 roots, 2 real" }).waitFor();
  await type(page, 'save(plot(read("two.ms")), "two.pdf"); plot(x^3)');
  await page.locator("#run").click();
  await page.getByRole("button", { name: "Download two.svg" }).waitFor();
  for (const [name, start] of [["Download two.svg", "<svg"], ["Download figure", "<svg"], ["Download", "save"]]) {
    const [download] = await Promise.all([page.waitForEvent("download"), page.getByRole("button", { name, exact: true }).click()]);
    assert.equal(readFileSync(await download.path(), "latin1").slice(0, 4), start);
  }
});

visit("a phone shows the slider and its picture at once", "", async (page) => {
  await done(page);
  const { y, height } = await page.locator("#picture svg").boundingBox();
  assert.ok(y + height < 700 && (await page.evaluate(() => document.documentElement.scrollWidth)) <= 375);
}, { viewport: { width: 375, height: 700 }, isMobile: true });
