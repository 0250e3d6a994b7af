import type { NativeCall } from "../interpreter/calling/native-call.js";
import type { Outcome } from "../interpreter/control/suspension.js";
import { setMetatable } from "../interpreter/model/metatables.js";
import { NativeFunction, withQuickPath } from "../interpreter/model/native-function.js";
import { rawString } from "../interpreter/operations/operations.js";
import { countAllocation } from "../runtime/allocation.js";
import { Fault } from "../runtime/fault.js";
import { pay, Price } from "../runtime/prices.js";
import { fromText, toText } from "../runtime/strings.js";
import { Table } from "../runtime/table.js";
import type { Results, Tracer, Value } from "../runtime/values.js";
import { applyTo, normalised, problemWith, withValidated } from "./arguments.js";
import type { Boundary } from "./boundary.js";
import { Signature, type Class, type DeclaredType, type HostFunction } from "./declarations.js";
import { LuaError } from "./errors.js";
import { callHost } from "./host-calls.js";
import { ClassDescription } from "./host-class.js";
import { HostValue } from "./keeping.js";
import { isError } from "./kinds.js";
import { multi } from "./values.js";

/** The memory that is counted for each host object. */
const OBJECT_BYTES = 256;

/** Lua passes these metamethods their operand twice. */
const UNARY = new Set(["unm", "bnot", "len"]);

type Members = Record<string, unknown>;

export class HostObject extends HostValue {
  declare readonly object: Members;

  constructor(
    object: object,
    readonly binding: ClassBinding,
  ) {
    super(object);
    countAllocation(OBJECT_BYTES);
  }

  override get className(): string {
    return this.binding.name;
  }

  override get memberNames(): string[] {
    return [...this.binding.members.keys()] as string[];
  }

  override trace(tracer: Tracer): void {
    tracer.count(OBJECT_BYTES);
    tracer.visit(this.keeping);
  }
}

/** One class, with what it inherits from the listed classes above it. */
class ClassBinding {
  readonly name: string;
  readonly metatable: Table;
  /** By name in Lua: a method, or the name of a property. */
  readonly members: Map<Value, NativeFunction | string>;
  /** The same for the properties that can be set, with their types. */
  private readonly writable: Map<Value, DeclaredType | undefined>;
  private readonly operators: ClassDescription["operators"];

  constructor(
    private readonly boundary: Boundary,
    { name, lists, operators }: ClassDescription,
    private readonly parent: ClassBinding | undefined,
  ) {
    this.name = fromText(name);
    this.members = new Map(parent?.members);
    this.writable = new Map(parent?.writable);
    for (const [member, type] of lists.write)
      this.writable.set(fromText(member), type as DeclaredType);
    for (const [member] of [...lists.read, ...lists.write])
      this.members.set(fromText(member), member);
    for (const [member, signature] of lists.methods)
      this.members.set(fromText(member), this.method(member, signature as Signature | undefined));
    const own = Object.entries(operators).filter(([, operator]) => operator !== undefined);
    this.operators = { ...parent?.operators, ...Object.fromEntries(own) };
    this.metatable = Table.of({
      __tostring: new NativeFunction((call) => this.describe(call)),
      // Luau compares only values whose metamethods are the same, so a subclass shares its parent's.
      ...Object.fromEntries(
        Object.keys(this.operators).map((event) => [
          `__${event}`,
          parent?.metatable.get(`__${event}`),
        ]),
      ),
      ...Object.fromEntries(
        own.map(([event, operator]) => [`__${event}`, this.operator(event, operator!)]),
      ),
      ...(this.operators.pairs && !this.operators.iter
        ? { __iter: this.operator("iter", this.operators.pairs) }
        : {}),
      __index: withQuickPath(
        (_self, key) => this.methodAt(key),
        (call) => this.get(call),
      ),
      __newindex: new NativeFunction((call) => this.set(call)),
      __name: this.name,
      __metatable: false,
    }).freeze();
  }

  private has(value: Value): value is HostObject {
    if (!(value instanceof HostObject)) return false;
    for (let binding: ClassBinding | undefined = value.binding; binding; binding = binding.parent)
      if (binding === this) return true;
    return false;
  }

