/** Which handle the host gets for a Lua value that is not copied, and what its calls run under. */
import type { Budget } from "../interpreter/control/budget.js";
import type { Exit, RunOptions } from "../interpreter/run.js";
import { toil } from "../runtime/running.js";
import { LuaFunction, type Value } from "../runtime/values.js";
import type { Boundary } from "./boundary.js";
import { Handle, type Runner } from "./handle.js";
import { createHoldings, type Held, type Holding, type Holdings } from "./holdings.js";

/** A handle is several objects and two entries in weak maps, which are slow to collect. */
const UNITS_PER_HANDLE = 2048;
/** How many overlapping calls a handle remembers having been a part of. */
const MAX_OWNERS = 16;

/**
 * What a handle's calls run under. They are a part of any pending call that handed it to a host
 * function. Afterwards they keep its realm, and get a fresh budget with its limits.
 */
class Binding implements Holding, Runner {
  isRoot = false;
  isUsed = false;
  readonly handle: object;
  private readonly options: RunOptions;
  private readonly holdings: Holdings;
  private owners: Budget[] = [];
  /** The call that the handle was made for. If a limit ends that, the handle cannot take its place. */
  private maker: Budget | undefined;

  constructor(
    private readonly boundary: Boundary,
    readonly value: Held,
    maker: Budget | undefined,
  ) {
    this.options = boundary.inheritedOptions();
    this.holdings = boundary.machine.realm.state(createHoldings);
    this.maker = maker;
    this.handle =
      value instanceof LuaFunction ? this.asFunction() : new Handle(value, boundary, this);
  }

  joins(budget: Budget | undefined): void {
    if (budget !== this.maker) this.maker = undefined;
    if (budget === undefined || this.owners.at(-1) === budget) return;
    budget.isKept = true;
    this.owners = [...this.owners.filter(({ holds }) => holds > 0).slice(-MAX_OWNERS), budget];
  }

  private get owner(): Budget | undefined {
    const { owners, maker } = this;
    this.isUsed = true;
    if (this.isRoot === false) this.holdings.refresh(this.boundary.machine, this);
    while (owners.length > 0) {
      const last = owners.at(-1)!;
      if (last.holds > 0 && (last === maker || last.exceeded === undefined)) return last;
      owners.pop();
    }
    return undefined;
  }

  run<Result>(callee: Value, args: Value[], exit: Exit<Result>): Result {
    return this.boundary.run(callee, args, this.options, exit, this.owner);
  }

  private asFunction(): object {
    const { boundary, value, options } = this;
    const now =
      <Result>(exit: Exit<Result>) =>
      (...args: unknown[]) =>
        this.run(value, boundary.toLuaList(args), exit);
    const later =
      <Result>(exit: Exit<Result>) =>
      async (...args: unknown[]) =>
        boundary.runAsync(value, boundary.toLuaList(args), options, exit, this.owner);
    return Object.assign(now(boundary.first), {
      async: later(boundary.first),
      all: now(boundary.all),
      allAsync: later(boundary.all),
    });
  }
}

/** @param isResult false for an argument of a host function, whose call goes on */
export function handleOf(boundary: Boundary, value: Held, isResult: boolean): object {
  const { machine, identities } = boundary;
  const holdings = machine.realm.state(createHoldings);
  const budget = isResult ? undefined : (machine.run.owner ?? machine.run.budget);
  let binding = holdings.get<Binding>(value);
  if (binding === undefined) {
    toil(UNITS_PER_HANDLE);
    binding = new Binding(boundary, value, budget);
    identities.inLua.set(binding.handle, value);
    holdings.add(machine, binding);
    const made = binding;
    if (!isResult) boundary.openHandover().endings.push(() => holdings.leave(machine, made));
  }
  holdings.refresh(machine, binding);
  binding.joins(budget);
  return binding.handle;
}
