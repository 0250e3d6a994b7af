import type { Value } from "../runtime/values.js";

/** What has crossed the boundary without being copied, so that it is the same when it crosses again. */
export class Identities {
  /** The Lua value for each host function, host object and handle. */
  readonly inLua = new WeakMap<object, Value>();
  /** The host's own function or object for each Lua value that stands for one. */
  readonly inHost = new WeakMap<object, object>();
  /** While a result from an exposed object is being converted: that object, and its Lua value. */
  receiver: { object: object; value: Value } | undefined = undefined;
}