  private self(call: NativeCall): HostObject {
    const value = call.arg(1);
    if (this.has(value)) return value;
    throw call.badType(1, this.name);
  }

  /** An `Error` shows its message, if that is a listed member, so that an uncaught one is readable. */
  private describe(call: NativeCall): Outcome {
    const self = this.self(call);
    const { object } = self;
    if (!isError(object) || !this.members.has("message"))
      return `${this.name}: ${call.machine.addresses.of(self)}`;
    return callHost(this.boundary, call, () => `${toText(this.name)}: ${object.message}`);
  }

  private methodAt(key: Value): NativeFunction | undefined {
    const member = this.memberAt(key);
    return typeof member === "string" ? undefined : member;
  }

  private memberAt(key: Value): NativeFunction | string | undefined {
    if (typeof key === "string") pay(Price.scan * key.length);
    return this.members.get(key);
  }

  private method(name: string, signature: Signature | undefined): NativeFunction {
    const { boundary } = this;
    const action = (call: NativeCall) => {
      const { object } = call.args[0] as HostObject;
      if (typeof object[name] !== "function")
        throw new Fault(`${this.name} has no method '${fromText(name)}'`);
      return applyTo(boundary, object[name] as HostFunction, object, call, 1, signature);
    };
    return new NativeFunction((call) => {
      if (this.has(call.arg(1))) return callHost(boundary, call, action);
      throw new Fault(`method '${fromText(name)}' must be called on a ${this.name}, with ':'`);
    });
  }

  private get(call: NativeCall): Outcome {
    const member = this.memberAt(call.arg(2));
    if (member instanceof NativeFunction) return member;
    const { object } = this.self(call);
    if (member !== undefined) return callHost(this.boundary, call, () => object[member]);
    return this.operators.index && this.apply(call, this.operators.index);
  }

  private set(call: NativeCall): Outcome {
    const { boundary, operators } = this;
    const key = call.arg(2);
    const member = this.memberAt(key);
    const { object } = this.self(call);
    if (member === undefined && operators.newindex) return this.apply(call, operators.newindex);
    if (typeof member !== "string" || !this.writable.has(key))
      throw new Fault(`cannot set field '${rawString(call.machine, key)}' of ${this.name}`);
    const expected = this.writable.get(key);
    const assign = ([value]: unknown[]) => void (object[member] = value);
    if (expected === undefined)
      return callHost(boundary, call, () => assign([boundary.toHost(call.arg(3))]));
    const refuse = (_: number, problem: string) =>
      new Fault(`cannot set field '${key as string}' of ${this.name} (${problem})`);
    const problem = problemWith(boundary, expected, call.arg(3));
    if (problem !== undefined) throw refuse(0, problem);
    const value = normalised(expected, call.arg(3));
    return callHost(boundary, call, () =>
      expected.kind === "schema"
        ? withValidated(boundary, call, [expected], [value], refuse, assign)
        : assign([boundary.toHost(value)]),
    );
  }

  private apply(call: NativeCall, operator: HostFunction): Outcome {
    return callHost(this.boundary, call, () =>
      applyTo(this.boundary, operator, undefined, call, 0),
    );
  }

  private operator(event: string, operator: HostFunction): NativeFunction {
    return new NativeFunction((call) => {
      if (event === "eq" && !call.args.every((operand) => this.has(operand))) return false;
      if (event !== "pairs" && event !== "iter")
        return this.apply(UNARY.has(event) ? call.withArguments([call.arg(1)]) : call, operator);
      const { object } = this.self(call);
      return callHost(this.boundary, call, () => operator(object), iterating);
    });
  }
}

/** A Lua iterator over the host's `[key, value]` pairs. */
function iterating(boundary: Boundary, pairs: unknown): Results {
  const iterator = (pairs as Iterable<unknown> | undefined)?.[Symbol.iterator]?.();
  if (iterator === undefined) throw new Fault("the operator 'pairs' must give an iterable");
  countAllocation(OBJECT_BYTES);
  const next = () => {
    const { done, value } = iterator.next();
    if (done) return undefined;
    if (Array.isArray(value)) return multi(...value);
    throw new Fault("the operator 'pairs' must give [key, value] pairs");
  };
  return new NativeFunction((call) => callHost(boundary, call, next));
}

