// A game loop. Each entity has a scope for its state, and a job that gets a share of each frame.
// Between frames, the game can be saved and loaded.
import { hostClass, hostFunction, Lua } from "moonwalk-lua";
import { restore, save } from "moonwalk-lua/snapshot";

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
  save: ({ x, y }) => [x, y],
  restore: ([x, y]) => new Vec(Number(x), Number(y)),
});

let frame = 0;
const lua = new Lua({ classes: [vec], limits: { memoryBytes: 8e6 } });
lua.eval("nextFrame = coroutine.yield");
const begin = lua.compile("brain = coroutine.create(load(...))");
const think = lua.compile("assert(coroutine.resume(brain)) return coroutine.status(brain)");

function spawn(name, globals) {
  const stdout = (text) => process.stdout.write(`frame ${frame}: ${name} ${text}`);
  return { name, scope: lua.scope(globals, { stdout }), job: undefined, isDone: false };
}

/** The entity keeps its state, and starts again with the new code. */
function program(entity, source) {
  entity.job?.cancel();
  begin.run({ scope: entity.scope, args: [source] });
  return Object.assign(entity, { job: undefined, isDone: false });
}

/** A job that has not reached `nextFrame` goes on in the next frame. */
function update(entity) {
  const job = (entity.job ??= think.start({ scope: entity.scope }));
  job.advance(1000);
  if (job.done) Object.assign(entity, { job: undefined, isDone: job.result === "dead" });
}

const saveGame = () => ({ frame, bats: bats.map(({ name, scope }) => [name, save(scope)]) });

function loadGame(saved) {
  frame = saved.frame;
  bats = saved.bats.map(([name, bytes]) => {
    const entity = spawn(name);
    restore(entity.scope, bytes);
    return entity;
  });
}

function play(frames) {
  for (; frames > 0 && !bats.every(({ isDone }) => isDone); frames--) {
    frame++;
    for (const entity of [...bats, statue]) if (!entity.isDone) update(entity);
  }
}

const chase = `
  while position.length > 2 do
    position *= 0.5
    nextFrame()
  end
  print("bites at " .. tostring(position))`;
const flee = "position *= 10 print('flees to ' .. tostring(position))";

let bats = [
  program(spawn("Flit", { position: new Vec(4, 4) }), chase),
  program(spawn("Flap", { position: new Vec(-32, 16) }), chase),
];
// It never waits, and still cannot hold the game up.
const statue = program(spawn("Statue"), "while true do end");

play(2);
const saved = saveGame();
play(1);
for (const bat of bats) program(bat, flee);
play(Infinity);

console.log("loading the save");
loadGame(saved);
play(Infinity);
statue.job.cancel();
console.log(`game over after ${frame} frames`);
