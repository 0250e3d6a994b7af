/** Drives the built playground in Debian's Chromium, from a plain file server. */
import { execFileSync } from "node:child_process";
import fs from "node:fs";
import http from "node:http";
import path from "node:path";
import zlib from "node:zlib";
import { chromium } from "playwright-core";
import { afterAll, beforeEach, expect, onTestFinished, test } from "vitest";
import { needs } from "../optional.js";

const TYPES = { ".html": "text/html", ".js": "text/javascript", ".css": "text/css" };
let server, browser, home;

async function setUp() {
  execFileSync(process.execPath, ["playground/build.js"]);
  server = http.createServer(({ url }, response) => {
    const name = url.replace("/some/folder/", "") || "index.html";
    response.setHeader("Content-Type", TYPES[path.extname(name)]);
    response.end(fs.readFileSync(path.join("playground/dist", path.basename(name))));
  });
  await new Promise((resolve) => server.listen(0, "127.0.0.1", resolve));
  home = `http://127.0.0.1:${server.address().port}/some/folder/`;
  browser = await chromium.launch({ executablePath: "/usr/bin/chromium" });
}

beforeEach(async (context) => {
  needs(context, "chromium");
  if (!browser) await setUp();
}, 120_000);

afterAll(async () => {
  await browser?.close();
  server?.close();
});

const fragmentOf = (source, dialect = "lua") =>
  `#v=1&dialect=${dialect}&script=${zlib.deflateSync(source).toString("base64url")}`;

/** The test fails if the page has an error, or loads anything from elsewhere. */
async function visit(fragment = "", options = {}) {
  const context = await browser.newContext({
    permissions: ["clipboard-read", "clipboard-write"],
    ...options,
  });
  const faults = [];
  context.on("weberror", (fault) => faults.push(fault.error().stack));
  context.on("console", (message) => message.type() === "error" && faults.push(message.text()));
  context.on("request", (request) => request.url().startsWith(home) || faults.push(request.url()));
  onTestFinished(async () => {
    await context.close();
    expect(faults).toEqual([]);
  });
  const page = await context.newPage();
  await page.goto(home + fragment);
  return page;
}

const eventually = (read) => expect.poll(read, { timeout: 30_000 });
const textOf = (page, selector) =>
  eventually(async () => (await page.locator(selector).allTextContents()).join("|"));
const press = (page, name) => page.getByRole("button", { name, exact: true }).click();
const sourceOf = (page) => textOf(page, ".cm-line");

async function type(page, source) {
  await page.locator(".cm-content").focus();
  await page.keyboard.press("Control+a");
  await page.keyboard.insertText(source);
}

test("it opens on a labeled break, already run, and each example gives its output", async () => {
  const page = await visit();
  await sourceOf(page).toContain("break search");
  await textOf(page, "#output").toContain("Take seats 2 and 3");
  await textOf(page, "footer span").toMatch(/^Finished\|\d+ steps\|\d+ KB$/);
  const outputs = [];
  for (const label of await page.locator("optgroup[label=Examples] option").allTextContents()) {
    await page.selectOption("#scripts", { label });
    await textOf(page, "#state").toMatch(/Finished|Failed/);
    outputs.push(await page.locator("#output span").first().textContent());
  }
  const files = fs.readdirSync("playground/examples").filter((name) => name.endsWith(".out"));
  expect(outputs.sort()).toEqual(
    files.map((name) => fs.readFileSync(`playground/examples/${name}`, "utf8")).sort(),
  );
});

test("findings and a run's error are underlined, with their hints", async () => {
  const page = await visit(
    fragmentOf(`local t = { total = "é😀" }\nif not t then prnt(1) end\nreturn t.totl.x`),
  );
  await textOf(page, "#output").toContain("hint: did you mean 'total'?");
  await textOf(page, ".cm-lintRange-warning").toBe("prnt");
  await textOf(page, ".cm-lintRange-error").toMatch(/^t\.totl/);
  await page.locator(".cm-lintRange-error").hover();
  await textOf(page, ".cm-tooltip-lint").toContain("did you mean 'total'?");
  await press(page, "2 problems");
  await textOf(page, ".cm-panel-lint").toContain("did you mean 'print'?");
  await type(page, "if 1 != 2 then end");
  await textOf(page, ".cm-panel-lint").toContain("Lua writes 'not equal' as '~='");
  await textOf(page, "#problems").toBe("1 problem");
});

test.each([
  ["an endless loop", "print('begun') while true do end", "begun"],
  ["a flood", "for i = 1, 1e15 do print('line', i) end", "Earlier output is not shown"],
  ["a flood on two streams", "while true do io.write('a') io.stderr:write('b') end", "ab"],
  ["a long wait", "print('begun') task.wait(1e6)", "begun"],
])("%s shows its output as it comes, and can be stopped", async (_, source, output) => {
  const page = await visit(fragmentOf(source));
  await textOf(page, "#output").toContain(output);
  await textOf(page, "#state").toBe("Running");
  await press(page, "Stop");
  await textOf(page, "#state").toBe("Stopped");
  expect((await page.textContent("#output")).length).toBeLessThan(51_000);
  await type(page, "print(6 * 7)");
  await press(page, "Run");
  await textOf(page, "#output").toBe("42\n");
});

