/** Loops, and the other statements that hold or make jumps. */
import { call } from "../../interpreter/calling/calls.js";
import { INLINE } from "../../interpreter/control/meter.js";
import type { Site } from "../../interpreter/model/site.js";
import { ClosingScope } from "../../interpreter/nodes/closing-scope.js";
import {
  CONTROL,
  endsAt,
  GenericFor,
  isCounting,
  STATE,
  STATE_SLOTS,
} from "../../interpreter/nodes/generic-for.js";
import { BackwardGoto, Forever, type Loop } from "../../interpreter/nodes/loops.js";
import type { Statement } from "../../interpreter/nodes/node.js";
import { isSafeBound, NumericFor, Range } from "../../interpreter/nodes/numeric-for.js";
import { NEXT } from "../../interpreter/operations/intrinsics.js";
import { Table } from "../../runtime/table.js";
import { END, firstCursor, keyAt, seek, valueAt } from "../../runtime/traversal.js";
import { FunctionValue, type Value } from "../../runtime/values.js";
import { waiting, type Flow } from "../flow.js";
import { truthOf } from "../terms.js";
import type { CodeWriter, Enclosing } from "../writer.js";
import { directCall, unpackInto } from "./calls.js";

/** Takes a step. If the safepoint suspends, the enclosing node is resumed later. */
function takeStep({ writer }: Flow, site: Site): void {
  writer.line(
    `if (!(${INLINE.takeStep}) && compilation.onTurn(${writer.frame}, ${writer.ref(site)}) === null) ${writer.exit("null")}`,
  );
}

/** @param startTurn sets the variables, or breaks out of the loop */
function loop(
  flow: Flow,
  node: Loop<unknown>,
  around: Enclosing,
  startTurn: (leaveIf: (condition: string) => void) => void,
  endTurn = "",
): void {
  const { writer } = flow;
  const { liveSlots } = node.site;
  flow.block(liveSlots, node.exit, (end) => {
    const head = flow.openLoop(node, liveSlots);
    startTurn((condition) => {
      const { types } = writer;
      writer.line(`if (${condition}) {`);
      flow.goTo(end);
      writer.line("}");
      writer.types = types;
    });
    writer.within(around, () => {
      flow.block(liveSlots, node.next, (next) => flow.sequence(node.body, next));
      if (writer.types) takeStep(flow, node.site);
    });
    writer.line(endTurn);
    flow.goTo(head);
    writer.line("}");
  });
}

function forever(flow: Flow, node: Forever): void {
  loop(flow, node, waiting(node), () => {});
}

/** @param start the next value, the limit and the increment */
function count(flow: Flow, node: NumericFor, start: string[]): void {
  const { writer } = flow;
  const terms = start.map((_, index) => writer.loopVariable(index));
  const [value, limit, variableIncrement] = terms.map(({ name }) => name);
  writer.line(terms.map(({ name }, index) => `${name} = ${start[index]};`).join(" "));
  const known = node.by.constant;
  const increment = typeof known === "number" ? writer.ref(known) : variableIncrement;
  const state = ([now, last, by]: number[]): [number, Range] => [0, new Range(now + by, last, by)];
  const startTurn = (leaveIf: (condition: string) => void) => {
    leaveIf(`!(${increment} > 0 ? ${value} <= ${limit} : ${value} >= ${limit})`);
    writer.store(node.slot, { name: value, type: writer.wholeType });
  };
  loop(flow, node, { node, terms, state }, startTurn, `${value} += ${increment};`);
}

function numericFor(flow: Flow, node: NumericFor): void {
  const { writer } = flow;
  const bounds = [node.from, node.to, node.by].map(
    (bound) => writer.boxed(flow.operand(bound)).name,
  );
  const [from, to, by] = bounds.map((bound) => writer.declare(bound).name);
  const isSafe = bounds.map((bound) => `${writer.ref(isSafeBound)}(${bound})`).join(" && ");
  writer.line(`if (!(${isSafe} && ${by} !== 0)) {`);
  const range = writer.unlessSuspended(
    writer.declare(`${writer.ref(node)}.plan(${writer.frame}, ${bounds.join(", ")})`),
  ).name;
  writer.line(
    `if (!(${range} instanceof ${writer.ref(Range)})) ${writer.restarting(node, (frame) => node.execute(frame))}`,
  );
  writer.line(`${from} = ${range}.next; ${to} = ${range}.limit; ${by} = ${range}.increment; }`);
  count(flow, node, [from, to, by]);
}

// A generic `for` is walking a table if its cursor is `END` or more. Otherwise the cursor is one of these.
const COUNTING = END - 1;
const CALLING = END - 2;

/** The cursor that a loop starts with, given the results of its expressions. */
function startingCursor(iterator: Value, state: Value, control: Value): number {
  if (!(state instanceof Table)) return CALLING;
  if (iterator === NEXT && control === undefined) return firstCursor(state);
  return isCounting(iterator, control) ? COUNTING : CALLING;
}

