import {
  declared,
  declaredTypeOf,
  isRecord,
  refuseUnknown,
  signatureOf,
  type Class,
  type DeclaredType,
  type FunctionDeclaration,
  type HostFunction,
  type HostType,
  type Signature,
} from "./declarations.js";
import { LuaError } from "./errors.js";

type MethodName<Target> = {
  [Name in keyof Target & string]: NonNullable<Target[Name]> extends (...args: never) => unknown
    ? Name
    : never;
}[keyof Target & string];

/**
 * Either operand may be any value. Each is typed as both an instance and a number, so that the usual
 * operators need no annotation.
 */
type Arithmetic<Instance> = (a: Instance & number, b: Instance & number) => unknown;

/** Declared as a method, whose parameters are bivariant, so operands may be narrower than `unknown`. */
type WithOperands<Instance> = {
  operator(value: Instance, ...operands: unknown[]): unknown;
}["operator"];

/** Metamethods, by their names without the underscores. */
export interface HostOperators<Instance> {
  add?: Arithmetic<Instance> | undefined;
  sub?: Arithmetic<Instance> | undefined;
  mul?: Arithmetic<Instance> | undefined;
  div?: Arithmetic<Instance> | undefined;
  idiv?: Arithmetic<Instance> | undefined;
  mod?: Arithmetic<Instance> | undefined;
  pow?: Arithmetic<Instance> | undefined;
  band?: Arithmetic<Instance> | undefined;
  bor?: Arithmetic<Instance> | undefined;
  bxor?: Arithmetic<Instance> | undefined;
  shl?: Arithmetic<Instance> | undefined;
  shr?: Arithmetic<Instance> | undefined;
  lt?: Arithmetic<Instance> | undefined;
  le?: Arithmetic<Instance> | undefined;
  concat?: ((a: Instance & string, b: Instance & string) => unknown) | undefined;
  /** Called only when both operands are instances of the class. */
  eq?: ((a: Instance, b: Instance) => unknown) | undefined;
  unm?: ((value: Instance) => unknown) | undefined;
  bnot?: ((value: Instance) => unknown) | undefined;
  len?: ((value: Instance) => unknown) | undefined;
  tostring?: ((value: Instance) => string | PromiseLike<string>) | undefined;
  call?: WithOperands<Instance> | undefined;
  /** For the keys that are not listed as members. */
  index?: WithOperands<Instance> | undefined;
  newindex?: WithOperands<Instance> | undefined;
  /** Gives the `[key, value]` pairs. It serves `for … in value` too, unless there is an `iter`. */
  pairs?: ((value: Instance) => Iterable<readonly unknown[]>) | undefined;
  iter?: ((value: Instance) => Iterable<readonly unknown[]>) | undefined;
  close?: WithOperands<Instance> | undefined;
  gc?: ((value: Instance) => unknown) | undefined;
}

/** Members, as a list of their names or with a declaration for each. */
type Listing<Name extends string, Declaration> =
  | readonly Name[]
  // A list with a wrong name must not pass for the object, as it would by having `toString`.
  | ({ readonly [Each in Name]?: Declaration } & { [Symbol.iterator]?: never });

/** For `hostClass`. Nothing that is not listed here is in a script's reach. */
export interface HostClassOptions<Instance, Statics = object> {
  /** The name of the global, also shown by errors, `tostring` and `typeof`. By default, the class's. */
  name?: string | undefined;
  /** For `definitions` only. */
  description?: string | undefined;
  /** Whether scripts get `Name.new(…)`, or its declaration. A function is called in place of the constructor. */
  construct?:
    | boolean
    | FunctionDeclaration
    | ((...args: never[]) => Instance | PromiseLike<Instance>)
    | undefined;
  /** Properties that scripts may read. Their types are for `definitions` only. */
  read?: Listing<keyof Instance & string, HostType> | undefined;
  /** Properties that scripts may read and write. What is written is checked against a type. */
  write?: Listing<keyof Instance & string, HostType> | undefined;
  methods?: Listing<MethodName<Instance>, FunctionDeclaration> | undefined;
  /** Functions and read-only properties of the class itself. */
  statics?:
    | Listing<Exclude<keyof Statics & string, "prototype">, FunctionDeclaration | HostType>
    | undefined;
  operators?: HostOperators<Instance> | undefined;
  /** For snapshots: gives an instance as plain data. */
  save?: ((instance: Instance) => unknown) | undefined;
  /** Makes an instance from what `save` gave. The data may have been forged. */
  restore?(this: void, data: unknown): Instance;
}

