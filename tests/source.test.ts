import fs from "node:fs";
import { expect, test } from "vitest";

const files = fs.readdirSync("src", { recursive: true, encoding: "utf8" });

test("an exported class, type or constant has a name of its own", () => {
  // The nodes of the syntax tree are always written as `ast.Name`.
  const names = files
    .filter((file) => file.endsWith(".ts") && !file.endsWith("ast.ts"))
    .flatMap((file) => [
      ...fs
        .readFileSync(`src/${file}`, "utf8")
        .matchAll(/^export (?:abstract )?(?:class|interface|type|const(?= [A-Z_]+\b)) (\w+)/gm),
    ])
    .map((match) => match[1]);
  expect(names.length).toBeGreaterThan(300);
  // `moonwalk-lua/node` has a `Lua` too.
  expect(names.filter((name, index) => names.indexOf(name) < index)).toEqual(["Lua"]);
});
