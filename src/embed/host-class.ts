/** Describing a JavaScript class to Lua. */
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
 * Lua passes whatever the script wrote, on either side. So that the usual cases need no annotation, an
 * operand is typed as usable both for an instance and for a number.
 */
type Arithmetic<Instance> = (a: Instance & number, b: Instance & number) => unknown;

/** Metamethods, by their names without the underscores. */
export interface HostOperators<Instance> {
  add?: Arithmetic<Instance>;
  sub?: Arithmetic<Instance>;
  mul?: Arithmetic<Instance>;
  div?: Arithmetic<Instance>;
  idiv?: Arithmetic<Instance>;
  mod?: Arithmetic<Instance>;
  pow?: Arithmetic<Instance>;
  band?: Arithmetic<Instance>;
  bor?: Arithmetic<Instance>;
  bxor?: Arithmetic<Instance>;
  shl?: Arithmetic<Instance>;
  shr?: Arithmetic<Instance>;
  lt?: Arithmetic<Instance>;
  le?: Arithmetic<Instance>;
  concat?: (a: Instance & string, b: Instance & string) => unknown;
  /** Asked only when both are instances of the class. */
  eq?: (a: Instance, b: Instance) => unknown;
  unm?: (value: Instance) => unknown;
  bnot?: (value: Instance) => unknown;
  len?: (value: Instance) => unknown;
  tostring?: (value: Instance) => string | PromiseLike<string>;
  call?(value: Instance, ...args: unknown[]): unknown;
  /** For the keys that are not listed as members. */
  index?(value: Instance, key: unknown): unknown;
  newindex?(value: Instance, key: unknown, assigned: unknown): unknown;
  /** Gives the `[key, value]` pairs. It serves `for … in value` too, unless there is an `iter`. */
  pairs?: (value: Instance) => Iterable<readonly unknown[]>;
  iter?: (value: Instance) => Iterable<readonly unknown[]>;
  close?(value: Instance, error: unknown): unknown;
  gc?: (value: Instance) => unknown;
}

/** For `hostClass`. Nothing that is not listed here is in a script's reach. */
export interface HostClassOptions<Instance, Statics = object> {
  /** In errors, `tostring` and `typeof`, and of the global. By default, the class's own. */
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
export class HostClass {
  /** @internal */
  constructor(
    /** @internal */
    readonly type: Class<object>,
    /** As Lua shows it. */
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
  return new HostClass(
    type,
    name,
    typeof construct === "function" ? (construct as Callable) : construct ? create : undefined,
    {
      read: listed("read"),
      write: listed("write"),
      methods: listed("methods"),
      statics: listed("statics"),
    },
    { ...operators } as HostClass["operators"],
  );
}
