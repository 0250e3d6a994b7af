import { execFileSync } from "node:child_process";
import path from "node:path";
import { describe, expect, test } from "vitest";
import { expose, hostClass, hostFunction, Lua, LuaError } from "../../src/embed/index.js";
import { Lua as NodeLua } from "../../src/node/index.js";
import { restore, save } from "../../src/snapshot/index.js";
import { folderWith } from "../helpers.js";

class Vec {
  constructor(x) {
    this.x = x;
  }

  scale(by) {
    return new Vec(this.x * by);
  }
}

const SAVING = { save: ({ x }) => ({ x }), restore: ({ x }) => new Vec(x) };
const vec = (options) =>
  hostClass(Vec, { construct: true, read: ["x"], methods: ["scale"], ...options });

function saved(source, options, Class = Lua) {
  const lua = new Class(options);
  lua.eval(source);
  return save(lua);
}

function restored(bytes, options) {
  const lua = new Lua(options);
  restore(lua, bytes);
  return lua;
}

const refusal = (message) => new LuaError(message);

describe("what belongs to the host", () => {
  test("is bound by its name to what the new instance has", () => {
    const host = (rate) => ({
      globals: {
        shop: { rateFor: () => rate, declared: hostFunction({ params: {} }, () => rate) },
        door: expose({ state: rate, open: () => rate }, ["state", "open"]),
      },
      modules: { tax: { of: () => rate } },
    });
    const source = `held = { shop.rateFor, shop.declared, door, door.open, require("tax").of } shop, door = nil`;
    const later = restored(saved(source, host(1)), host(2));
    expect(
      later.evalAll(
        "return held[1](), held[2](), held[3].state, held[4](held[3]), held[5](), shop",
      ),
    ).toEqual([2, 2, 2, 2, 2, undefined]);
  });

  test("may have been given by set", () => {
    const [first, second] = [new Lua(), new Lua()];
    first.set("rate", () => 1);
    second.set("rate", () => 2);
    first.eval("held = rate");
    restore(second, save(first));
    expect(second.eval("return held()")).toBe(2);
  });

  test("may have the name of a library function", () => {
    const lua = new Lua();
    lua.eval("original = type");
    lua.set("type", () => "mine");
    const later = restored(save(lua), { globals: { type: () => "yours" } });
    expect(later.evalAll("return original(1), type(1)")).toEqual(["number", "yours"]);
  });

  test("may have two names, which must not come apart", () => {
    const [one, two] = [() => 1, () => 2];
    const bytes = saved("", { globals: { log: one, send: one } });
    expect(restored(bytes, { globals: { send: two } }).eval("return send()")).toBe(2);
    expect(() => restored(bytes, { globals: { log: one, send: two } })).toThrow(
      "'log' and 'send' were one value when it was saved, and are two now",
    );
  });

  test("includes the libraries that only the new instance has", () => {
    const later = restored(saved("", { libraries: ["string"] }));
    expect(later.eval("return require('math') == math")).toBe(true);
  });

  test("must be there", () => {
    const bytes = saved("", { globals: { shop: { rateFor() {} } } });
    expect(() => restored(bytes, { globals: { shop: {} } })).toThrow(
      refusal("cannot restore: the instance was given no 'shop.rateFor'"),
    );
  });

  test("stays if the saved instance did not have it, and other globals go", () => {
    const later = new Lua({ globals: { extra: () => 1 } });
    later.eval("stale = 1");
    restore(later, saved("x = 2"));
    expect(later.evalAll("return extra(), x, stale")).toEqual([1, 2, undefined]);
  });

  test("is saved as plain data by a class's save and restore", () => {
    const options = { classes: [vec(SAVING)] };
    const later = restored(saved("v = Vec.new(3) t = { [v] = v.scale }", options), options);
    expect(later.evalAll("return t[v](v, 2).x, Vec.new(1).x")).toEqual([6, 1]);
    expect(later.get("v")).toBeInstanceOf(Vec);
  });

  test("is the instance with that name, if the new one was given any", () => {
    const classes = [vec(SAVING)];
    const bytes = saved("held = home", { classes, globals: { home: new Vec(1) } });
    const home = new Vec(2);
    expect(restored(bytes, { classes, globals: { home } }).get("held")).toBe(home);
    expect(restored(bytes, { classes }).get("held")).toEqual(new Vec(1));
  });

  test("comes back as each kind of plain data", () => {
    const x = [undefined, null, true, -0, "é\ud800", 2n ** 70n, Uint8Array.of(1), { a: [{}] }];
    const classes = [vec(SAVING)];
    const bytes = saved("v = make()", { classes, globals: { make: () => new Vec(x) } });
    expect(restored(bytes, { classes, globals: { make() {} } }).get("v").x).toEqual(x);
  });

  test("reports a save or a restore that fails, with the cause", () => {
    const cause = new Error("no");
    const fail = () => {
      throw cause;
    };
    const source = "v = Vec.new(1)";
    expect(() => saved(source, { classes: [vec({ ...SAVING, save: fail })] })).toThrow(
      expect.objectContaining({
        message: "cannot save a Vec, whose 'save' has failed (no), at v",
        cause,
      }),
    );
    expect(() => saved(source, { classes: [vec({ ...SAVING, save: (v) => v })] })).toThrow(
      "is not plain data",
    );
    const bytes = saved(source, { classes: [vec(SAVING)] });
    for (const [options, message] of [
      [{ ...SAVING, restore: fail }, "'restore' of Vec has failed (no)"],
      [{ ...SAVING, restore: () => ({}) }, "'restore' of Vec must give an instance of it"],
      [{}, "the instance has no class 'Vec' with a 'restore'"],
    ])
      expect(() => restored(bytes, { classes: [vec(options)] })).toThrow(message);
    expect(() => vec({ save() {} })).toThrow("'save' and 'restore' of Vec must both be functions");
  });
});

