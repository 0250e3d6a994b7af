// Saving and restoring a list of records, beside the library's JSON. They take turns in this process.
import { Lua } from "moonwalk-lua";
import { restore, save } from "moonwalk-lua/snapshot";
import { bestOf, heading, row, times } from "./common.js";

const RECORDS = `records = {}
  for i = 1, ... do
    records[i] = { id = i, name = "item " .. i, price = i / 8, sold = i % 2 == 0, tags = { "new", i % 7 } }
  end`;

function timed(action) {
  return () => {
    const start = performance.now();
    action();
    return performance.now() - start;
  };
}

/** The milliseconds to save and restore, those to encode and decode, and the two sizes. */
function measure(count) {
  const lua = new Lua({ json: true });
  lua.eval(RECORDS, { args: [count] });
  const encode = "local text = json.encode(records)";
  const roundTrips = [
    () => restore(new Lua({ json: true }), save(lua)),
    () => lua.eval(`${encode} json.decode(text)`),
  ];
  return [
    ...bestOf(3, roundTrips.map(timed)),
    save(lua).length,
    lua.eval(`${encode} return #text`),
  ];
}

export function snapshots() {
  const [small, large] = [100_000, 1_000_000].map(measure);
  const versusJson = ([time, jsonTime, size, jsonSize]) => [time / jsonTime, size / jsonSize];
  heading("A snapshot", "Time", "Size");
  row("100,000 records ÷ JSON", ...versusJson(small).map(times));
  row("1,000,000 records ÷ JSON", ...versusJson(large).map(times));
  row("Ten times the records", times(large[0] / small[0]), times(large[2] / small[2]));
  row("The same for JSON", times(large[1] / small[1]), times(large[3] / small[3]));
}
