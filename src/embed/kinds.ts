/** Type tests that also work on objects from another JavaScript realm, such as a test runner's. */

function isPlainObject(value: object): boolean {
  const prototype: object | null = Object.getPrototypeOf(value);
  if (prototype === Object.prototype || prototype === null) return true;
  return Object.getPrototypeOf(prototype) === null && prototype.constructor?.name === "Object";
}

/** A brand check: a built-in method throws unless `value` is a real instance, from any realm. */
function accepts(
  method: (this: never, key: unknown) => unknown,
  tag: string,
  value: object,
): boolean {
  if ((value as Map<unknown, unknown>)[Symbol.toStringTag] !== tag) return false;
  try {
    method.call(value as never, undefined);
    return true;
  } catch {
    return false;
  }
}

export const isMap = (value: object): value is Map<unknown, unknown> =>
  value instanceof Map || accepts(Map.prototype.has, "Map", value);

export const isSet = (value: object): value is Set<unknown> =>
  value instanceof Set || accepts(Set.prototype.has, "Set", value);

export const isBytes = (value: unknown): value is Uint8Array =>
  ArrayBuffer.isView(value) && (value as Uint8Array)[Symbol.toStringTag] === "Uint8Array";

/** Whether the object is converted to a table. */
export function isContainer(value: object): boolean {
  return Array.isArray(value) || isPlainObject(value) || isMap(value) || isSet(value);
}

export function isError(value: unknown): value is Error {
  return value instanceof Error || Object.prototype.toString.call(value) === "[object Error]";
}

export function isPromise(value: unknown): value is PromiseLike<unknown> {
  return (
    typeof value === "object" && typeof (value as PromiseLike<unknown> | null)?.then === "function"
  );
}
