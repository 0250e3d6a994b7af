import { didYouMean } from "../parser/spelling.js";
import { LuaError } from "./errors.js";

// eslint-disable-next-line @typescript-eslint/no-unsafe-function-type -- it must admit a private constructor
type Class<Instance> = Function & { readonly prototype: Instance };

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

/** For `hostClass`. Nothing that is not listed here is in a script's reach. */
export interface HostClassOptions<Instance, Statics = object> {
  /** The name of the global, also shown by errors, `tostring` and `typeof`. By default, the class's. */
  name?: string | undefined;
  /** Whether scripts get `Name.new(…)`. A function is called in place of the constructor. */
  construct?: boolean | ((...args: never[]) => Instance | PromiseLike<Instance>) | undefined;
  /** Properties that scripts may read. */
  read?: readonly (keyof Instance & string)[] | undefined;
  /** Properties that scripts may read and write. */
  write?: readonly (keyof Instance & string)[] | undefined;
  methods?: readonly MethodName<Instance>[] | undefined;
  /** Functions and read-only properties of the class itself. */
  statics?: readonly Exclude<keyof Statics & string, "prototype">[] | undefined;
  operators?: HostOperators<Instance> | undefined;
}

// prettier-ignore
const OPERATORS = [
  "add", "sub", "mul", "div", "idiv", "mod", "pow", "band", "bor", "bxor", "shl", "shr", "lt", "le", "concat", "eq",
  "unm", "bnot", "len", "tostring", "call", "index", "newindex", "pairs", "iter", "close", "gc",
];
const LISTS = ["read", "write", "methods", "statics"] as const;
const OPTIONS = ["name", "construct", ...LISTS, "operators"];

type Callable = (...args: unknown[]) => unknown;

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
    readonly construct: Callable | undefined,
    /** @internal */
    readonly lists: Record<(typeof LISTS)[number], readonly string[]>,
    /** @internal */
    readonly operators: Readonly<Record<string, Callable | undefined>>,
  ) {}
}

function refuseUnknown(what: string, given: object, known: string[]): void {
  for (const name of Object.keys(given)) {
    if (known.includes(name)) continue;
    const advice = didYouMean(name.replace(/^__/, "_"), known) ?? `use ${known.join(", ")}`;
    throw new LuaError(`hostClass has no ${what} '${name}'; ${advice}`);
  }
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
  const { name = type.name, construct, operators = {} } = options;
  if (typeof name !== "string" || name === "") throw new LuaError("hostClass needs a 'name'");
  if (!["undefined", "boolean", "function"].includes(typeof construct))
    throw new LuaError(`'construct' of ${name} must be true, false or a function`);
  if (Object(operators) !== operators)
    throw new LuaError(`'operators' of ${name} must be an object of functions`);
  refuseUnknown("option", options, OPTIONS);
  refuseUnknown("operator", operators, OPERATORS);
  for (const [event, operator] of Object.entries(operators))
    if (operator !== undefined && typeof operator !== "function")
      throw new LuaError(`the operator '${event}' of ${name} must be a function`);
  const listed = (list: (typeof LISTS)[number]): string[] => {
    const names: unknown = options[list] ?? [];
    if (Array.isArray(names) && names.every((member) => typeof member === "string"))
      return [...names];
    throw new LuaError(`'${list}' of ${name} must be a list of names`);
  };
  const create = (...args: unknown[]) => Reflect.construct(type, args);
  return new ClassDescription(
    type,
    name,
    typeof construct === "function" ? (construct as Callable) : construct ? create : undefined,
    {
      read: listed("read"),
      write: listed("write"),
      methods: listed("methods"),
      statics: listed("statics"),
    },
    { ...operators } as ClassDescription["operators"],
  );
}