test.each([
  ["local s = ('x'):rep(4e8)", "memory limit exceeded"],
  ["local t = {} while true do t = { t, {} } end", "memory limit exceeded"],
  ["local function f() return 1 + f() end f()", "stack overflow"],
  ["assert(io.open('index.html'))", "script:1:"],
])("the sandbox holds %s", async (source, message) => {
  await textOf(await visit(fragmentOf(source)), "#output").toContain(message);
});

test("a click on the gutter sets a breakpoint, and the script can be stepped", async () => {
  const page = await visit();
  await page.selectOption("#scripts", { label: "The debugger" });
  await page.locator(".cm-lineNumbers").getByText("6", { exact: true }).click();
  await press(page, "Run");
  await textOf(page, ".paused").toContain("return (gcd(b, remainder))");
  await textOf(page, "#variables .row").toContain("a = 1920|b = 1080|remainder = 840");
  await textOf(page, "#stack button").toBe("gcd :6|main chunk :10");
  await press(page, "main chunk :10");
  await page.locator("#variables").getByText("screen").click();
  await textOf(page, "#variables .row").toContain("width = 1920");
  await press(page, "Step in");
  await textOf(page, "#stack button").toBe("gcd :4|gcd :6|main chunk :10");
  await press(page, "Step over");
  await textOf(page, ".paused").toContain("local remainder");
  await page.locator(".breakpoint").click();
  await press(page, "Step out");
  await textOf(page, "#state").toBe("Paused");
  await press(page, "Continue");
  await textOf(page, "#output").toBe("16:9\n");
  expect(await page.isVisible("#paused")).toBe(false);
});

test("the memory that a paused script holds is shown", async () => {
  const page = await visit(fragmentOf("local s = ('x'):rep(5e6)\nreturn #s"));
  await page.locator(".cm-lineNumbers").getByText("2", { exact: true }).click();
  await press(page, "Run");
  await textOf(page, "footer span").toMatch(/^Paused.*\|5\.\d MB$/);
});

test("a breakpoint stops a script that is already running, and an edit ends the run", async () => {
  const page = await visit(fragmentOf("local n = 0\nwhile true do\n  n += 1\nend"));
  await textOf(page, "#steps").toMatch(/,\d+ steps/);
  await page.locator(".cm-lineNumbers").getByText("3", { exact: true }).click();
  await textOf(page, "#variables").toMatch(/^n = \d{4}/);
  await page.locator(".cm-content").focus();
  await page.keyboard.press("Enter");
  await textOf(page, "#state").toBe("Stopped");
  await textOf(page, ".breakpoint").toBe("4");
});

test("pointing at a node of the syntax tree marks its source", async () => {
  const page = await visit(fragmentOf("local s = 'é😀'\nreturn #s + 1"));
  await page.getByRole("tab", { name: "Syntax tree" }).click();
  await page.getByText("values: Binary +").hover();
  await textOf(page, ".pointed").toBe("#s + 1");
  await page.getByText("values: String").focus();
  await textOf(page, ".pointed").toBe("'é😀'");
  await type(page, `return ${"1, ".repeat(999)}1`);
  await textOf(page, "#tree").toContain("800 more");
  await type(page, "x = = 1");
  await textOf(page, "#tree").toContain("syntax error");
});

// prettier-ignore
test.each([
  ["lua", "::top:: for _ in {} do break top end continue = 1", { label: "::top::|top", keyword: "for|in|do|break|end" }],
  ["lua", "x = `a{ f({ `b{1}` }) }\\{c` .. 0b1_0", { string: "`a|`b|`|c`", escape: "{|{|}|}\\{", literal: "1|0b1_0" }],
  ["luau", "export type P<T> = { x: M.T } const a = 1 :: number print(type(a))", { keyword: "export|type|const", type: "M.T|number" }],
  ["lua54", "local a <const> = [==[ ]] \n]==] --[[ b\n]] goto c ::c::", { attribute: "<const>", string: "[==[ ]] |]==]", comment: "--[[ b|]]", label: "c|::c::" }],
  ["lua55", "global x; global = 0x1p-2", { keyword: "global", literal: "0x1p-2" }],
  ["lua51", "goto = 'a\\\nb' local continue, c", { keyword: "local", string: "'a|b'" }],
])("%s is coloured: %s", async (dialect, source, expected) => {
  const page = await visit(fragmentOf(source, dialect));
  for (const [token, texts] of Object.entries(expected)) await textOf(page, `.tok-${token}`).toBe(texts);
});

