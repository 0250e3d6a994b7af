/** Checking the arguments of a request. */

/** Why a request cannot be met. It becomes an error response. */
export class Refusal extends Error {}

export type Arguments = Readonly<Record<string, unknown>>;

export const isRecord = (value: unknown): value is Arguments =>
  typeof value === "object" && value !== null && !Array.isArray(value);

function checker<Type>(expected: string, test: (value: unknown) => boolean) {
  /** A `fallback` makes the argument optional. */
  return (args: Arguments, name: string, fallback?: Type): Type => {
    const value = args[name] ?? fallback;
    if (test(value)) return value as Type;
    throw new Refusal(`'${name}' must be ${expected}`);
  };
}

const isText = (value: unknown) => typeof value === "string";
const listOf = (test: (value: unknown) => boolean) => (value: unknown) =>
  Array.isArray(value) && value.every(test);

export const text = checker<string>("a string", isText);
export const flag = checker<boolean>("true or false", (value) => typeof value === "boolean");
export const count = checker<number>(
  "a whole number that is not negative",
  (value) => Number.isSafeInteger(value) && (value as number) >= 0,
);
export const record = checker<Arguments>("an object", isRecord);
export const texts = checker<string[]>("a list of strings", listOf(isText));
export const records = checker<Arguments[]>("a list of objects", listOf(isRecord));
