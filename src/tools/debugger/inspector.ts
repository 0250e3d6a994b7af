/** What the client can look at during one stop: frames, scopes and tables, each by a number. */

import type { DebugProtocol } from "@vscode/debugprotocol";
import { isFrame } from "../../interpreter/model/frame.js";
import type { Level } from "../../interpreter/model/stack.js";
import { toText } from "../../runtime/strings.js";
import { countUsed, Table } from "../../runtime/table.js";
import { className, first, type Value } from "../../runtime/values.js";
import { pageOf } from "../stacks.js";
import type { Client } from "./client.js";
import type { Debuggee } from "./debuggee.js";
import { entriesOf, type Display } from "./display.js";
import { looking, UserExpression, type Context } from "./expression.js";
import { Refusal } from "./refusal.js";
import { allGlobals, environmentAt, localsAt, upvaluesAt, varargsOf } from "./variables.js";
import type { FramePlace } from "./variables.js";

/** A client that asks for no page gets this many entries, and then one that expands to the rest. */
const DEFAULT_PAGE = 1000;
const MAX_PAGE = 10_000;

export interface Page {
  filter: string;
  start: number;
  /** 0 for all. */
  count: number;
}

/** A level of some thread's stack, or else the globals alone. */
interface Standpoint {
  context: Context;
  level?: Level;
}

type Entry = [name: string, value: Value, set?: (value: Value) => void];

interface Container {
  standpoint: Standpoint;
  entries(page: Page): Entry[];
  /** Those that the client has been shown, by name. */
  shown: Map<string, Entry>;
}

const placeOf = ({ level }: Standpoint): FramePlace | undefined =>
  level && isFrame(level.activation) ? { frame: level.activation, site: level.site } : undefined;

export class Inspector {
  private readonly frames = new Map<number, Standpoint>();
  private readonly containers = new Map<number, Container>();

  /** @param context for an expression that is given no frame */
  constructor(
    private readonly debuggee: Debuggee,
    private readonly client: Client,
    private readonly context: Context,
  ) {}

  private get display(): Display {
    return this.debuggee.display;
  }

  frameId(level: Level, context: Context): number {
    const id = this.client.newId();
    this.frames.set(id, { level, context });
    return id;
  }

  /** @param frameId 0 for none */
  private standpointOf(frameId: number): Standpoint {
    const standpoint = frameId === 0 ? { context: this.context } : this.frames.get(frameId);
    if (standpoint === undefined) throw new Refusal(`there is no frame ${frameId} at this stop`);
    return standpoint;
  }

  private containerOf(reference: number): Container {
    const container = this.containers.get(reference);
    if (container === undefined)
      throw new Refusal(`there are no variables ${reference} at this stop`);
    return container;
  }

  private add(standpoint: Standpoint, entries: Container["entries"]): number {
    const id = this.client.newId();
    this.containers.set(id, { standpoint, entries, shown: new Map() });
    return id;
  }

  private looking<Result>({ context }: Standpoint, action: () => Result): Result {
    return looking(this.debuggee.bridge, context.realm, action);
  }

  scopes(frameId: number): DebugProtocol.Scope[] {
    const standpoint = this.standpointOf(frameId);
    const place = placeOf(standpoint);
    const listed = (entries: () => Entry[]) =>
      this.add(standpoint, ({ filter, start, count }) =>
        filter === "indexed" ? [] : pageOf(entries(), start, count),
      );
    const locals = listed(() => (place ? localEntries(place) : argumentEntries(standpoint.level)));
    const upvalues = listed(() => (place ? variableEntries(upvaluesAt(place)) : []));
    const globals = this.add(standpoint, (page) => this.globalEntries(standpoint, page));
    return [
      { name: "Locals", presentationHint: "locals", variablesReference: locals, expensive: false },
      { name: "Upvalues", variablesReference: upvalues, expensive: false },
      { name: "Globals", variablesReference: globals, expensive: false },
    ];
  }

  private globalEntries(standpoint: Standpoint, page: Page): Entry[] {
    const { realm } = standpoint.context;
    const environment = environmentAt(placeOf(standpoint), realm);
    if (environment !== realm.globals || realm.parent === undefined)
      return environment instanceof Table ? this.tableEntries(environment, page) : [];
    return this.tableEntries(allGlobals(realm), page, environment);
  }

