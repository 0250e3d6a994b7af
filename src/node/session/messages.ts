import { originOf } from "../../embed/errors.js";
import { Failure } from "../../interpreter/model/failure.js";
import { Fault } from "../../runtime/fault.js";
import { fromText } from "../../runtime/strings.js";

/**
 * An error's message in bytes, so that one in a legacy code page comes out as it went in. Undefined if the
 * dialect's own command shows nothing for it.
 */
export function messageOf(error: unknown): string | undefined {
  const origin = originOf(error);
  if (origin instanceof Failure) {
    if (typeof origin.value === "string") return origin.value;
    if (origin.value === undefined && origin.site.machine.dialect.wording.hidesNilError)
      return undefined;
  }
  if (error instanceof Fault) return error.message;
  return fromText(error instanceof Error ? error.message : String(error));
}
