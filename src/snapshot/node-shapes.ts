/**
 * What snapshots know of each class of node: its children, and how it waits for one. A class that is missing
 * here cannot be saved, and `tests/snapshot/forms.test.ts` fails until it has been added.
 */
import { Action } from "../interpreter/control/actions.js";
import type { Signal } from "../interpreter/control/suspension.js";
import { ClosingScope } from "../interpreter/nodes/closing-scope.js";
import { MakeEmptyTable } from "../interpreter/nodes/constructors.js";
import { GenericFor } from "../interpreter/nodes/generic-for.js";
import { IntegerFormula } from "../interpreter/nodes/integer-formula.js";
import { FirstVararg, Varargs } from "../interpreter/nodes/lists.js";
import { And, Choice, Or, Pipeline } from "../interpreter/nodes/logic.js";
import { BackwardGoto, Forever } from "../interpreter/nodes/loops.js";
import { Operation, type Operand } from "../interpreter/nodes/node.js";
import { NumericFor } from "../interpreter/nodes/numeric-for.js";
import { PackedVarargs } from "../interpreter/nodes/packed-varargs.js";
import { Toll } from "../interpreter/nodes/toll.js";
import { TableVarargs } from "../interpreter/nodes/vararg-table.js";
import {
  Capture,
  GetCaptured,
  MakeClosure,
  SetCaptured,
  SetUpvalue,
  ShareLocal,
} from "../interpreter/nodes/variables.js";

export interface NodeShape<Node> {
  children(node: Node): readonly (object | undefined)[];
  /** The stage of its continuation while this child runs. Undefined if it needs none. */
  stage(node: Node, child: number): number | undefined;
}

const nodesOf = (operands: readonly (Operand<Signal> | undefined)[]) =>
  operands.map((operand) => operand?.node);

function shape<Node>(
  types: (abstract new (...args: never[]) => Node)[],
  children: NodeShape<Node>["children"],
  stage: NodeShape<Node>["stage"] = () => 0,
) {
  return { types, children, stage } as NodeShape<object> & { types: typeof types };
}

// prettier-ignore
const LEAVES = [
  BackwardGoto, Capture, FirstVararg, GetCaptured, MakeClosure, MakeEmptyTable, PackedVarargs, ShareLocal, TableVarargs, Toll, Varargs,
];

const SHAPES = [
  shape([Action], ({ operand }) => [operand.node]),
  shape<Operation<Signal>>([Operation], ({ operands, rest }) => nodesOf([...operands, rest])),
  shape<{ body: Action | undefined }>(
    [Forever, NumericFor, GenericFor, ClosingScope],
    ({ body }) => body?.sequence ?? [],
  ),
  shape<And | Or>(
    [And, Or],
    ({ left, right }) => nodesOf([left, right]),
    (_, child) => (child === 0 ? 0 : undefined),
  ),
  shape(
    [Choice],
    ({ conditions, values }) => nodesOf([...conditions, ...values]),
    ({ conditions }, child) => (child < conditions.length ? child : undefined),
  ),
  shape(
    [Pipeline],
    ({ stages }) => nodesOf(stages),
    (_, child) => child,
  ),
  shape(
    [IntegerFormula],
    ({ ordinary }) => [ordinary.node],
    () => undefined,
  ),
  shape<SetCaptured | SetUpvalue>([SetCaptured, SetUpvalue], ({ value }) => [value.node]),
  shape<object>(LEAVES, () => []),
];

export function shapeOf(node: object): NodeShape<object> | undefined {
  return SHAPES.find(({ types }) => types.some((type) => node instanceof type));
}
