// A game loop. Each entity has a scope for its state, and a job that gets a share of each frame.
import { setImmediate } from "node:timers/promises";
import { hostClass, hostFunction, Lua } from "moonwalk-lua";

class Vec {
  constructor(x, y) {
    Object.assign(this, { x, y });
  }

  get length() {
    return Math.hypot(this.x, this.y);
  }
}

const vec = hostClass(Vec, {
  construct: { params: { x: "number", y: "number" } },
  read: ["x", "y", "length"],
  operators: {
    mul: hostFunction({ params: { v: Vec, by: "number" } }, (v, by) => new Vec(v.x * by, v.y * by)),
    tostring: (v) => `(${v.x}, ${v.y})`,
  },
});

let frame = 0;
const lua = new Lua({
  classes: [vec],
  globals: { nextFrame: () => Promise.resolve() },
  limits: { memoryBytes: 8e6 },
});

function spawn(name, script, position) {
  const stdout = (text) => process.stdout.write(`frame ${frame}: ${name} ${text}`);
  const scope = lua.scope({ position }, { stdout });
  return { name, scope, job: script.start({ scope }) };
}

/** The entities keep their state, and start again with the new code. */
function reload(entities, script) {
  for (const entity of entities) {
    entity.job.cancel();
    entity.job = script.start({ scope: entity.scope });
  }
}

const chase = `
  while position.length > 2 do
    position *= 0.5
    nextFrame()
  end
  print("bites at " .. tostring(position))`;
const flee = "position *= 10 print('flees to ' .. tostring(position))";

const bat = lua.compile(chase, { name: "bat" });
const bats = [spawn("Flit", bat, new Vec(4, 4)), spawn("Flap", bat, new Vec(-32, 16))];
// It never waits, and still cannot hold the game up.
const statue = spawn("Statue", lua.compile("while true do end"));

while (!bats.every(({ job }) => job.done)) {
  if (++frame === 4) reload(bats, lua.compile(flee, { name: "bat" }));
  for (const { job } of [...bats, statue]) job.advance(1000);
  await setImmediate();
}
statue.job.cancel();
console.log(`game over after ${frame} frames`);