// prettier-ignore
const OPERATORS = [
  "add", "sub", "mul", "div", "idiv", "mod", "pow", "band", "bor", "bxor", "shl", "shr", "lt", "le", "concat", "eq",
  "unm", "bnot", "len", "tostring", "call", "index", "newindex", "pairs", "iter", "close", "gc",
];
const LISTS = ["read", "write", "methods", "statics"] as const;
const OPTIONS = ["name", "description", "construct", ...LISTS, "operators", "save", "restore"];

/** By name. A member that was only listed has no declaration. */
export type MemberList = ReadonlyMap<string, Signature | DeclaredType | undefined>;

/** Made by `hostClass`. It may be given to any number of instances of `Lua`. */
export type HostClass = ClassDescription;

/** The package exports only this class's type, as `HostClass`. */
export class ClassDescription {
  /** Stops a bare class, which also has a `name`, from type-checking as a `HostClass`. */
  declare private readonly brand: never;

  /** @internal */
  constructor(
    /** @internal */
    readonly type: Class<object>,
    /** The class's name in Lua. */
    readonly name: string,
    /** @internal */
    readonly construct: HostFunction | undefined,
    /** @internal */
    readonly lists: Record<(typeof LISTS)[number], MemberList>,
    /** @internal */
    readonly operators: Readonly<Record<string, HostFunction | undefined>>,
    /** @internal */ readonly description: string | undefined,
    /** @internal */ readonly saving: Pick<HostClassOptions<object>, "save" | "restore">,
  ) {}
}

function membersIn(
  list: (typeof LISTS)[number],
  given: unknown = [],
  className: string,
): MemberList {
  if (Array.isArray(given) && given.every((member) => typeof member === "string"))
    return new Map(given.map((member) => [member, undefined]));
  if (typeof given !== "object" || Array.isArray(given)) {
    const example =
      list === "methods" ? '{ scale: { params: { by: "number" } } }' : '{ x: "number" }';
    throw new LuaError(
      `'${list}' of ${className} must be a list of names, or an object such as ${example}`,
    );
  }
  const declare = (name: string, declaration: unknown) =>
    list === "methods" || (list === "statics" && isRecord(declaration))
      ? signatureOf(declaration as FunctionDeclaration, `${className}.${name}`)
      : declaredTypeOf(declaration, `${className}.${name}`);
  return new Map(Object.entries(given ?? {}).map(([name, each]) => [name, declare(name, each)]));
}

/** For the option `classes`: gives every instance of a class, or of a subclass, these members in Lua. */
export function hostClass<Type extends Class<object>>(
  type: Type,
  options: HostClassOptions<Type["prototype"], Type> = {},
): HostClass {
  if (
    typeof type !== "function" ||
    Object(type.prototype) !== type.prototype ||
    Object(options) !== options
  )
    throw new LuaError("hostClass takes a class and its options");
  const { name = type.name, description, construct, operators = {}, save, restore } = options;
  if (typeof name !== "string" || name === "") throw new LuaError("hostClass needs a 'name'");
  if (!["undefined", "boolean", "function"].includes(typeof construct) && !isRecord(construct))
    throw new LuaError(`'construct' of ${name} must be true, false, a function or { params }`);
  if (description !== undefined && typeof description !== "string")
    throw new LuaError(`'description' of ${name} must be a string`);
  if (Object(operators) !== operators)
    throw new LuaError(`'operators' of ${name} must be an object of functions`);
  if (
    (save ?? restore) !== undefined &&
    !(typeof save === "function" && typeof restore === "function")
  )
    throw new LuaError(`'save' and 'restore' of ${name} must both be functions`);
  refuseUnknown("hostClass", "option", options, OPTIONS);
  refuseUnknown("hostClass", "operator", operators, OPERATORS);
  for (const [event, operator] of Object.entries(operators))
    if (operator !== undefined && typeof operator !== "function")
      throw new LuaError(`the operator '${event}' of ${name} must be a function`);
  const create = (...args: unknown[]) => Reflect.construct(type, args);
  const maker = isRecord(construct)
    ? declared(signatureOf(construct, `${name}.new`), create)
    : construct === true
      ? create
      : construct || undefined;
  const lists = Object.fromEntries(
    LISTS.map((list) => [list, membersIn(list, options[list], name)]),
  );
  return new ClassDescription(
    type,
    name,
    maker as HostFunction | undefined,
    lists as ClassDescription["lists"],
    { ...operators } as ClassDescription["operators"],
    description,
    { save, restore },
  );
}