// prettier-ignore
test.each([
  ["log = { file = io.tmpfile() }", "an open file, at log.file"],
  ["local lines = io.lines() function read() return lines() end", "an iterator over a file, at read.(upvalue lines)"],
  ["t = { [3] = { ['a b'] = makeFunction() } }", 'a host function that has no name, at t[3]["a b"]'],
  ["t = setmetatable({}, { makeObject() })", "a host object that has no name, at t.(metatable)[1]"],
  ["co = coroutine.wrap(function() local v = Vec.new(1) coroutine.yield() end) co()",
    "a Vec that has no name, and whose class has no 'save', at co.(local v)"],
  ["co = coroutine.wrap(table.where) co({ 1 }, coroutine.yield)", "a coroutine that is suspended inside table.where, at co"],
  ["package.preload.m = coroutine.yield co = coroutine.wrap(require) co('m')", "a coroutine that is suspended inside require, at co"],
  ["id = debug.upvalueid(function() return id end, 1)", "a userdata that belongs to the system, at id"],
  ["co = coroutine.create(print) debug.sethook(co, print, 'l')", "a coroutine that has a debug hook, at co"],
])("save refuses %s", (source, message) => {
  const globals = { makeFunction: () => () => {}, makeObject: () => new URL("about:blank") };
  expect(() => saved(source, { globals, classes: [vec()] }, NodeLua)).toThrow(refusal(`cannot save ${message}`));
});

test("save and restore are for between calls", async () => {
  const bytes = saved("");
  const lua = new Lua({ globals: { inside: () => save(lua) } });
  expect(() => lua.eval("inside()")).toThrow("cannot save while a call or a job is under way");
  const waiting = lua.evalAsync("task.wait(0.001)");
  expect(() => restore(lua, bytes)).toThrow("cannot restore while a call or a job is under way");
  await waiting;
  const job = lua.compile("while true do end").start();
  job.advance(10);
  expect(() => save(lua)).toThrow("cannot save while a call or a job is under way");
  job.cancel();
  restore(lua, bytes);
  expect(() => save({})).toThrow(refusal("save needs a Lua instance or a scope"));
  expect(() => restore(lua, "bytes")).toThrow("restore takes the Uint8Array that save gave");
});

test("an instance can go back to its own save, again and again", () => {
  const lua = new Lua();
  lua.eval("count = coroutine.wrap(function() for i = 1, 9 do coroutine.yield(i) end end) count()");
  const script = lua.compile("return count() + count()");
  const bytes = save(lua);
  for (let round = 0; round < 3; round++) {
    expect(script.run()).toBe(5);
    restore(lua, bytes);
  }
});

test("the workflow example goes on in a new process", () => {
  const file = path.join(folderWith({}), "order.save");
  const step = (...answer) =>
    execFileSync(process.execPath, ["examples/embedding/workflow.js", file, ...answer]).toString();
  expect([step(), step("yes"), step("no")]).toEqual([
    "Buy the desk for 300?\n",
    "Buy the piano for 9000?\n",
    "charged 302\n",
  ]);
});

describe("a scope", () => {
  const SHARED = `big = ("x"):rep(1e5) config = { level = 1 }
    local calls = 0 function count() calls += 1 return calls end
    function wait() return coroutine.yield() + config.level end`;

  function instance() {
    const lua = new Lua();
    lua.eval(SHARED);
    return lua;
  }

  test("saves only what is its own, with its changes to what is shared", () => {
    const scope = instance().scope({ own: () => 1 });
    scope.eval("mine = config config.level = 5 count() co = coroutine.wrap(wait) co() f = own");
    const bytes = save(scope);
    expect(bytes.length).toBeLessThan(1000);
    const lua = instance();
    const later = lua.scope({ own: () => 2 });
    restore(later, bytes);
    expect(later.evalAll("return mine == config, count(), co(1), f()")).toEqual([true, 2, 6, 2]);
    expect(lua.evalAll("return config.level, count(), mine")).toEqual([1, 1, undefined]);
  });

  test("needs the shared objects that it refers to", () => {
    const scope = instance().scope();
    scope.eval("mine = config");
    expect(() => restore(new Lua().scope(), save(scope))).toThrow(
      "the instance has no shared 'config'",
    );
  });

  test("needs the same source of a shared function that it is suspended in", () => {
    const scope = instance().scope();
    scope.eval("co = coroutine.wrap(wait) co()");
    const lua = new Lua();
    lua.eval(`-- a comment\n${SHARED}`);
    expect(() => restore(lua.scope(), save(scope))).toThrow("a function whose source has changed");
  });

  test("does not reach what the host hides from the new one", () => {
    const scope = instance().scope();
    scope.eval("mine = config");
    expect(() => restore(instance().scope({ config: undefined }), save(scope))).toThrow(
      "the instance has no shared 'config'",
    );
  });

  test("is not an instance", () => {
    const lua = instance();
    expect(() => restore(lua, save(lua.scope()))).toThrow("is of a scope, not an instance");
    expect(() => restore(lua.scope(), save(lua))).toThrow("is of an instance, not a scope");
  });

  test("can be saved and restored while another has a job", () => {
    const lua = instance();
    const [busy, idle] = [lua.scope(), lua.scope()];
    const job = lua.compile("for i = 1, 1000 do count() end return count()").start({ scope: busy });
    job.advance(100);
    idle.eval("count()");
    restore(idle, save(idle));
    job.advance(1e6);
    expect([job.result, idle.eval("return count()")]).toEqual([1001, 2]);
  });
});
