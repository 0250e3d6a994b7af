import { openBase } from "../base.js";
import { COROUTINE } from "../coroutine.js";
import { inTurn, moduleOf, type Libraries } from "../library.js";
import { INTEGER_MATH, MATH } from "../math/math.js";
import { OS } from "../os/os.js";
import { LUA54_CONVENTION } from "../package/convention.js";
import { openPackage, requiring } from "../package/package.js";
import { openString } from "../string/string.js";
import { TABLE } from "../table/table.js";
import { UTF8 } from "../utf8.js";

export const LUA54_LIBRARIES: Libraries = {
  base: openBase,
  package: inTurn(openPackage, requiring(LUA54_CONVENTION)),
  coroutine: moduleOf("coroutine", COROUTINE),
  table: moduleOf("table", TABLE),
  string: openString,
  math: moduleOf("math", MATH, INTEGER_MATH),
  utf8: moduleOf("utf8", UTF8),
  os: moduleOf("os", OS),
};
