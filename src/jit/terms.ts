/**
 * - `integer`: a plain integer, in a dialect that has them.
 * - `float`: a float as a bare double. It must be boxed to be a Lua value.
 * - `wide`: an integer as two 32-bit halves, also unboxed. `name` is the low half.
 * - `number`: any number, in a dialect without integers.
 */
export type Type = "integer" | "float" | "wide" | "number" | "boolean" | "any";

export interface Term {
  /** The name of a variable or of a constant, so it can be used any number of times. */
  readonly name: string;
  readonly type: Type;
  /** Set if the term is a local's own variable. */
  readonly slot?: number;
  /** Set for a constant. */
  readonly known?: { readonly value: unknown };
}

export const NIL_TERM: Term = { name: "undefined", type: "any", known: { value: undefined } };

/** The variable that has the high half of a wide term. */
export const highOf = (name: string) => `${name}h`;

export const isUnboxed = (type: Type) => type === "float" || type === "wide";

export function isNumeric({ type }: Term): boolean {
  return type === "integer" || type === "float" || type === "number";
}

/** A condition that holds if the term is neither nil nor false. */
export function truthOf(term: Term): string {
  if (term.type === "boolean") return term.name;
  return isNumeric(term) ? "true" : `(${term.name} !== undefined && ${term.name} !== false)`;
}
