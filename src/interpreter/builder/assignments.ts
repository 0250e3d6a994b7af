/** Turns declarations and assignments into statements that each store one value, using spare slots. */
import type * as ast from "../../parser/ast.js";
import type { Variable } from "../../parser/resolver.js";
import { Price } from "../../runtime/prices.js";
import { SetField, SetIndex } from "../nodes/indexing.js";
import { SetLocals } from "../nodes/lists.js";
import { NIL, Operand } from "../nodes/node.js";
import { PackedVarargs } from "../nodes/packed-varargs.js";
import { RequireUndefined } from "../nodes/undefined-global.js";
import { Capture, SetCaptured, SetUpvalue } from "../nodes/variables.js";
import { givesList, type ExpressionBuilder } from "./expressions.js";
import type { Layout } from "./layout.js";
import type { Sequence } from "./sequence.js";

/** Where an assignment stores: a variable, or a key of a table. */
type Place = { variable: Variable } | { object: Operand; key: Operand; syntax: ast.Target };

export class AssignmentBuilder {
  constructor(
    private readonly layout: Layout,
    private readonly expressions: ExpressionBuilder,
  ) {}

  /** Evaluates `values` into `count` new slots, and gives the first. */
  intoSlots(values: ast.Expression[], count: number, sequence: Sequence): number {
    const { layout, expressions } = this;
    const firstSlot = layout.nextSlot;
    const spreads = givesList(values.at(-1)) && count > values.length;
    const singles = values.length > count ? count - 1 : spreads ? values.length - 1 : count;
    for (let index = 0; index < singles; index++) {
      const value = index < values.length ? expressions.operand(values[index]) : NIL;
      sequence.store(layout.reserve(), value);
    }
    if (singles < count) {
      layout.tolls.add(Price.glance * (count - singles));
      const rest = expressions.list(values.slice(singles));
      sequence.execute(new SetLocals(layout.reserve(count - singles), count - singles, rest));
    }
    return firstSlot;
  }

  /** Brings variables into scope whose values are in the slots from `firstSlot` on. */
  declare(bindings: ast.Binding[], firstSlot: number, sequence: Sequence): void {
    bindings.forEach((binding, index) => {
      if (this.layout.declare(binding, firstSlot + index).captured)
        sequence.execute(new Capture(firstSlot + index));
    });
  }

  /** Declares the table of a function's `...`: Lua 5.1's `arg`, or the name that it is given. */
  implicitArg(binding: ast.Binding, isFilled: boolean, sequence: Sequence): void {
    const slot = this.layout.reserve();
    const { varargSlot } = this.expressions;
    sequence.store(slot, isFilled ? Operand.of(new PackedVarargs(varargSlot)) : NIL);
    this.declare([binding], slot, sequence);
  }

  localFunction({ binding, function: body }: ast.LocalFunction, sequence: Sequence): void {
    const slot = this.layout.reserve();
    const variable = this.layout.resolution.variableOf(binding);
    if (variable.captured) sequence.store(slot, NIL);
    this.declare([binding], slot, sequence);
    this.store({ variable }, this.expressions.operand(body), 0, sequence);
  }

  /** Saves the operand's value in a slot, unless it cannot change. */
  stabilize(operand: Operand, sequence: Sequence, always = false): Operand {
    if (operand.isConstant || (operand.isStable && !always)) return operand;
    const slot = this.layout.reserve();
    sequence.store(slot, operand);
    return Operand.local(slot);
  }

  /** @param offset the place to blame if storing fails */
  single(target: ast.Target, value: ast.Expression, offset: number, sequence: Sequence): void {
    const { expressions } = this;
    const parts =
      target.kind === "Name"
        ? []
        : target.kind === "Field"
          ? [target.object]
          : [target.object, target.key];
    const late = parts.filter((part) => expressions.isReadLate(part, value));
    const place = this.place(target, (operand, node) =>
      late.length === 0 || late.includes(node) ? operand : this.stabilize(operand, sequence),
    );
    const operand = expressions.operand(value);
    this.store(
      place,
      late.length === 0 ? operand : this.stabilize(operand, sequence),
      offset,
      sequence,
    );
  }