test("it completes the library's names in the chosen dialect, and indents", async () => {
  const page = await visit(fragmentOf("nothing()"));
  await textOf(page, "#problems").toMatch(/[12] problem/);
  await type(page, "x = ");
  await page.keyboard.type("table.remo");
  await textOf(page, ".cm-completionLabel").toBe("remove|removeWhere");
  await page.selectOption("#dialect", "lua54");
  await eventually(async () => {
    await page.locator(".cm-content").press("Escape");
    await page.keyboard.press("Control+Space");
    await page.waitForTimeout(200);
    return page.locator(".cm-completionLabel").allTextContents();
  }).toEqual(["remove"]);
  await type(page, "do ");
  await page.keyboard.type("\nlocal n");
  await textOf(page, ".cm-completionLabel").toContain("next");
  await page.waitForTimeout(200);
  await page.keyboard.type("\nend");
  await sourceOf(page).toBe("do |  local n|end");
});

test("a link holds the script and its dialect", async () => {
  const page = await visit();
  await type(page, "print(10 / 2, 'é😀')");
  await page.selectOption("#dialect", "luau");
  await press(page, "Share");
  await textOf(page, "#notice").toBe("The link has been copied.");
  const link = await page.evaluate(() => navigator.clipboard.readText());
  await textOf(await visit(new URL(link).hash), "#output").toBe("5\té😀\n");
});

const good = fragmentOf("print('from a link')");

test.each([
  [good.slice(0, -3), "This link is damaged"],
  [`${good.slice(0, -12)}AA${good.slice(-10)}`, "This link is damaged"],
  [good.replace("=lua", "=perl"), "This link is damaged"],
  ["#%", "This link is damaged"],
  [fragmentOf(" ".repeat(2e6)), "This link is damaged"],
  [good.replace("v=1", "v=2"), "This link is from a newer playground"],
])("a link that cannot be opened says so: %#", async (fragment, message) => {
  const page = await visit(fragment);
  await textOf(page, "#notice").toContain(message);
  await sourceOf(page).toContain("break search");
});

test("a draft survives a reload, an example, a link, and changes to those", async () => {
  const page = await visit();
  await type(page, "print('mine')");
  await page.reload();
  await textOf(page, "#output").toBe("mine\n");
  await page.selectOption("#scripts", { label: "Tasks" });
  await type(page, "print('second')");
  await page.goto(home + good);
  await textOf(page, "#output").toBe("from a link\n");
  await type(page, "print('third')");
  await page.waitForURL(home);
  await page.reload();
  await textOf(page, "#output").toBe("third\n");
  await textOf(page, "optgroup[label='Your drafts'] option").toBe(
    "print('third')|print('second')|print('mine')",
  );
  await page.selectOption("#scripts", { label: "print('mine')" });
  await textOf(page, "#output").toBe("mine\n");
});

test("a script's text and output are only text", async () => {
  const markup = "<img src=x onerror=alert(1)>";
  const page = await visit();
  await type(
    page,
    `--${markup}\nlocal t = { ["${markup}"] = "${markup}" }\nprint(next(t))\nerror((next(t)))`,
  );
  await page.keyboard.press("F9");
  await press(page, "Run");
  await textOf(page, "#variables").toContain("<img");
  await textOf(page, "#output").toContain(markup);
  expect(await page.locator("img:not(.cm-widgetBuffer)").count()).toBe(0);
  await press(page, "Continue");
  await press(page, "1 problem");
  await textOf(page, ".cm-panel-lint").toContain(markup);
  await textOf(page, "#scripts").toContain(markup);
  expect(await page.locator("img:not(.cm-widgetBuffer)").count()).toBe(0);
});

test("it works by keyboard alone", async () => {
  const page = await visit(fragmentOf("local a = 1\nlocal b = 2\nprint(a + b)"));
  const { keyboard } = page;
  async function tabTo(selector) {
    for (let presses = 0; !(await page.locator(`${selector}:focus`).count()); presses++) {
      expect(presses).toBeLessThan(30);
      await keyboard.press("Tab");
    }
  }
  await tabTo(".cm-content");
  for (const key of ["ArrowDown", "F9", "Control+Enter"]) await keyboard.press(key);
  await textOf(page, ".paused").toBe("local b = 2");
  await tabTo("#step");
  await keyboard.press("Enter");
  await textOf(page, ".paused").toBe("print(a + b)");
  await keyboard.press("Enter");
  await textOf(page, "#output").toBe("3\n");
  await tabTo("#output-tab");
  for (const key of ["ArrowRight", "Tab", "Tab"]) await keyboard.press(key);
  await textOf(page, ".pointed").toBe("local a = 1");
});

test.each([
  ["light", "rgb(255, 255, 255)"],
  ["dark", "rgb(21, 23, 31)"],
])("it fits a phone, in %s", async (colorScheme, background) => {
  const page = await visit("", { colorScheme, viewport: { width: 320, height: 640 } });
  await press(page, "Debug");
  await textOf(page, "#state").toBe("Paused");
  const sizes = await page
    .locator("html")
    .evaluate((html) => [html.scrollWidth, html.scrollHeight]);
  expect(sizes).toEqual([320, 640]);
  const colour = (editor) => globalThis.getComputedStyle(editor).backgroundColor;
  expect(await page.locator(".cm-editor").evaluate(colour)).toBe(background);
});
