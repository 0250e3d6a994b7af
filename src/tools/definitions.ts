/** A file that tells the Lua language server what an instance offers. It has types, and never a value. */
import { HostObject } from "../embed/classes.js";
import { declaredOf, type DeclaredType, type Signature } from "../embed/declarations.js";
import type { ClassDescription } from "../embed/host-class.js";
import { View } from "../embed/identities.js";
import type { LuaScope } from "../embed/scope.js";
import { valueAtPath } from "../hints/members.js";
import { Closure } from "../interpreter/model/closure.js";
import { NativeFunction } from "../interpreter/model/native-function.js";
import { toText } from "../runtime/strings.js";
import { Table } from "../runtime/table.js";
import { typeName, type Value } from "../runtime/values.js";
import { ADDITIONS, annotationOf, NEW_LIBRARIES } from "./additions.js";
import {
  asName,
  comment,
  functionAt,
  isName,
  pathTo,
  quoted,
  typeOfSchema,
  type Annotated,
} from "./annotations.js";
import { instanceMembersOf, inWorld, staticsOf, type Known, type World } from "./world.js";

/** A table's members are described this deep, and this many of them. */
const MAX_DEPTH = 5;
const MAX_MEMBERS = 1000;

/** The operators that the language server can be told of. */
// prettier-ignore
const OPERATORS = [
  "add", "sub", "mul", "div", "idiv", "mod", "pow", "band", "bor", "bxor", "shl", "shr", "concat", "unm", "bnot", "len", "call",
];

/** The libraries that the sandbox has only on request. */
const OPTIONAL = ["io", "debug", "json"];

class Definitions {
  private readonly blocks: string[][] = [["---@meta"]];
  /** The path under which each table has been described. */
  private readonly paths = new Map<Value, string>();

  constructor(private readonly world: World) {}

  write(): string {
    const { world } = this;
    for (const described of world.classes) this.addClass(described);
    for (const name of world.globalNames.sort()) this.addGlobal(name);
    this.addLibrary();
    return `${this.blocks.map((block) => block.join("\n")).join("\n\n")}\n`;
  }

  private addGlobal(name: string): void {
    const { world } = this;
    const { host, dialect, realm } = world.machine;
    const known = world.global(name);
    const standard = host.freshGlobals!(dialect.name).get(name);
    const value = known.kind === "value" ? known.value : undefined;
    if (world.classBehind(value)?.name === toText(name)) return;
    const isLibrary = value instanceof Table && realm.loaded.get(name) === value;
    if (isLibrary && standard instanceof Table && name !== "_G") {
      for (const [key, member] of world.membersOf(known)!.byName)
        if (standard.get(key) === undefined && !isBuiltIn(member)) this.add(name, key, member, 1);
    } else if (
      !(isLibrary && OPTIONAL.includes(name)) &&
      !isBuiltIn(known) &&
      !["_G", "_VERSION"].includes(name)
    ) {
      this.add("", name, known, 0);
    }
  }

  private add(table: string, key: string, known: Known, depth: number): void {
    const path = pathTo(table, toText(key));
    const value = known.kind === "value" ? known.value : undefined;
    if (known.kind === "function")
      return void this.blocks.push(
        functionAt(path, this.annotated(known.signature), known.self === "required"),
      );
    if (value instanceof Closure)
      return void this.blocks.push(functionAt(path, parametersOf(value)));
    if (this.paths.has(value)) return void this.blocks.push([`${path} = ${this.paths.get(value)}`]);
    const isRecord = value instanceof View || (value instanceof Table && value.length() === 0);
    const members = isRecord && depth < MAX_DEPTH ? this.world.membersOf(known)!.byName : undefined;
    if (members === undefined || members.size === 0 || members.size > MAX_MEMBERS)
      return void this.blocks.push([`---@type ${this.typeOfKnown(known)}`, `${path} = nil`]);
    this.paths.set(value, path);
    this.blocks.push([`${path} = {}`]);
    for (const [name, member] of members) this.add(path, name, member, depth + 1);
  }

