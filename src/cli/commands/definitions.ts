import { Lua, type DialectName } from "../../node/index.js";
import { definitions } from "../../tools/index.js";
import { write } from "../output.js";

export function printDefinitions({ dialect }: { dialect?: DialectName }): number {
  write(1, definitions(new Lua({ dialect })));
  return 0;
}