  /** @param target where a change goes */
  private tableEntries(table: Table, { filter, start, count }: Page, target = table): Entry[] {
    const { array, metatable } = table;
    const entryOf = ([key, value]: [Value, Value]): Entry => [
      this.display.key(key),
      value,
      (next) => target.set(key, next),
    ];
    const listLength = filter === "named" ? 0 : array.length;
    const elements = array.slice(start, Math.min(start + count, listLength));
    const indexed = elements.map((value, index) => entryOf([start + index + 1, value]));
    if (filter === "indexed") return indexed;
    const others = pageOf(
      entriesOf(table, array.length),
      start - listLength,
      count - indexed.length,
    );
    const entries = [...indexed, ...others.map(entryOf)];
    const isLastPage = entries.length < count && start <= listLength + countUsed(table.values);
    return metatable && isLastPage ? [...entries, ["(metatable)", metatable]] : entries;
  }

  variables(reference: number, page: Page): DebugProtocol.Variable[] {
    const { standpoint, entries, shown } = this.containerOf(reference);
    const count = Math.min(page.count || DEFAULT_PAGE, MAX_PAGE);
    return this.looking(standpoint, () => {
      const found = entries({ ...page, count: count + 1 });
      const variables = found.slice(0, count).map((entry) => {
        shown.set(entry[0], entry);
        return { name: entry[0], ...this.describe(entry[1], standpoint) };
      });
      if (found.length <= count || count === page.count) return variables;
      const rest = this.add(standpoint, (next) =>
        entries({ ...next, filter: page.filter, start: page.start + count + next.start }),
      );
      return [...variables, { name: "…", value: "more", variablesReference: rest }];
    });
  }

  private describe(value: Value, standpoint: Standpoint): Omit<DebugProtocol.Variable, "name"> {
    const description = {
      value: this.display.value(value),
      type: toText(className(value)),
      variablesReference: 0,
    };
    if (!(value instanceof Table)) return description;
    return {
      ...description,
      variablesReference: this.add(standpoint, (page) => this.tableEntries(value, page)),
      indexedVariables: value.array.length,
      namedVariables: countUsed(value.values) + Number(value.metatable !== undefined),
    };
  }

  private valuesOf(source: string, standpoint: Standpoint): Value[] {
    return this.debuggee.evaluate(
      new UserExpression(source),
      standpoint.context,
      placeOf(standpoint),
    );
  }

  evaluate(source: string, frameId: number): DebugProtocol.EvaluateResponse["body"] {
    const standpoint = this.standpointOf(frameId);
    const values = this.valuesOf(source, standpoint);
    return this.looking(standpoint, () => {
      const { value: result, ...rest } = this.describe(
        values.length > 1 ? new Table([...values]) : values[0],
        standpoint,
      );
      const shown = values.slice(0, DEFAULT_PAGE).map((value) => this.display.value(value));
      return { ...rest, result: values.length === 1 ? result : shown.join(", ") };
    });
  }

  /** @param source an expression, which is evaluated in the frame that the variable was reached from */
  setVariable(
    reference: number,
    name: string,
    source: string,
  ): DebugProtocol.SetVariableResponse["body"] {
    const { standpoint, entries, shown } = this.containerOf(reference);
    const search = () =>
      entries({ filter: "", start: 0, count: MAX_PAGE }).find(([each]) => each === name);
    const [, , set] = shown.get(name) ?? this.looking(standpoint, search) ?? [];
    if (set === undefined)
      throw new Refusal(`there is no variable '${name}' here that can be changed`);
    const value = first(this.valuesOf(`(${source}\n)`, standpoint));
    return this.looking(standpoint, () => {
      set(value);
      return this.describe(value, standpoint);
    });
  }
}

function variableEntries(variables: ReturnType<typeof localsAt>): Entry[] {
  return Array.from(variables, ([name, { cell, save, isConstant }]) => {
    const set = (value: Value) => {
      cell.set(value);
      save?.();
    };
    return [name, cell.value, isConstant ? undefined : set];
  });
}

function localEntries(place: FramePlace): Entry[] {
  const varargs = varargsOf(place);
  const entries = variableEntries(localsAt(place));
  return varargs.length > 0 ? [...entries, ["...", new Table([...varargs]).freeze()]] : entries;
}

/** What a native function has in place of locals. */
function argumentEntries(level: Level | undefined): Entry[] {
  return !level || isFrame(level.activation)
    ? []
    : level.activation.args.map((value, index) => [`[${index + 1}]`, value]);
}