/** The table that holds `new` and the statics. Its functions may be called with `.` or with `:`. */
function classTable(boundary: Boundary, { type, construct, lists }: ClassDescription): Table {
  const table = new Table();
  const statics = type as unknown as Members;
  const calling = (callee: () => HostFunction, signature?: Signature) => {
    const action = (call: NativeCall) =>
      applyTo(boundary, callee(), type, call, Number(call.args[0] === table), signature);
    return new NativeFunction((call) => callHost(boundary, call, action));
  };
  const properties = new Map<Value, string>();
  if (construct)
    table.setName(
      "new",
      calling(() => construct),
    );
  for (const [name, declaration] of lists.statics) {
    const signature = declaration instanceof Signature ? declaration : undefined;
    if (isMethodOf(type, name))
      table.setName(
        fromText(name),
        calling(() => statics[name] as HostFunction, signature),
      );
    else properties.set(fromText(name), name);
  }
  const read = (call: NativeCall) => {
    const name = typeof call.arg(2) === "string" ? properties.get(call.string(2)) : undefined;
    return name && callHost(boundary, call, () => statics[name]);
  };
  table.metatable = Table.of({ __index: new NativeFunction(read), __metatable: false }).freeze();
  return table.freeze();
}

/** Looks along the prototype chain without running a getter. */
export function isMethodOf(prototype: object | null, name: string): boolean {
  if (prototype === null) return false;
  const descriptor = Object.getOwnPropertyDescriptor(prototype, name);
  return descriptor
    ? typeof descriptor.value === "function"
    : isMethodOf(Object.getPrototypeOf(prototype), name);
}

export class Classes {
  /** By prototype. */
  readonly listed = new Map<object, ClassDescription>();
  private readonly bindings = new WeakMap<object, ClassBinding | null>();

  /** Also defines a global for each class with `construct` or statics. */
  constructor(
    private readonly boundary: Boundary,
    classes: readonly ClassDescription[],
  ) {
    if (!Array.isArray(classes) || !classes.every((each) => each instanceof ClassDescription))
      throw new LuaError("'classes' must be a list of what hostClass gives");
    const { machine, identities } = boundary;
    const globalNames = new Set<string>();
    for (const each of classes) {
      if (this.listed.has(each.type.prototype))
        throw new LuaError(`the class ${each.name} is listed twice`);
      this.listed.set(each.type.prototype, each);
      const table = classTable(boundary, each);
      identities.inLua.set(each.type, table);
      identities.inHost.set(table, each.type);
      if (!each.construct && each.lists.statics.size === 0) continue;
      if (globalNames.has(each.name))
        throw new LuaError(`two classes are named ${each.name}; give one another 'name'`);
      globalNames.add(each.name);
      machine.ownRealm.globals.set(fromText(each.name), table);
    }
  }

  nameOf(type: object): string | undefined {
    return this.listed.get((type as Class<object>).prototype)?.name;
  }

  bindingFor(prototype: object | null): ClassBinding | undefined {
    if (prototype === null) return undefined;
    let binding = this.bindings.get(prototype);
    if (binding === undefined) {
      const parent = this.bindingFor(Object.getPrototypeOf(prototype));
      const own = this.listed.get(prototype);
      binding = own ? new ClassBinding(this.boundary, own, parent) : (parent ?? null);
      this.bindings.set(prototype, binding);
    }
    return binding ?? undefined;
  }

  /** The Lua value of an instance of a listed class. Undefined for any other object. */
  valueOf(object: object): Value {
    const binding = this.bindingFor(Object.getPrototypeOf(object));
    if (binding === undefined) return undefined;
    const { machine, identities, lastHandover } = this.boundary;
    const known = identities.inLua.get(object);
    if (known !== undefined) return known;
    pay(Price.step);
    const value = new HostObject(object, binding);
    value.keeping = lastHandover?.keptByNew(object);
    setMetatable(machine, value, binding.metatable);
    identities.inLua.set(object, value);
    identities.inHost.set(value, object);
    return value;
  }
}
