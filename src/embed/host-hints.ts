/** Advice for the mistakes of the app that embeds Lua. */
import { Scene } from "../hints/scene.js";
import type { Failure } from "../interpreter/model/failure.js";
import { isFrame } from "../interpreter/model/frame.js";
import { Table } from "../runtime/table.js";
import { declaredOf } from "./declarations.js";
import type { Identities } from "./identities.js";
import { HostValue } from "./keeping.js";
import { isError } from "./kinds.js";

const WAYS_TO_SHARE = "expose(object, members), or list its class with hostClass";

/** In bytes. */
export function hostHint(failure: Failure, identities: Identities | undefined): string | undefined {
  const { activation, site, cause, value: message } = failure;
  if (identities === undefined || activation === undefined) return undefined;
  if (!isFrame(activation)) {
    const callee = identities.inHost.get(activation.callee);
    const isTypeError = isError(cause) && cause.name === "TypeError";
    return isTypeError && typeof callee === "function" && usesThis(callee)
      ? `the host's function uses 'this', but its object was copied to a table; pass it with ${WAYS_TO_SHARE}`
      : undefined;
  }
  if (typeof message !== "string") return undefined;
  const scene = new Scene(activation, site);
  const [operand] = scene.operands();
  const [value] = (operand && scene.peek(operand)) ?? [];
  const mayBeOpaque = value === undefined || (value instanceof HostValue && !value.metatable);
  if (mayBeOpaque && /attempt to index (a )?userdata/.test(message))
    return `this object of the host's has no members in Lua; pass it with ${WAYS_TO_SHARE}`;

  for (const node of [site.syntax, ...scene.operands()]) {
    const [table] = (node && "object" in node && scene.peek(node.object)) || [];
    const name = table instanceof Table && identities.emptied.get(table);
    if (name)
      return `'${name}' was copied to an empty table; pass { name: ${name}.name } for each member, or use expose`;
  }
  return undefined;
}

const usesThis = (callee: object) =>
  /\bthis\b/.test(Function.prototype.toString.call(declaredOf(callee)?.body ?? callee));
