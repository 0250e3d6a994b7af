/** Making each kind of object from its head. An instance gets only the kinds that its libraries could make. */
import type { Bridge } from "../embed/bridge.js";
import { HostObject } from "../embed/classes.js";
import { textOfThrown } from "../embed/host.js";
import { PrivateRealm } from "../embed/private-realm.js";
import { compile } from "../interpreter/compile.js";
import { Thread } from "../interpreter/control/thread.js";
import { Chunk, Closure, sizeOfChunk } from "../interpreter/model/closure.js";
import { Cell } from "../interpreter/model/frame.js";
import { isNative, type NativeFunction } from "../interpreter/model/native-function.js";
import type { Realm } from "../interpreter/model/realm.js";
import { Stream } from "../interpreter/model/streams.js";
import { CompileError } from "../parser/compile-error.js";
import type { FunctionSyntax } from "../parser/resolver.js";
import { isSmallInteger } from "../runtime/numbers.js";
import type { Versioned } from "../runtime/running.js";
import { toText } from "../runtime/strings.js";
import { toAnyText } from "../runtime/surrogates.js";
import { Table } from "../runtime/table.js";
import { Userdata, type Value } from "../runtime/values.js";
import { cModulesOf } from "../stdlib/c-modules/c-modules.js";
import { createInstance, type Instance as CjsonInstance } from "../stdlib/c-modules/cjson.js";
import { resuming } from "../stdlib/coroutine.js";
import { createProxyMetatables } from "../stdlib/dialects/lua51/base.js";
import { ByteBuffer } from "../stdlib/dialects/luau/buffer.js";
import { createFiles, File } from "../stdlib/io/files.js";
import { arrayIterator, ORDERS, type Walk } from "../stdlib/modules/array.js";
import { BUILTIN_MODULES } from "../stdlib/modules/modules.js";
import { builtinOf, noteBuiltin, type Builtin } from "../stdlib/package/finders.js";
import { MAX_CACHED_LENGTH } from "../stdlib/string/cache.js";
import { Matcher } from "../stdlib/string/matcher.js";
import { compileUnanchored, PATTERN_BYTES } from "../stdlib/string/pattern.js";
import { matchIterator } from "../stdlib/string/search.js";
import type { Decoder } from "./decoder.js";
import type { Names } from "./names.js";
import { readData } from "./plain-data.js";
import { cannotRestore, expect } from "./problems.js";
import { ownTablesOf, PathReader } from "./shared.js";
import { readTable } from "./tables.js";
import { Tag } from "./tags.js";
import { Threads } from "./threads.js";
import { declarationOf, startOf } from "./write-objects.js";

const cellContent = (input: Decoder, cell: Cell) => void (cell.value = input.value());

/** About what a library keeps for a module or an iterator. */
const MODULE_BYTES = 1024;

/** An instance of `cjson`, which only its functions refer to. */
class CjsonModule {
  constructor(readonly table: Table) {}
}

export class ObjectReader {
  /** For a scope: each shared object that it has changed, with its own version. */
  readonly forks: [Versioned, Versioned][] = [];
  /** The new content of the instance's own tables. */
  readonly replacements = new Map<Table, Table>();
  private readonly realm: Realm;
  private readonly threads: Threads;
  private readonly paths: PathReader | undefined;
  private readonly builtins = new Map<unknown, Builtin>();
  private readonly functionsByChunk = new Map<Chunk, Map<number, FunctionSyntax>>();
  private readonly forked = new Set<object>();

  constructor(
    private readonly bridge: Bridge,
    private readonly names: Names,
  ) {
    this.realm = names.realm;
    this.threads = new Threads(names.library);
    this.paths = names.realm instanceof PrivateRealm ? new PathReader(names.realm) : undefined;
  }

  /** Fails unless the instance has this library function. */
  private need(name: string): void {
    if (!this.names.library.functions.has(name))
      throw cannotRestore(`the instance was given no '${name}'`);
  }

