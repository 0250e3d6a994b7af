/** Checking the arguments that are written out in a call of a declared function. */
import { problemWith } from "../embed/arguments.js";
import type { Bridge } from "../embed/bridge.js";
import type { DeclaredType } from "../embed/declarations.js";
import { isPromise } from "../embed/kinds.js";
import { judge } from "../embed/schemas.js";
import { toHost } from "../embed/to-host.js";
import type { Dialect } from "../interpreter/model/dialect.js";
import { NativeFunction } from "../interpreter/model/native-function.js";
import { valueOf } from "../interpreter/operations/constants.js";
import type * as ast from "../parser/ast.js";
import { fromText } from "../runtime/strings.js";
import { Table } from "../runtime/table.js";
import type { LuaNumber, Value } from "../runtime/values.js";

/** Stands for any function that a script writes. */
const FUNCTION = new NativeFunction(() => undefined);

/** The value of a literal, in a list of one. A table is known by its content only if `isWhole` stays set. */
class Evaluator {
  isWhole = true;

  constructor(private readonly dialect: Dialect) {}

  evaluate(node: ast.Expression): [Value] | undefined {
    if (node.kind === "Parenthesized") return this.evaluate(node.expression);
    if (node.kind === "Nil") return [undefined];
    if (node.kind === "Boolean" || node.kind === "String") return [node.value];
    if (node.kind === "Number") return [valueOf(this.dialect, node)];
    if (node.kind === "Table") return [this.table(node)];
    if (node.kind === "Unary" && node.operator === "-" && node.operand.kind === "Number") {
      const number = valueOf(this.dialect, node.operand) as LuaNumber;
      return [this.dialect.operators.unm(number, number)];
    }
    this.isWhole = false;
    return node.kind === "Function" ? [FUNCTION] : node.kind === "Interpolation" ? [""] : undefined;
  }

  private table({ fields }: ast.TableConstructor): Table {
    const table = new Table();
    let count = 0;
    for (const field of fields) {
      const [key] = field.key ? (this.evaluate(field.key) ?? []) : [++count];
      const [value] = this.evaluate(field.value) ?? [];
      if (key !== undefined) table.set(key, value);
    }
    return table;
  }
}

/**
 * What the call would say of this argument, if that can be known.
 *
 * @param node undefined if the argument is missing
 */
export function problemWithLiteral(
  bridge: Bridge,
  type: DeclaredType,
  node: ast.Expression | undefined,
): string | undefined {
  const evaluator = new Evaluator(bridge.machine.dialect);
  const literal = node ? evaluator.evaluate(node) : [undefined];
  if (literal === undefined) return undefined;
  if (type.kind !== "schema") return problemWith(bridge, type, literal[0], node === undefined);
  if (!evaluator.isWhole) return undefined;
  const judgement = judge(type.schema, toHost(bridge, literal[0], "content"));
  if (!isPromise(judgement)) return judgement.complaint && fromText(judgement.complaint);
  // An asynchronous schema answers too late, and its failure has nobody to go to.
  judgement.then(undefined, () => {});
  return undefined;
}
