/** Declaring the parameters of a host function, so that what a script passes is checked. */
import { didYouMean, nearest } from "../parser/spelling.js";
import { LuaError } from "./errors.js";
import type { LuaFunction } from "./values.js";

/** What a host function gets for each name of a type. */
interface NamedTypes {
  boolean: boolean;
  number: number;
  integer: number;
  string: string;
  table: object;
  function: LuaFunction;
  any: unknown;
}

export type TypeName = keyof NamedTypes;

/** The part of https://standardschema.dev that is used here. Zod, Valibot and ArkType have it. */
export interface StandardSchema<Output = unknown> {
  readonly "~standard": {
    readonly validate: (value: unknown) => Verdict<Output> | Promise<Verdict<Output>>;
    readonly types?: { readonly output: Output } | undefined;
  };
}

export type Verdict<Output = unknown> =
  { readonly value: Output; readonly issues?: undefined } | { readonly issues: readonly Issue[] };

export interface Issue {
  readonly message: string;
  readonly path?: readonly (PropertyKey | { readonly key: PropertyKey })[] | undefined;
}

// eslint-disable-next-line @typescript-eslint/no-unsafe-function-type -- it must admit a private constructor
export type Class<Instance> = Function & { readonly prototype: Instance };

/** A type in a declaration: a name, the same with `?` to allow nil, a listed class, or a schema. */
export type HostType = TypeName | `${TypeName}?` | Class<object> | StandardSchema;

export type Params = { readonly [name: string]: HostType };

/** For `hostFunction`, and for a constructor or a method in `hostClass`. */
export interface FunctionDeclaration<Declared extends Params = Params> {
  /** In order. The key `"..."` types any further arguments, which are otherwise dropped. */
  params?: Declared | undefined;
  /** For `definitions` and `check` only. An array means several results. */
  returns?: HostType | readonly HostType[] | undefined;
  /** For `definitions` only. */
  description?: string | undefined;
}

type ValueOf<Type> = Type extends StandardSchema
  ? NonNullable<Type["~standard"]["types"]>["output"]
  : Type extends `${infer Name extends TypeName}?`
    ? NamedTypes[Name] | undefined
    : Type extends TypeName
      ? NamedTypes[Type]
      : Type extends Class<infer Instance>
        ? Instance
        : never;

/**
 * A union of keys has no order. But inference goes through the properties in order, and makes an
 * intersection of these functions. That is a list of overloads, of which `infer` takes the last.
 */
type LastKey<Record> = { [Key in keyof Record]: (each: () => Key) => void } extends {
  [Key in keyof Record]: (each: infer Overloads) => void;
}
  ? Overloads extends () => infer Last
    ? Last & keyof Record
    : never
  : never;

/** The arguments that a function with these parameters gets. */
export type ArgumentsOf<Declared, Later extends unknown[] = []> = [keyof Declared] extends [never]
  ? Later
  : string extends keyof Declared
    ? unknown[]
    : ArgumentsOf<
        { [Key in keyof Declared as Exclude<Key, LastKey<Declared>>]: Declared[Key] },
        LastKey<Declared> extends "..."
          ? ValueOf<Declared[LastKey<Declared>]>[]
          : undefined extends ValueOf<Declared[LastKey<Declared>]>
            ? [] extends Later
              ? [ValueOf<Declared[LastKey<Declared>]>?, ...Later]
              : [ValueOf<Declared[LastKey<Declared>]>, ...Later]
            : [ValueOf<Declared[LastKey<Declared>]>, ...Later]
      >;

/** A declared type, taken apart. */
export type DeclaredType =
  | { kind: TypeName; isOptional: boolean }
  | { kind: "class"; isOptional: false; type: Class<object> }
  | { kind: "schema"; isOptional: false; schema: StandardSchema };

export type Parameter = DeclaredType & { name: string };

/** A declaration that has been checked. */
export class Signature {
  readonly hasSchema: boolean;

  constructor(
    readonly params: Parameter[],
    readonly rest?: Parameter,
    readonly returns?: DeclaredType[],
    readonly description?: string,
  ) {
    this.hasSchema = [...params, rest].some((param) => param?.kind === "schema");
  }
}

const TYPE_NAMES = ["boolean", "number", "integer", "string", "table", "function", "any"];

/** What other libraries, and JavaScript's own classes, call them. */
// prettier-ignore
const SYNONYMS = new Map<unknown, string>([
  ["object", "table"], ["array", "table"], ["int", "integer"], ["float", "number"], ["bool", "boolean"],
  ["unknown", "any"], [String, "string"], [Number, "number"], [Boolean, "boolean"], [Object, "table"],
  [Array, "table"], [Function, "function"], [BigInt, "integer"],
]);

