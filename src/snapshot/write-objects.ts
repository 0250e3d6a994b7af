/** The head of each kind of object. `read-objects.ts` is its mirror. */
import type { Bridge } from "../embed/bridge.js";
import { HostObject } from "../embed/classes.js";
import { textOfThrown } from "../embed/host.js";
import { HostValue } from "../embed/keeping.js";
import { PrivateRealm } from "../embed/private-realm.js";
import { Thread } from "../interpreter/control/thread.js";
import { Chunk, Closure } from "../interpreter/model/closure.js";
import { Cell } from "../interpreter/model/frame.js";
import { NativeFunction } from "../interpreter/model/native-function.js";
import type { FunctionSyntax, Variable } from "../parser/resolver.js";
import { toText } from "../runtime/strings.js";
import { fromAnyText } from "../runtime/surrogates.js";
import { Table } from "../runtime/table.js";
import { Userdata, type Value } from "../runtime/values.js";
import type { Instance as CjsonInstance } from "../stdlib/c-modules/cjson.js";
import { createProxyMetatables } from "../stdlib/dialects/lua51/base.js";
import { ByteBuffer } from "../stdlib/dialects/luau/buffer.js";
import { File } from "../stdlib/io/files.js";
import type { Walk } from "../stdlib/modules/array.js";
import { createBuiltins, type Builtin } from "../stdlib/package/finders.js";
import type { Matcher } from "../stdlib/string/matcher.js";
import type { ContentWriter, Encoder } from "./encoder.js";
import type { ObjectRoute } from "./graph.js";
import type { Names } from "./names.js";
import { writeData } from "./plain-data.js";
import { Unsaveable } from "./problems.js";
import { ownTablesOf, writePath } from "./shared.js";
import { writeTable } from "./tables.js";
import { Tag } from "./tags.js";
import { Threads } from "./threads.js";

const cellContent = (out: Encoder, { value }: Cell) => out.value(value);
const bufferContent = (out: Encoder, { bytes }: ByteBuffer) => out.bytes(bytes);

export class ObjectWriter {
  private readonly threads: Threads;
  /** The tables that are not simply made anew, and the functions of built-in modules, each with its head. */
  private readonly special = new Map<object, (out: Encoder) => ContentWriter | void>();

  /** @param shared for a scope, the objects of its instance, and those of them that it has changed */
  constructor(
    private readonly bridge: Bridge,
    private readonly names: Names,
    private readonly shared?: { routes: Map<object, ObjectRoute>; changed: Set<object> },
  ) {
    const { realm } = names;
    this.threads = new Threads(names.library);
    for (const builtin of realm.state(createBuiltins)) this.addBuiltin(builtin);
    for (const [name, table] of Object.entries(ownTablesOf(realm))) {
      if (table === undefined || shared?.routes.has(table)) continue;
      // A scope's globals inherit through a metatable that no script has seen.
      const isInheriting = realm instanceof PrivateRealm && table.metatable === realm.inheritance;
      this.special.set(table, (out) => {
        out.byte(Tag.ownTable);
        out.string(name);
        return () => writeTable(out, table, !isInheriting);
      });
    }
  }

  private addBuiltin([name, module, members, keys]: Builtin): void {
    members.forEach((member, index) => {
      if (!(member instanceof NativeFunction) || member.origin !== undefined) return;
      this.special.set(member, (out) => {
        out.byte(Tag.builtinMember);
        out.value(module);
        out.value(keys[index]);
      });
    });
    this.special.set(module as object, (out) => {
      out.byte(Tag.builtin);
      out.string(name);
      return module instanceof Table ? writeTable : undefined;
    });
  }

  write(out: Encoder, object: object): ContentWriter | void {
    const name = this.names.nameOf(object);
    if (object instanceof HostObject && this.writeInstance(out, object, name)) return;
    if (name !== undefined) {
      out.byte(Tag.named);
      return out.values([name, ...this.names.aliasesOf(object as Value)].map(fromAnyText));
    }
    const route = this.shared?.routes.get(object);
    if (route !== undefined) return this.writeShared(out, object, route);
    const special = this.special.get(object);
    if (special !== undefined) return special(out);
    if (object instanceof Table) return tagged(out, Tag.table, writeTable);
    if (object instanceof Cell) return tagged(out, Tag.cell, cellContent);
    if (object instanceof Closure) return writeClosure(out, object);
    if (object instanceof Chunk) return writeChunk(out, object);
    if (object instanceof NativeFunction) return writeNative(out, object);
    if (object instanceof Userdata) return this.writeUserdata(out, object);
    if (!(object instanceof Thread)) return writeCjsonSettings(out, object as CjsonInstance);
    out.byte(Tag.thread);
    out.flag(object.isMain);
    return () => this.threads.write(out, object);
  }

