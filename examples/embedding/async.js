// The script calls an asynchronous host function like any other.
import { setTimeout } from "node:timers/promises";
import { Lua } from "moonwalk-lua";

const lua = new Lua();
lua.set("price", (item) => setTimeout(5, { tea: 3.5 }[item]));
await lua.evalAsync(`print(price("tea") * 2)`);
