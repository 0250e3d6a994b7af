// npm run bench [-- programs | real | tools | snapshots | targets | scaling | sandbox | prices]. Prints Markdown. Needs lua5.4, and Linux for memory.
import { fileURLToPath } from "node:url";
import { prices } from "./sections/prices.js";
import { programs } from "./sections/programs.js";
import { real } from "./sections/real.js";
import { sandbox } from "./sections/sandbox.js";
import { scaling } from "./sections/scaling.js";
import { snapshots } from "./sections/snapshots.js";
import { targets } from "./sections/targets.js";
import { tools } from "./sections/tools.js";

process.chdir(fileURLToPath(new URL(".", import.meta.url)));
// Node reads these before it starts, which would hide the cost of starting Moonwalk.
delete process.env.NODE_EXTRA_CA_CERTS;

const sections = { programs, real, tools, snapshots, targets, scaling, sandbox, prices };
const chosen = process.argv.slice(2);
for (const name of chosen.length > 0 ? chosen : Object.keys(sections)) {
  if (!Object.hasOwn(sections, name)) {
    console.error(`no section '${name}'; choose from ${Object.keys(sections).join(", ")}`);
    process.exit(1);
  }
  await sections[name]();
}
