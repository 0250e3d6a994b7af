/** Creates the handles for Lua values that are not copied, and chooses the budget of their calls. */
import type { Budget } from "../interpreter/control/budget.js";
import type { ResultConverter, RunSettings } from "../interpreter/run.js";
import { pay, Price } from "../runtime/prices.js";
import { FunctionValue, type Value } from "../runtime/values.js";
import type { Boundary } from "./boundary.js";
import { Handle, type Runner } from "./handle.js";
import { createHoldings, type Held, type Holding, type Holdings } from "./holdings.js";

/** How many overlapping calls a handle remembers having been passed from. */
const MAX_PARENTS = 16;

/**
 * The context of a handle's calls. While a call that passed the handle to a host function is pending, they
 * share its budget. Afterwards they keep its realm, and get a fresh budget with its limits.
 */
class Binding implements Holding, Runner {
  isRoot = false;
  isUsed = false;
  readonly handle: object;
  private readonly options: RunSettings;
  private readonly holdings: Holdings;
  private parents: Budget[] = [];
  /** The budget of the call that created the handle. While pending, it applies even if exceeded. */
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
      value instanceof FunctionValue ? this.asFunction() : new Handle(value, boundary, this);
  }

  joins(budget: Budget | undefined): void {
    if (budget !== this.maker) this.maker = undefined;
    if (budget === undefined || this.parents.at(-1) === budget) return;
    budget.isKept = true;
    this.parents = [...this.parents.filter(({ holds }) => holds > 0).slice(-MAX_PARENTS), budget];
  }

  private get parent(): Budget | undefined {
    const { parents, maker } = this;
    this.isUsed = true;
    if (this.isRoot === false) this.holdings.refresh(this.boundary.machine, this);
    while (parents.length > 0) {
      const last = parents.at(-1)!;
      if (last.holds > 0 && (last === maker || last.exceeded === undefined)) return last;
      parents.pop();
    }
    return undefined;
  }

  run<Result>(callee: Value, args: Value[], converter: ResultConverter<Result>): Result {
    return this.boundary.run(callee, args, this.options, converter, this.parent);
  }

  runAsync<Result>(
    callee: Value,
    args: Value[],
    converter: ResultConverter<Result>,
  ): Promise<Result> {
    return this.boundary.runAsync(callee, args, this.options, converter, this.parent);
  }

  private asFunction(): object {
    const { boundary, value } = this;
    const now =
      <Result>(converter: ResultConverter<Result>) =>
      (...args: unknown[]) =>
        this.run(value, boundary.toLuaList(args), converter);
    const later =
      <Result>(converter: ResultConverter<Result>) =>
      async (...args: unknown[]) =>
        this.runAsync(value, boundary.toLuaList(args), converter);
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
  const budget = isResult ? undefined : (machine.run.parent ?? machine.run.budget);
  let binding = holdings.get<Binding>(value);
  if (binding === undefined) {
    pay(Price.error);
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