  read(input: Decoder, tag: number): object {
    switch (tag) {
      case Tag.table:
        return input.define(new Table(), readTable);
      case Tag.cell:
        return input.define(new Cell<Value>(undefined), cellContent);
      case Tag.chunk:
        return input.define(readChunk(input));
      case Tag.closure:
        return input.define(this.closure(input));
      case Tag.thread:
        return input.define(new Thread(input.flag()), (_, thread) =>
          this.threads.read(input, thread),
        );
      case Tag.named: {
        const names = input.list(() => readName(input.string()));
        expect(names.length > 0, "a name");
        return input.define(this.names.get(names));
      }
      case Tag.ownTable:
        return this.ownTable(input);
      case Tag.builtin:
        return this.builtin(input);
      case Tag.builtinMember:
        return input.define(this.builtinMember(input));
      case Tag.wrap:
        this.need("coroutine.wrap");
        return input.define(resuming(input.instance(Thread)));
      case Tag.gmatch:
        this.need("string.gmatch");
        return input.define(readGmatch(input));
      case Tag.arrayIterator:
        this.need("require");
        return input.define(readArrayIterator(input));
      case Tag.cjsonFunction: {
        const callee = input.instance(CjsonModule).table.get(input.string());
        expect(isNative(callee), "a function of cjson");
        return input.define(callee);
      }
      case Tag.cjsonSettings:
        this.need("require");
        return input.define(readCjsonSettings(input));
      case Tag.buffer:
        this.need("buffer.create");
        return input.define(new ByteBuffer(input.byteList()));
      case Tag.proxy:
        this.need("newproxy");
        return input.define(new Userdata(), (_, proxy) => this.proxyContent(input, proxy));
      case Tag.file:
        this.need("io.type");
        return input.define(this.file(input.string()));
      case Tag.instance:
        return input.define(this.instance(input));
      case Tag.shared:
        return this.shared(input);
      default:
        expect(false, "a tag");
    }
  }

  private closure(input: Decoder): Closure {
    const chunk = input.instance(Chunk);
    if (!this.functionsByChunk.has(chunk)) {
      this.functionsByChunk.set(
        chunk,
        new Map(Array.from(chunk.resolution.upvalues.keys(), (each) => [startOf(each), each])),
      );
    }
    const syntax = this.functionsByChunk.get(chunk)!.get(input.count());
    expect(syntax, "no function starts there");
    const prototype = chunk.prototypeOf(syntax);
    const cells = new Map(input.list(() => [input.count(), input.instance<Cell>(Cell)] as const));
    const upvalues = prototype.upvalues.map((variable) => cells.get(declarationOf(variable))!);
    expect(!upvalues.includes(undefined!), "an upvalue is missing");
    return new Closure(prototype, upvalues);
  }

  private ownTable(input: Decoder): Table {
    const name = input.string();
    const table = new Map(Object.entries(ownTablesOf(this.realm))).get(name);
    if (name === "file metatable") this.need("io.type");
    expect(
      table && !this.replacements.has(table) && (!this.paths || name === "globals"),
      "an own table",
    );
    const content = new Table();
    this.replacements.set(table, content);
    return input.define(table, () => readTable(input, content));
  }

  private builtin(input: Decoder): object {
    const name = input.string();
    const makers = new Map(Object.entries({ ...cModulesOf(input.machine), ...BUILTIN_MODULES }));
    this.need("require");
    if (!makers.has(name))
      throw cannotRestore(`the instance has no module '${toText(name.slice(0, 200))}'`);
    input.reserve(MODULE_BYTES);
    const module = makers.get(name)!(input.machine);
    expect(!this.builtins.has(module), "a module occurs twice");
    this.builtins.set(module, builtinOf(name, module));
    noteBuiltin(this.realm, name, module);
    return module instanceof Table
      ? input.define(module, readTable)
      : input.define(module as object);
  }

  private builtinMember(input: Decoder): object {
    const [, , members, keys] = this.builtins.get(input.value()) ?? [];
    const key = input.value();
    const member = members?.find((each, index) => keys![index] === key && isNative(each));
    expect(member, "a module has no such function");
    return member as object;
  }

  private proxyContent(input: Decoder, proxy: Userdata): void {
    const metatable = (proxy.metatable = input.optionalTable());
    if (input.flag() && metatable)
      input.machine.ownRealm.state(createProxyMetatables).add(metatable);
  }

  private file(name: string): File {
    const { system, metatable } = this.realm.state(createFiles);
    if (name === "closed")
      return Object.assign(new File(Object.assign(new Stream(), { isClosed: true })), {
        metatable,
      });
    expect(name === "stdin" || name === "stdout" || name === "stderr", "a file");
    return Object.assign(new File(system[name], name), { metatable });
  }