function iterate(flow: Flow, node: GenericFor, start: string): void {
  const { writer } = flow;
  const { base, variableCount, site } = node;
  const [iterator, state, control] = stateOf(writer, node);
  const cursorTerm = writer.loopVariable(0);
  const cursor = cursorTerm.name;
  writer.line(`${cursor} = ${start};`);
  const variables = base + STATE_SLOTS;
  const setPair = (key: string, value: string) => {
    for (let index = 0; index < variableCount; index++)
      writer.store(variables + index, { name: [key, value][index] ?? "undefined", type: "any" });
  };
  const startTurn = (leaveIf: (condition: string) => void) => {
    writer.line(`if (${cursor} >= ${END}) {`);
    leaveIf(`${cursor} === ${END}`);
    setPair(
      `${writer.ref(keyAt)}(${state}, ${cursor})`,
      `${writer.ref(valueAt)}(${state}, ${cursor})`,
    );
    writer.line(
      `} else if (${cursor} === ${COUNTING} && ${control} < ${state}.array.length && ${state}.array[${control}] !== undefined) {`,
    );
    setPair(`++${control}`, `${state}.array[${control} - 1]`);
    writer.line("} else {");
    leaveIf(`${cursor} === ${COUNTING} && ${writer.ref(endsAt)}(${state}, ${control})`);
    writer.line(`${cursor} = ${CALLING};`);
    const code = writer.declare(`${iterator}?.directCode`);
    const slowly = `${writer.ref(call)}(${writer.frame}, ${writer.ref(site)}, ${iterator}, [${state}, ${control}], depth + 1)`;
    const results = writer.declare(
      `${code.name} !== undefined ? ${directCall(writer, code, iterator, site, [state, control])} : ${slowly}`,
    );
    writer.within({ node, terms: [], state: () => [0, "iterator"] }, () =>
      writer.unlessSuspended(results),
    );
    unpackInto(writer, variables, variableCount, results);
    const key = writer.variable(variables);
    leaveIf(`${key} === undefined`);
    writer.line(`${control} = ${key}; }`);
  };
  const phase = ([at]: number[]): [number, string] => (at >= 0 ? [at, "walk"] : [0, "body"]);
  const endTurn = `if (${cursor} >= 0) ${cursor} = ${writer.ref(seek)}(${state}, ${cursor} + 1);`;
  loop(flow, node, { node, terms: [cursorTerm], state: phase }, startTurn, endTurn);
}

/** The variables of the iterator, the state and the control value. */
const stateOf = (writer: CodeWriter, { base }: GenericFor) =>
  [0, STATE, CONTROL].map((offset) => writer.variable(base + offset));

const cursorFromSlots = (writer: CodeWriter, node: GenericFor) =>
  `${writer.ref(startingCursor)}(${stateOf(writer, node).join(", ")})`;

function genericFor(flow: Flow, node: GenericFor): void {
  const { writer } = flow;
  const { base } = node;
  for (let slot = base; slot < base + STATE_SLOTS; slot++)
    if (writer.local(slot).type !== "any")
      writer.store(slot, { name: writer.value(writer.local(slot)), type: "any" });
  const cursor = writer.declare().name;
  const [iterator, state] = stateOf(writer, node);
  writer.line(
    `if (${iterator} instanceof ${writer.ref(FunctionValue)}) ${cursor} = ${cursorFromSlots(writer, node)};`,
  );
  writer.line(
    `else if (${writer.ref(node)}.walksItself(${iterator})) ${cursor} = ${writer.ref(firstCursor)}(${state} = ${iterator});`,
  );
  writer.line(`else ${writer.restarting(node, (frame) => node.execute(frame))}`);
  iterate(flow, node, cursor);
}

/** Only the usual case, in which there is nothing to close. */
function closingScope(flow: Flow, node: ClosingScope): void {
  const { writer } = flow;
  writer.line(
    `if (${truthOf(writer.local(node.slot))}) ${writer.restarting(node, (frame) => node.execute(frame))}`,
  );
  flow.block(node.opening.liveSlots, undefined, (end) => flow.sequence(node.body, end));
}

function backwardGoto(flow: Flow, node: BackwardGoto): void {
  flow.writer.within(waiting(node), () => takeStep(flow, node.site));
  flow.jump(node.jump);
}

/** False if the node is not a control statement, or has been deoptimised. */
export function controlStatement(flow: Flow, node: Statement): boolean {
  if (node instanceof Forever) forever(flow, node);
  else if (node instanceof BackwardGoto) backwardGoto(flow, node);
  else if (flow.writer.misses.hasMissed(node)) return false;
  else if (node instanceof NumericFor) numericFor(flow, node);
  else if (node instanceof GenericFor) genericFor(flow, node);
  else if (node instanceof ClosingScope) closingScope(flow, node);
  else return false;
  return true;
}

/** For a loop that the tree-walker has begun. `a`, `b` and `c` are what it hands to its `compiled`. */
export function loopInProgress(flow: Flow, node: Loop<unknown>): void {
  if (node instanceof NumericFor) count(flow, node, ["a", "b", "c"]);
  else if (node instanceof GenericFor)
    iterate(flow, node, `b ?? ${cursorFromSlots(flow.writer, node)}`);
  else forever(flow, node as Forever);
}
