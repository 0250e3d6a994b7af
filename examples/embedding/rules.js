// A rules engine: one compiled script, and an `env` for each request.
import { Lua } from "moonwalk-lua";

const lua = new Lua({ limits: { steps: 10_000 } });
const discount = lua.compile(
  `return if table.find(user.roles, "member") and total > 100 then 10 else 0`,
);

for (const total of [250, 40])
  console.log(discount.run({ env: { user: { roles: ["member"] }, total } }));