  private writeShared(out: Encoder, object: object, route: ObjectRoute): ContentWriter | void {
    const isChanged = this.shared!.changed.has(object);
    out.byte(Tag.shared);
    writePath(out, route);
    out.flag(isChanged);
    if (isChanged)
      return object instanceof Table
        ? writeTable
        : object instanceof Cell
          ? cellContent
          : bufferContent;
  }

  /** False if its class has no `save`. */
  private writeInstance(out: Encoder, instance: HostObject, name: string | undefined): boolean {
    const { listed } = this.bridge.classes!;
    let prototype = Object.getPrototypeOf(instance.object);
    while (prototype !== null && !listed.has(prototype))
      prototype = Object.getPrototypeOf(prototype);
    const description = listed.get(prototype);
    if (
      description?.saving.save === undefined ||
      (name === undefined && this.shared?.routes.has(instance))
    )
      return false;
    out.byte(Tag.instance);
    out.value(name && fromAnyText(name));
    out.string(fromAnyText(description.name));
    try {
      writeData(out, description.saving.save(instance.object));
    } catch (thrown) {
      throw new Unsaveable(
        instance,
        `a ${description.name}, whose 'save' has failed (${textOfThrown(thrown)})`,
        thrown,
      );
    }
    return true;
  }

  private writeUserdata(out: Encoder, object: Userdata): ContentWriter | void {
    const { ownRealm } = this.bridge.machine;
    if (object instanceof ByteBuffer) {
      out.byte(Tag.buffer);
      return bufferContent(out, object);
    }
    if (object instanceof File) {
      if (!object.standardName && !object.streamIn(this.bridge.machine).isClosed)
        throw new Unsaveable(object, "an open file");
      out.byte(Tag.file);
      return out.string(object.standardName ?? "closed");
    }
    if (object instanceof HostObject)
      throw new Unsaveable(
        object,
        `a ${toText(object.className)} that has no name, and whose class has no 'save'`,
      );
    if (object instanceof HostValue) throw new Unsaveable(object, "a host object that has no name");
    if (object.constructor !== Userdata)
      throw new Unsaveable(object, "a userdata that belongs to the system");
    return tagged(out, Tag.proxy, () => {
      out.value(object.metatable);
      out.flag(ownRealm.state(createProxyMetatables).has(object.metatable!));
    });
  }
}

function tagged(out: Encoder, tag: number, content: ContentWriter): ContentWriter {
  out.byte(tag);
  return content;
}

function writeChunk(out: Encoder, { name, lines, isStripped }: Chunk): void {
  out.byte(Tag.chunk);
  out.string(name);
  out.string(lines.text);
  out.flag(isStripped);
  out.count(lines.skipped);
}

function writeClosure(out: Encoder, closure: Closure): void {
  const { chunk, syntax, upvalues } = closure.prototype;
  if (chunk.sharedLocals) throw new Unsaveable(closure, "a function that the debugger has made");
  out.byte(Tag.closure);
  out.object(chunk);
  out.count(startOf(syntax));
  out.list([...upvalues.keys()], (index) => {
    out.count(declarationOf(upvalues[index]));
    out.object(closure.upvalues[index]);
  });
}

/** As a function is stored. */
export const startOf = (syntax: FunctionSyntax) =>
  syntax.kind === "Chunk" ? 0 : syntax.span.start + 1;

/** As an upvalue is stored. */
export const declarationOf = ({ declaration }: Variable) =>
  declaration ? declaration.span.start + 1 : 0;

function writeNative(out: Encoder, callee: NativeFunction): void {
  const { held, origin } = callee;
  if (held instanceof Thread) {
    out.byte(Tag.wrap);
    out.value(held);
  } else if (origin instanceof Cell) {
    const { subject, pattern, allowsEmptyAfterMatch, from, previousEnd } = origin.value as Matcher;
    out.byte(Tag.gmatch);
    out.string(subject);
    out.string(pattern.source);
    out.flag(allowsEmptyAfterMatch);
    out.count(from);
    out.count(previousEnd + 1);
  } else if (origin && "turns" in origin) {
    const { order, list, count, start, gap, turns } = origin as Walk;
    out.byte(Tag.arrayIterator);
    out.string(order);
    out.value(list);
    out.value(gap);
    for (const number of [Math.max(0, count), start, turns.value]) out.count(number);
  } else if (origin && "key" in origin) {
    const { instance, key } = origin as { instance: CjsonInstance; key: string };
    out.byte(Tag.cjsonFunction);
    out.object(instance);
    out.string(key);
  } else {
    const isLines = Array.isArray(held) && held[0] instanceof File;
    throw new Unsaveable(
      callee,
      isLines ? "an iterator over a file" : "a host function that has no name",
    );
  }
}

function writeCjsonSettings(out: Encoder, { isSafe, settings }: CjsonInstance): void {
  out.byte(Tag.cjsonSettings);
  out.flag(isSafe);
  out.list(Object.entries(settings.value), ([name, value]) => {
    out.string(name);
    out.value(value as Value);
  });
}
