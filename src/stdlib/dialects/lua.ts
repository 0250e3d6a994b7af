import { className } from "../../runtime/values.js";
import { BIT32 } from "../bit32.js";
import { extended, globalsOf, inTurn, members, moduleOf } from "../library.js";
import { MATH_EXTENSIONS } from "../math/extensions.js";
import { BUILTIN_MODULES } from "../modules/modules.js";
import { withQuickPath } from "../native.js";
import { LUA54_CONVENTION, requestBySegments, type Convention } from "../package/convention.js";
import { requiring } from "../package/package.js";
import { split } from "../string/split.js";
import { TABLE_EXTENSIONS } from "../table/extensions.js";
import { PREDICATES } from "../table/predicates.js";
import { TABLE } from "../table/table.js";
import { TASK } from "../task/task.js";
import { LUA54_LIBRARIES } from "./lua54.js";

export const LUA_CONVENTION: Convention = {
  ...LUA54_CONVENTION,
  request: requestBySegments,
  builtins: BUILTIN_MODULES,
  tracksFiles: true,
};

const TYPEOF = withQuickPath(
  (value, _b, _c, count) => (count > 0 ? className(value) : undefined),
  (call) => className(call.any(1)),
);

export const LUA_LIBRARIES = extended(LUA54_LIBRARIES, {
  base: globalsOf({ typeof: TYPEOF }),
  package: requiring(LUA_CONVENTION),
  table: inTurn(
    moduleOf("table", TABLE_EXTENSIONS, PREDICATES),
    globalsOf({ unpack: TABLE.unpack }),
  ),
  string: moduleOf("string", members({ split })),
  math: moduleOf("math", MATH_EXTENSIONS),
  bit32: moduleOf("bit32", BIT32),
  task: moduleOf("task", TASK),
});