  /** What the instance has under the name, or else what the class makes of the data. */
  private instance(input: Decoder): object {
    const { classes } = this.bridge;
    const [name, className, data] = [input.value(), readName(input.string()), readData(input)];
    const named = typeof name === "string" ? this.names.find(readName(name)) : undefined;
    if (named instanceof HostObject) return named;
    const description = [...(classes?.listed.values() ?? [])].find(
      (each) => each.name === className,
    );
    const restore = description?.saving.restore;
    if (restore === undefined)
      throw cannotRestore(
        `the instance has no class '${className.slice(0, 200)}' with a 'restore'`,
      );
    input.reserve(MODULE_BYTES / 8);
    let object: unknown;
    try {
      object = restore(data);
    } catch (thrown) {
      throw cannotRestore(`'restore' of ${className} has failed (${textOfThrown(thrown)})`, thrown);
    }
    if (object instanceof description!.type) return classes!.valueOf(object as object) as object;
    throw cannotRestore(`'restore' of ${className} must give an instance of it`);
  }

  private shared(input: Decoder): object {
    expect(this.paths, "only a scope has shared objects");
    const object = this.paths.read(input);
    if (!input.flag()) return input.define(object);
    const isChangeable =
      object instanceof Cell ||
      object instanceof ByteBuffer ||
      (object instanceof Table && !object.frozen);
    if (!isChangeable)
      throw cannotRestore("the scope had changed a shared object that cannot be changed here");
    expect(!this.forked.has(object), "a shared object occurs twice");
    this.forked.add(object);
    return input.define(object, () => this.forks.push([object, readFork(input, object)]));
  }
}

function readFork(input: Decoder, object: Cell | ByteBuffer | Table): Versioned {
  if (object instanceof Cell) return new Cell(input.value());
  if (object instanceof ByteBuffer) return new ByteBuffer(input.byteList());
  const table = new Table();
  readTable(input, table);
  return table;
}

const readName = (bytes: string) => toAnyText(bytes) ?? toText(bytes);

function readChunk(input: Decoder): Chunk {
  const [name, source] = [input.string(), input.string()];
  let reserved = 0;
  const onGrowth = (bytes: number) => {
    input.reserve(Math.max(0, bytes - reserved));
    reserved = Math.max(reserved, bytes);
  };
  onGrowth(sizeOfChunk(source.length, 0));
  try {
    const { chunk } = compile(input.machine, source, name, { onGrowth });
    chunk.isStripped = input.flag();
    chunk.lines.skipped = input.count();
    return chunk;
  } catch (thrown) {
    expect(!(thrown instanceof CompileError), "a chunk does not compile");
    throw thrown;
  }
}

function readGmatch(input: Decoder): object {
  const [subject, source] = [input.string(), input.string()];
  input.reserve(source.length > MAX_CACHED_LENGTH ? PATTERN_BYTES * source.length : source.length);
  const matcher = new Matcher(
    input.machine,
    subject,
    compileUnanchored(input.machine, source),
    input.flag(),
  );
  matcher.from = input.count();
  matcher.previousEnd = input.count(subject.length + 1) - 1;
  return matchIterator(matcher);
}

function readArrayIterator(input: Decoder): object {
  const order = input.string();
  expect(Object.hasOwn(ORDERS, order), "an iterator");
  const [list, gap] = [input.instance(Table), input.value()];
  const [count, start, turns] = [input.count(2 ** 50), input.count(2 ** 50), input.count(2 ** 50)];
  return arrayIterator({
    order: order as Walk["order"],
    list,
    count,
    start,
    gap,
    turns: new Cell(turns),
  });
}

function readCjsonSettings(input: Decoder): CjsonModule {
  input.reserve(MODULE_BYTES);
  const table = createInstance(input.flag());
  const { settings } = ((table.get("new") as NativeFunction).origin as { instance: CjsonInstance })
    .instance;
  const saved = new Map(input.list(() => [input.string(), input.value()] as const));
  const checked = Object.entries(settings.value).map(([name, usual]) => {
    const value = saved.get(name);
    const [least, most] = name === "precision" ? [1, 14] : [0, 2 ** 31 - 1];
    const isNumeric = isSmallInteger(value) && value >= least && value <= most;
    const isSwitch = typeof value === "boolean" || (name === "encodesInvalid" && value === "null");
    expect(typeof usual === "number" ? isNumeric : isSwitch, "a setting of cjson");
    return [name, value];
  });
  settings.value = Object.fromEntries(checked);
  return new CjsonModule(table);
}
