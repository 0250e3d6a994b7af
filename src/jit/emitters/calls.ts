import { INLINE } from "../../interpreter/control/meter.js";
import { Closure } from "../../interpreter/model/closure.js";
import { DIRECT_ARGUMENTS } from "../../interpreter/model/frame.js";
import type { Site } from "../../interpreter/model/site.js";
import { Call } from "../../interpreter/nodes/call.js";
import { FirstVararg, SetLocals, ValueList, Varargs } from "../../interpreter/nodes/lists.js";
import { spread } from "../../interpreter/nodes/node.js";
import { first } from "../../runtime/values.js";
import { NIL_TERM, type Term } from "../terms.js";
import type { CodeWriter } from "../writer.js";
import { applying, gathered, operandsOf, restOf, startList } from "./operands.js";
import type { Emitter, Family } from "./operands.js";

/**
 * Calls a function that is known to be direct, with at most `DIRECT_ARGUMENTS` arguments. The final
 * `undefined` fills the optional frame parameter, since V8 is slower when an argument is missing.
 */
export function directCall(
  writer: CodeWriter,
  code: Term,
  callee: string,
  site: Site,
  args: string[],
): string {
  return `${code.name}.call(${callee}, ${writer.frame}, ${writer.ref(site)}, depth + 1, ${padded(args)}, undefined)`;
}

const padded = (args: string[], count = DIRECT_ARGUMENTS) =>
  Array.from({ length: count }, (_, index) => args[index] ?? "undefined").join(", ");

function callWithFew(
  writer: CodeWriter,
  node: Call,
  result: Term,
  callee: string,
  args: string[],
): void {
  const code = writer.declare(`${callee}?.directCode`);
  writer.line(`if (${code.name} !== undefined) {`);
  if (node.isTail) {
    writer.line(
      `${result.name} = ${code.name}.call(${callee}, caller, site.asTail(), depth, ${padded(args)}, undefined);`,
    );
    writer.line(`if (${result.name} === null) m.unwinding.finished = ${writer.frame};`);
  } else {
    writer.line(`${result.name} = ${directCall(writer, code, callee, node.site, args)};`);
  }
  writer.line("} else");
  if (node.isQuick) {
    const quick = `${callee}.quick(${padded(args, 3)}, ${args.length}, m, ${args[3]})`;
    writer.line(
      `if (${callee}?.quick !== undefined && ${INLINE.hasStep} && (${result.name} = ${quick}) !== undefined) ${INLINE.takeStep}; else`,
    );
  }
  writer.line(
    `${result.name} = ${writer.ref(node)}.callOther(${writer.frame}, ${callee}, ${padded(args)}, ${args.length});`,
  );
}

/** A Lua function is called from here, and not through `invoke`, so that V8 sees which one it is. */
function callWithList(
  writer: CodeWriter,
  node: Call,
  result: Term,
  callee: string,
  list: string,
): void {
  if (!node.isTail) {
    const args = [callee, writer.frame, writer.ref(node.site), "depth + 1", list];
    writer.line(
      `if (${callee} instanceof ${writer.ref(Closure)} && ${callee}.directCode === undefined)`,
    );
    writer.line(`  ${result.name} = ${callee}.code.callWithList(${args.join(", ")}); else`);
  }
  writer.line(`${result.name} = ${writer.ref(node)}.invoke(${writer.frame}, ${callee}, ${list});`);
}

const call: Emitter<Call> = (writer, node, emit) => {
  // The list of arguments is started after the first operand, which is the callee.
  let fill!: (terms: Term[]) => Term;
  const terms = operandsOf(writer, node, (operand) => {
    const term = emit(operand);
    fill ??= startList(writer, node.count);
    return term;
  });
  const rest = restOf(writer, node, terms, emit);
  const [callee, ...args] = terms.map((term) => writer.boxed(term));
  const names = args.map(({ name }) => name);
  const self = writer.ref(node);
  const result = writer.declare();
  if (!node.isQuick) writer.calls++;
  if (!node.isDirect) {
    const { name } = fill(args);
    const list = rest ? `${writer.ref(spread)}(${writer.frame}, ${name}, ${rest.name})` : name;
    callWithList(writer, node, result, callee.name, writer.declare(list).name);
  } else if (rest) {
    writer.line(`if (isArray(${rest.name}))`);
    writer.line(
      `  ${result.name} = ${self}.callWithRest(${writer.frame}, ${callee.name}, ${padded(names, 3)}, ${rest.name});`,
    );
    writer.line("else {");
    callWithFew(writer, node, result, callee.name, [...names, rest.name]);
    writer.line("}");
  } else {
    callWithFew(writer, node, result, callee.name, names);
  }
  writer.unlessSuspended(result);
  if (!node.givesAll)
    writer.line(
      `if (isArray(${result.name})) ${result.name} = ${writer.ref(first)}(${result.name});`,
    );
  return result;
};

const valueList: Emitter<ValueList> = (writer, node, emit) =>
  node.rest ? applying(writer, node, emit) : gathered(writer, node, emit).list;

/** Fills `count` slots from a value or a list of values. */
export function unpackInto(
  writer: CodeWriter,
  firstSlot: number,
  count: number,
  { name }: Term,
): void {
  const isList = writer.declare(`isArray(${name})`).name;
  for (let index = 0; index < count; index++) {
    const element = `${isList} && ${name}.length > ${index} ? ${name}[${index}] : undefined`;
    writer.store(firstSlot + index, {
      name: index === 0 ? `!${isList} ? ${name} : ${element}` : element,
      type: "any",
    });
  }
}

const setLocals: Emitter<SetLocals> = (writer, node, emit) => {
  let values = node.operands.length === 0 ? restOf(writer, node, [], emit) : undefined;
  if (values === undefined) {
    const { list, rest } = gathered(writer, node, emit);
    values = rest
      ? writer.declare(`${writer.ref(spread)}(${writer.frame}, ${list.name}, ${rest.name})`)
      : list;
  }
  unpackInto(writer, node.firstSlot, node.count, writer.declare(values.name));
  return NIL_TERM;
};

export const CALLS: Family = [
  [Call, call],
  [ValueList, valueList],
  [SetLocals, setLocals],
  [Varargs, (writer, { slot }: Varargs) => writer.local(slot)],
  [
    FirstVararg,
    (writer, { slot }: FirstVararg) =>
      writer.declare(`${writer.ref(first)}(${writer.variable(slot)})`),
  ],
];