const isSchema = (type: unknown): type is StandardSchema =>
  typeof (type as StandardSchema | undefined)?.["~standard"]?.validate === "function";

/** @param subject what has the type, for a message */
export function declaredTypeOf(type: unknown, subject: string): DeclaredType {
  if (isSchema(type)) return { kind: "schema", isOptional: false, schema: type };
  const name = typeof type === "string" ? type.replace(/\?$/, "") : "";
  if (TYPE_NAMES.includes(name)) return { kind: name as TypeName, isOptional: name !== type };
  const meant = SYNONYMS.get(name || type) ?? nearest(name, TYPE_NAMES);
  if (meant === undefined && typeof type === "function" && type.prototype)
    return { kind: "class", isOptional: false, type };
  const names = TYPE_NAMES.map((each) => `"${each}"`).join(", ");
  const advice = meant
    ? `"${meant}"`
    : `${names}, one of those with "?", a class, or a Standard Schema`;
  throw new LuaError(`${subject} has no valid type; write ${advice}`);
}

export function refuseUnknown(subject: string, what: string, given: object, known: string[]): void {
  for (const name of Object.keys(given)) {
    if (known.includes(name)) continue;
    const advice = didYouMean(name.replace(/^__/, "_"), known) ?? `use ${known.join(", ")}`;
    throw new LuaError(`${subject} has no ${what} '${name}'; ${advice}`);
  }
}

export const isRecord = (value: unknown): value is FunctionDeclaration =>
  typeof value === "object" && value !== null && !Array.isArray(value) && !isSchema(value);

/** @param subject what is declared, for a message */
export function signatureOf(declaration: FunctionDeclaration, subject: string): Signature {
  if (!isRecord(declaration))
    throw new LuaError(`${subject} needs a declaration such as { params: { name: "string" } }`);
  refuseUnknown(`the declaration of ${subject}`, "option", declaration, [
    "params",
    "returns",
    "description",
  ]);
  const { params = {}, returns, description } = declaration as FunctionDeclaration;
  if (!isRecord(params))
    throw new LuaError(`'params' of ${subject} must be an object such as { name: "string" }`);
  if (description !== undefined && typeof description !== "string")
    throw new LuaError(`'description' of ${subject} must be a string`);
  const all = Object.entries(params).map(([name, type], index, { length }) => {
    // JavaScript would put a key such as "1" first.
    if (name === "..." ? index < length - 1 : !/^[A-Za-z_]\w*$/.test(name))
      throw new LuaError(
        `the parameter '${name}' of ${subject} must be a Lua name, or "..." at the end`,
      );
    return { ...declaredTypeOf(type, `the parameter '${name}' of ${subject}`), name };
  });
  const rest = all.at(-1)?.name === "..." ? all.pop() : undefined;
  const results = returns === undefined ? undefined : [returns].flat();
  const resultOf = (type: unknown) => declaredTypeOf(type, `the result of ${subject}`);
  return new Signature(all, rest, results?.map(resultOf), description);
}

export type HostFunction = (...args: unknown[]) => unknown;

const DECLARED = Symbol("declared");

/** What `hostFunction` leaves on the function that it makes. */
export class Declared {
  constructor(
    readonly signature: Signature,
    readonly body: HostFunction,
  ) {}
}

export function declaredOf(callee: unknown): Declared | undefined {
  const declared = (callee as { [DECLARED]?: unknown } | undefined)?.[DECLARED];
  // A mock may have every property.
  return declared !== undefined && declared instanceof Declared ? declared : undefined;
}

/** Gives a function like `body`. When Lua calls it, its arguments are checked against the declaration. */
// eslint-disable-next-line @typescript-eslint/no-empty-object-type -- no parameters
export function hostFunction<Result, const Types extends Params = {}>(
  declaration: FunctionDeclaration<Types>,
  body: (...args: ArgumentsOf<Types>) => Result,
): (...args: ArgumentsOf<Types>) => Result {
  if (typeof body !== "function")
    throw new LuaError("hostFunction takes a declaration, and then the function");
  const signature = signatureOf(declaration, body.name ? `'${body.name}'` : "a host function");
  return declared(signature, body as HostFunction) as typeof body;
}

export function declared(signature: Signature, body: HostFunction): HostFunction {
  function callee(this: unknown, ...args: unknown[]): unknown {
    return body.apply(this, args);
  }
  return Object.defineProperties(callee, {
    name: { value: body.name },
    [DECLARED]: { value: new Declared(signature, body) },
  });
}
