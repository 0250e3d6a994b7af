// A workflow that waits for approval with no process running. Between its steps it is a file.
//
//   node workflow.js order.save          starts an order, which stops at its first question
//   node workflow.js order.save yes      answers, and goes on to the next question or to the end
import fs from "node:fs";
import { Lua } from "moonwalk-lua";
import { restore, save } from "moonwalk-lua/snapshot";

const ORDER = `
  local ask = coroutine.yield
  workflow = coroutine.wrap(function(basket)
    local total = 0
    for _, item in basket do
      if item.price < 100 or ask(\`Buy the {item.name} for {item.price}?\`) == "yes" then
        total += item.price
      end
    end
    shop.charge(total)
  end)`;

const [file, answer] = process.argv.slice(2);
const lua = new Lua({
  globals: { shop: { charge: (total) => console.log(`charged ${total}`) } },
  limits: { steps: 1e6, memoryBytes: 8e6 },
});

function start() {
  lua.eval(ORDER, { name: "order" });
  return lua.get("workflow")([
    { name: "pen", price: 2 },
    { name: "desk", price: 300 },
    { name: "piano", price: 9000 },
  ]);
}

function goOn() {
  restore(lua, fs.readFileSync(file));
  return lua.get("workflow")(answer);
}

const question = answer === undefined ? start() : goOn();
if (question === undefined) {
  fs.rmSync(file);
} else {
  // By way of another name, so that a crash cannot leave half a file.
  fs.writeFileSync(`${file}.new`, save(lua));
  fs.renameSync(`${file}.new`, file);
  console.log(question);
}