  private addClass(described: ClassDescription): void {
    const { type, description, operators } = described;
    const name = asName(described.name);
    const [parent] = this.world.classesOf(Object.getPrototypeOf(type.prototype));
    const statics = staticsOf(described);
    const members = [...instanceMembersOf(described), ...statics];
    const field = ([key, known]: [string, Known]) =>
      `---@field ${isName(key) ? key : `[${quoted(toText(key))}]`} ${this.typeOfKnown(known)}`;
    this.blocks.push([
      ...comment(description),
      `---@class ${name}${parent ? `: ${asName(parent.name)}` : ""}`,
      ...members.filter(([, known]) => known.kind !== "function").map(field),
      ...OPERATORS.filter((event) => operators[event]).map((event) =>
        this.operator(event, operators[event], name),
      ),
      `${statics.size > 0 && name === described.name ? "" : "local "}${name} = {}`,
    ]);
    for (const [key, known] of members)
      if (known.kind === "function") this.add(name, key, known, 1);
  }

  private operator(event: string, callee: unknown, className: string): string {
    const { params, returns } = this.annotated(declaredOf(callee)?.signature);
    const operand = params.length > 1 && event !== "call" ? `(${params[1][1]})` : "";
    const usual = { len: "integer", concat: "string", call: "any" }[event] ?? className;
    return `---@operator ${event}${operand}: ${declaredOf(callee)?.signature.returns ? returns[0] : usual}`;
  }

  private annotated(signature: Signature | undefined): Annotated {
    if (signature === undefined) return { params: [["...", "any"]], returns: ["any"] };
    const { params, rest, returns = [], description } = signature;
    const named = params.map((param): [string, string] => [
      asName(param.name) + (param.isOptional ? "?" : ""),
      this.typeOf({ ...param, isOptional: false }),
    ]);
    if (rest) named.push(["...", this.typeOf(rest)]);
    const results = signature.returns ? returns.map((type) => this.typeOf(type)) : ["any"];
    return { params: named, returns: results, description };
  }

  private typeOf(type: DeclaredType | undefined): string {
    if (type === undefined) return "any";
    if (type.kind === "schema") return typeOfSchema(type.schema);
    if (type.kind === "class") return this.classNameOf(type.type.prototype);
    return type.kind + (type.isOptional ? "?" : "");
  }

  private classNameOf(prototype: object): string {
    const [described] = this.world.classesOf(prototype);
    return described ? asName(described.name) : "userdata";
  }

  private typeOfKnown(known: Known): string {
    if (known.kind === "value") return this.typeOfValue(known.value);
    return known.kind === "typed" ? this.typeOf(known.type) : "function";
  }

  private typeOfValue(value: Value, isElement = false): string {
    if (value instanceof HostObject) return this.classNameOf(Object.getPrototypeOf(value.object));
    if (isElement || !(value instanceof Table) || value.length() === 0) return typeName(value);
    const types = new Set(
      value.array.slice(0, MAX_MEMBERS).map((each) => this.typeOfValue(each, true)),
    );
    return `${types.size === 1 ? [...types][0] : "any"}[]`;
  }

  /** Only what the instance has. */
  private addLibrary(): void {
    const { machine } = this.world;
    const opened = new Set<string>();
    for (const addition of ADDITIONS) {
      const path = addition[0].split(".");
      if (
        !isBuiltIn(
          { kind: "value", value: valueAtPath(machine, machine.realm.globals, path) },
          true,
        )
      )
        continue;
      const types = NEW_LIBRARIES[path[0]];
      if (types && !opened.has(path[0])) this.blocks.push([...types, `${path[0]} = {}`]);
      opened.add(path[0]);
      this.blocks.push(annotationOf(addition));
    }
  }
}

/** @param mayBeData whether a constant counts too, such as `math.tau` */
function isBuiltIn(known: Known, mayBeData = false): boolean {
  if (known.kind !== "value" || known.value === undefined || known.value instanceof Closure)
    return false;
  return mayBeData || known.value instanceof NativeFunction;
}

/** For a function that the host has defined in Lua. */
function parametersOf({ prototype: { syntax } }: Closure): Annotated {
  const names = syntax.kind === "Function" ? syntax.parameters.map(({ name }) => `${name}?`) : [];
  if (syntax.kind === "Chunk" || syntax.isVararg) names.push("...");
  return { params: names.map((name) => [name, "any"]), returns: ["any"] };
}

/** A `---@meta` file for the Lua language server, with the host's globals and Moonwalk's own additions. */
export function definitions(lua: LuaScope): string {
  return inWorld(lua, "definitions", (world) => new Definitions(world).write());
}
