// A rules engine. A rule is checked when it is saved, and runs with its own globals for each order.
// Give it a file's name, and it writes definitions there for the rule author's editor.
import fs from "node:fs";
import { hostFunction, Lua, LuaError } from "moonwalk-lua";
import { check, definitions } from "moonwalk-lua/tools";

const RATES = { NZ: 4, DE: 9 };

const rateFor = hostFunction(
  {
    params: { country: "string", weight: "number?" },
    returns: "number",
    description: "The rate for a parcel.",
  },
  (country, weight = 1) => RATES[country] * weight,
);

const lua = new Lua({
  globals: { shop: { rateFor } },
  limits: { steps: 10_000, memoryBytes: 1e6 },
});
const prelude = lua.compile("function isMember() return table.find(order.roles, 'member') end");
const sample = { country: "NZ", weight: 2, roles: ["member"] };
const rules = new Map();

function save(name, source) {
  const findings = check(source, { lua, prelude, globals: ["order"] });
  for (const { line, column, message } of findings)
    console.log(`${name}:${line}:${column}: ${message}`);
  if (findings.length === 0) rules.set(name, lua.compile(source, { name }));
}

function apply(name, order) {
  try {
    return rules.get(name).run({ prelude, env: { order } });
  } catch (error) {
    if (!(error instanceof LuaError)) throw error;
    return error.report();
  }
}

if (process.argv[2]) fs.writeFileSync(process.argv[2], definitions(lua.scope({ order: sample })));

save("postage", "return shop.ratefor(order.country) + shop.rateFor(64)");
save("postage", "return if isMember() then 0 else shop.rateFor(order.country, order.weight)");
save("heavy", "return order.wieght > 20");

console.log(apply("postage", sample), apply("postage", { ...sample, roles: [] }));
console.log(apply("heavy", sample));
