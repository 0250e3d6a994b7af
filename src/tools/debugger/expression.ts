/** Running the user's code as if it stood at a place in the script. */
import type { Bridge } from "../../embed/bridge.js";
import { LuaSyntaxError } from "../../embed/errors.js";
import { UNSEEN_RETURN } from "../../hints/place.js";
import { Closure, Prototype } from "../../interpreter/model/closure.js";
import { Cell } from "../../interpreter/model/frame.js";
import type { Realm } from "../../interpreter/model/realm.js";
import { Run } from "../../interpreter/run.js";
import { fromText } from "../../runtime/strings.js";
import { listOf, type Value } from "../../runtime/values.js";
import { unpaid } from "../instance.js";
import { environmentAt, localsAt, upvaluesAt, varargsOf } from "./variables.js";
import type { FramePlace, ShownVariable } from "./variables.js";

/** For each evaluation. The script's own steps and time are not touched. */
const LIMITS = { steps: 5e6, timeMs: 2000 };
/** Where the script has no memory limit. */
const MEMORY_BYTES = 2 ** 30;

/** What an evaluation takes from the call that it looks into. */
export interface Context {
  realm: Realm;
  memoryBytes: number;
}

function compile(bridge: Bridge, source: string, names: string[]): Prototype {
  const attempt = (prefix: string) => {
    const outerLocals = new Map(names.map((name) => [name, new Cell(undefined)]));
    try {
      return bridge.compile(prefix + fromText(source), "=(debugger)", -prefix.length, outerLocals);
    } catch (error) {
      if (error instanceof LuaSyntaxError) return error;
      throw error;
    }
  };
  const expression = attempt(UNSEEN_RETURN);
  if (expression instanceof Prototype) return expression;
  const statements = attempt("");
  if (statements instanceof Prototype) return statements;
  // The reading that got further is the one that was meant.
  throw statements.span!.start > expression.span!.start ? statements : expression;
}

/** An expression, or else statements. */
export class UserExpression {
  /** By the site whose variables it sees. */
  private readonly compiled = new WeakMap<object, Prototype>();

  constructor(private readonly source: string) {}

  /** Throws a `LuaError`. */
  evaluate(
    bridge: Bridge,
    { realm, memoryBytes }: Context,
    place: FramePlace | undefined,
  ): Value[] {
    const resumeMeter = bridge.machine.meter.setAside();
    const limits = { ...LIMITS, memoryBytes: Math.min(memoryBytes, MEMORY_BYTES) };
    const { closure, variables } = looking(bridge, realm, () => this.bind(bridge, realm, place));
    try {
      // As a job, it is no part of the call that it interrupts.
      const run = new Run(bridge.machine, { realm, limits, isJob: true });
      return run.call(closure, place ? varargsOf(place) : [], bridge.converter(listOf));
    } catch (thrown) {
      throw bridge.publicError(thrown, realm);
    } finally {
      for (const variable of variables.values()) variable.save?.();
      resumeMeter();
    }
  }

  private bind(bridge: Bridge, realm: Realm, place: FramePlace | undefined) {
    const variables = new Map<string, ShownVariable>(
      place && [...upvaluesAt(place), ...localsAt(place)],
    );
    variables.delete("_ENV");
    const key = place?.site ?? bridge;
    if (!this.compiled.has(key))
      this.compiled.set(key, compile(bridge, this.source, [...variables.keys()]));
    const prototype = this.compiled.get(key)!;
    const environment = new Cell(environmentAt(place, realm));
    const cells = prototype.upvalues.map(({ name }, index) =>
      index === 0 ? environment : variables.get(name)!.cell,
    );
    return { closure: new Closure(prototype, cells), variables };
  }
}

/** Reads values as a realm sees them, whether or not it is running. */
export function looking<Result>(bridge: Bridge, realm: Realm, action: () => Result): Result {
  return bridge.machine.run === undefined ? bridge.inRealm(realm, action) : unpaid(action);
}