  multiple({ targets, values, span }: ast.Assignment, sequence: Sequence): void {
    const { layout, expressions } = this;
    const assigned = targets.map(
      (target) => target.kind === "Name" && layout.slotOf(layout.resolution.variableOf(target)),
    );
    const places = targets.map((target) =>
      this.place(target, (operand) =>
        this.stabilize(operand, sequence, assigned.includes(operand.slot)),
      ),
    );
    // As in Lua, the stores go from right to left, so in a balanced assignment the last value needs no slot.
    const isBalanced = values.length === targets.length;
    const count = isBalanced ? targets.length - 1 : targets.length;
    const firstSlot = this.intoSlots(isBalanced ? values.slice(0, -1) : values, count, sequence);
    for (let index = targets.length - 1; index >= 0; index--) {
      const value =
        index < count ? Operand.local(firstSlot + index) : expressions.operand(values[index]);
      this.store(places[index], value, span.end - 1, sequence);
    }
  }

  /** Gives declared globals their first values, from right to left. */
  initialGlobals(node: ast.Global | ast.GlobalFunction, sequence: Sequence): void {
    const isList = node.kind === "Global";
    const names = isList ? node.variables.map(({ name }) => name) : [node.name];
    const values = isList ? node.values : [node.function];
    if (values.length === 0) return;
    const { layout, expressions } = this;
    const { start } = values[0].span;
    const firstSlot = this.intoSlots(values, names.length, sequence);
    for (let index = names.length - 1; index >= 0; index--) {
      const syntax = names[index];
      const object = expressions.variable(layout.resolution.variableOf(syntax));
      const key = Operand.constant(syntax.name);
      const site = layout.site("index", syntax, start);
      sequence.execute(
        new RequireUndefined(expressions.index(object, key, site), syntax.name, site),
      );
      this.store({ object, key, syntax }, Operand.local(firstSlot + index), start, sequence);
    }
  }

  compound(node: ast.CompoundAssignment, sequence: Sequence): void {
    const { layout, expressions } = this;
    const place = this.place(node.target, (operand) => this.stabilize(operand, sequence));
    const current =
      "variable" in place
        ? expressions.variable(place.variable)
        : expressions.index(
            place.object,
            place.key,
            layout.site("index", node.target, node.operatorStart),
          );
    const value = expressions.binary(
      node,
      layout.label?.(node.target, current) ?? current,
      expressions.operand(node.value),
    );
    this.store(place, value, node.operatorStart, sequence);
  }

  /** @param hold takes the target's object and key in turn, and gives the operand for the store */
  private place(
    target: ast.Target,
    hold: (operand: Operand, node: ast.Expression) => Operand,
  ): Place {
    const { layout, expressions } = this;
    if (target.kind === "Name") {
      const variable = layout.resolution.variableOf(target);
      if (!layout.resolution.isGlobal(target)) return { variable };
      return {
        object: hold(expressions.variable(variable), target),
        key: Operand.constant(target.name),
        syntax: target,
      };
    }
    const object = hold(expressions.operand(target.object), target.object);
    const key =
      target.kind === "Field"
        ? Operand.constant(target.field.name)
        : hold(expressions.operand(target.key), target.key);
    return { object, key, syntax: target };
  }

  private store(place: Place, value: Operand, offset: number, sequence: Sequence): void {
    const { layout } = this;
    if ("variable" in place) {
      const slot = layout.slotOf(place.variable);
      if (slot === undefined)
        sequence.execute(new SetUpvalue(layout.upvalueIndex(place.variable), value));
      else if (place.variable.captured) sequence.execute(new SetCaptured(slot, value));
      else sequence.store(slot, value);
      return;
    }
    const { object, key, syntax } = place;
    layout.tolls.add(Price.value);
    const site = layout.site("newindex", syntax, offset);
    if (typeof key.constant !== "string") sequence.execute(new SetIndex(object, key, value, site));
    else
      sequence.execute(new SetField(object, this.expressions.fieldName(key.constant), value, site));
  }
}
