// A game loop. JavaScript has the vectors and the clock; the script has callbacks and coroutines.
import { hostClass, Lua } from "moonwalk-lua";

class Vec {
  constructor(x, y) {
    this.x = x;
    this.y = y;
  }

  get length() {
    return Math.hypot(this.x, this.y);
  }

  plus(other) {
    return new Vec(this.x + other.x, this.y + other.y);
  }

  scale(factor) {
    return new Vec(this.x * factor, this.y * factor);
  }
}

const vec = hostClass(Vec, {
  construct: true,
  read: ["x", "y", "length"],
  operators: {
    add: (a, b) => a.plus(b),
    sub: (a, b) => a.plus(b.scale(-1)),
    mul: (v, factor) => v.scale(factor),
    tostring: (v) => `(${v.x}, ${v.y})`,
  },
});

const listeners = { hit: [] };
const actors = new Set();
let frame = 0;

const lua = new Lua({
  classes: [vec],
  // Each callback and each resume gets this much, so no script can freeze the game.
  limits: { steps: 10_000 },
  globals: {
    on: (event, callback) => void listeners[event].push(callback),
    emit: (event, ...args) => listeners[event].forEach((callback) => callback(...args)),
    start: (actor) => void actors.add(actor),
    log: (text) => console.log(`frame ${frame}: ${text}`),
  },
});

lua.eval(`
  player = { position = Vec.new(0, 0), health = 2 }

  on("hit", function(name)
    player.health -= 1
    log(name .. " bites; health " .. player.health)
  end)

  local function bat(name, position, speed)
    log(name .. " appears at " .. tostring(position))
    while true do
      local way = player.position - position
      if way.length <= speed then return emit("hit", name) end
      position += way * (speed / way.length)
      coroutine.yield() -- until the next frame
    end
  end

  start(coroutine.create(function() bat("Flit", Vec.new(8, 6), 3) end))
  start(coroutine.create(function()
    for _ = 1, 2 do coroutine.yield() end
    bat("Flap", Vec.new(-4, 3), 1.5)
  end))
`);

const player = lua.ref("player");
while (player.get("health") > 0 && actors.size > 0) {
  frame++;
  for (const actor of actors) {
    actor.call();
    if (actor.status === "dead") actors.delete(actor);
  }
}
console.log(`game over after ${frame} frames`);
