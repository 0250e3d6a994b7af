/** Whatever Moonwalk has beyond Lua 5.4 must have a heading or a row of its own in the manual. */
import fs from "node:fs";
import typescript from "typescript";
import { expect, test } from "vitest";
import { Lua as SandboxedLua } from "../../src/embed/index.js";
import { Lua } from "../../src/node/index.js";
import { BUILTIN_MODULES } from "../../src/stdlib/modules/modules.js";
import { pages } from "./pages.js";

/**
 * The names in backticks in headings and in the first cells of rows. A name in a section such as
 * "## `Array`" also counts as a member, `Array.name`.
 */
function* namesIn(prose: string): Generator<string> {
  for (const section of prose.split(/^(?=## )/m)) {
    const owner = /^## `(.+)`\n/.exec(section)?.[1];
    for (const [subject] of section.matchAll(/^#+ .*|^\|[^|]*/gm)) {
      for (const [, name] of subject.matchAll(/`([^`(]+)[^`]*`/g)) {
        yield name;
        if (owner) yield `${owner}.${name}`;
      }
    }
  }
}

const documented = new Set(pages.flatMap(({ prose }) => [...namesIn(prose)]));

function expectDocumented(names: string[]): void {
  expect(names).not.toEqual([]);
  expect(names.filter((name) => !documented.has(name))).toEqual([]);
}

/** The name, and `name.key` for each member if the value is a table. Metamethods do not count. */
const DESCRIBE = `
  local names = {}
  local function describe(name, value)
    table.insert(names, name)
    if type(value) ~= "table" or value == _G then return end
    for key in next, value do
      if type(key) == "string" and not key:find("^__") then table.insert(names, name .. "." .. key) end
    end
  end`;

function globalsOf(dialect): string[] {
  return new Lua({ dialect }).eval(
    `${DESCRIBE} for name, value in next, _G do describe(name, value) end return names`,
  );
}

/** These modules have the members of another, and share its rows. */
const VARIANTS = { "tablua.array": "Array", "array-module": "Array", "Dictionary++": "Dictionary" };

for (const dialect of ["lua", "luau"] as const) {
  test(`the globals and libraries that ${dialect} adds`, () => {
    const standard = globalsOf("lua54");
    expectDocumented(globalsOf(dialect).filter((name) => !standard.includes(name)));
  });

  test.each(Object.keys(BUILTIN_MODULES))(`the module %s in ${dialect}`, (module) => {
    // In the sandbox, no file of the same name can take the module's place.
    const [name, ...members] = new SandboxedLua({ dialect }).eval<string[]>(
      `${DESCRIBE} describe(..., (require(...))) return names`,
      { args: [module] },
    );
    expectDocumented([
      name,
      ...members.map((member) => member.replace(module, VARIANTS[module] ?? module)),
    ]);
  });
}

test("the json global", () => {
  const source = `${DESCRIBE} describe("json", json) return names`;
  expectDocumented(new SandboxedLua({ json: true }).eval(source));
});

const { exports: entries } = JSON.parse(fs.readFileSync("package.json", "utf8"));

test.each(Object.keys(entries).filter((entry) => entries[entry].require))(
  "the values and types that the entry %s exports",
  (entry) => {
    const file = entries[entry].require.types;
    const program = typescript.createProgram([file], { noLib: true, types: [] });
    const checker = program.getTypeChecker();
    const module = checker.getSymbolAtLocation(program.getSourceFile(file));
    expectDocumented(checker.getExportsOfModule(module).map(({ name }) => name));
  },
);
