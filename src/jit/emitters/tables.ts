/**
 * Making, reading and writing tables. Only a table has a `shape` or an `array`, and asking for one costs
 * V8 a single check, where `instanceof` would follow the prototypes.
 */
import { EVENTS } from "../../interpreter/model/events.js";
import { MakeEmptyTable, MakeTable } from "../../interpreter/nodes/constructors.js";
import {
  GetField,
  GetIndex,
  hasNewIndex,
  Length,
  SetField,
  SetIndex,
  type FieldCache,
} from "../../interpreter/nodes/indexing.js";
import { findMethod, GetMethod, type Route } from "../../interpreter/nodes/methods.js";
import { index } from "../../interpreter/operations/operations.js";
import { running } from "../../runtime/running.js";
import { noteConstructed } from "../../runtime/table-sizes.js";
import { NO_ELEMENTS, Table } from "../../runtime/table.js";
import type { Value } from "../../runtime/values.js";
import { NIL_TERM, type Term } from "../terms.js";
import type { CodeWriter } from "../writer.js";
import { applying, gathered, gathering, operandsOf, orSlowPath } from "./operands.js";
import type { Emitter, Family } from "./operands.js";

/** An inline cache with more misses than this counts as polymorphic. */
const MAX_MISSES = 4;

/** Where `result` is `SUSPEND`, which here means not found, takes the slow path. */
function orIndex(writer: CodeWriter, node: GetField | GetMethod, result: Term, object: Term): void {
  const args = [writer.frame, writer.ref(node.site), object.name, writer.ref(node.name.name)];
  writer.line(
    `if (${result.name} === null) { ${result.name} = ${writer.ref(index)}(${args.join(", ")});`,
  );
  writer.unlessSuspended(result);
  writer.line("}");
}

/** A test that the object has the shape in the node's cache, and the place of the field if so. */
function cachedField(
  writer: CodeWriter,
  node: FieldCache,
  { name }: Term,
): [test: string, place: string] {
  const { sharedShape, shapeId, slot, misses } = node;
  if (sharedShape.id === shapeId && misses <= MAX_MISSES)
    return [`${name}?.shape === ${writer.ref(sharedShape)}`, `${name}.values[${slot}]`];
  const self = writer.ref(node);
  return [`${name}?.shape?.id === ${self}.shapeId`, `${name}.values[${self}.slot]`];
}

const getField: Emitter<GetField> = (writer, node, emit) => {
  const object = writer.boxed(operandsOf(writer, node, emit)[0]);
  const { name } = object;
  const self = writer.ref(node);
  const [test, place] =
    node.misses > MAX_MISSES && node.sharedShape.isShared
      ? [`${name}?.shape !== undefined`, `${name}.getField(${writer.ref(node.name)})`]
      : cachedField(writer, node, object);
  const result = writer.declare(`${test} ? ${place} : undefined`);
  writer.line(`if (${result.name} === undefined) { ${result.name} = ${self}.find(${name});`);
  orIndex(writer, node, result, object);
  writer.line("}");
  return result;
};

/** An expression for the method, or for nil if the route does not hold. It uses the variable `at`. */
function following({ shapeId, parents, slot }: Route, object: string, at: string): string {
  const isString = shapeId === undefined;
  const tests = [
    isString ? `typeof ${object} === "string"` : `${object}?.shape?.id === ${shapeId}`,
  ];
  let metatable = isString ? "m.realm.metatables.string" : `${object}.metatable`;
  for (const { indexSlot, shapeId } of parents) {
    tests.push(`(${at} = ${metatable})?.shape.indexSlot === ${indexSlot}`);
    tests.push(`(${at} = ${at}.values[${indexSlot}])?.shape?.id === ${shapeId}`);
    metatable = `${at}.metatable`;
  }
  return `${tests.join(" && ")} ? ${at}.values[${slot}] : undefined`;
}

const getMethod: Emitter<GetMethod> = (writer, node, emit) => {
  const object = writer.boxed(operandsOf(writer, node, emit)[0]);
  if (node.receiverSlot >= 0) writer.store(node.receiverSlot, object);
  const result = writer.declare();
  const { name } = result;
  if (node.route) writer.line(`${name} = ${following(node.route, object.name, name)};`);
  writer.line(`if (${name} === undefined) {`);
  writer.line(`${name} = ${writer.ref(findMethod)}(m, ${object.name}, ${writer.ref(node.name)});`);
  orIndex(writer, node, result, object);
  writer.line("}");
  return result;
};

/** A condition that holds if the key is in the array part, which is `array`. */
function isElement(key: Term, array: Term): string {
  const { name } = key;
  const isWhole =
    key.type === "integer" ? "" : `typeof ${name} === "number" && (${name} | 0) === ${name} && `;
  return `${isWhole}${name} > 0 && ${name} <= ${array.name}.length`;
}

const getIndex: Emitter<GetIndex> = (writer, node, emit) => {
  const [object, key] = operandsOf(writer, node, emit).map((term) => writer.boxed(term));
  const array = writer.declare(`${object.name}?.array`);
  const result = writer.declare();
  writer.line(`if (${array.name} !== undefined) ${result.name} = ${isElement(key, array)}`);
  writer.line(`  ? ${array.name}[(${key.name} | 0) - 1] : ${object.name}.get(${key.name});`);
  const isUnsettled = `${result.name} === undefined && (${array.name} === undefined || ${object.name}.metatable !== undefined)`;
  return orSlowPath(writer, node, result, object, key, isUnsettled);
};

function orAssign(writer: CodeWriter, node: SetField | SetIndex, terms: Term[]): Term {
  const args = [writer.frame, ...terms.map(({ name }) => name)];
  writer.line(
    `else if (${writer.ref(node)}.assign(${args.join(", ")}) === null) ${writer.exit("null")}`,
  );
  return NIL_TERM;
}

const isWritable = (writer: CodeWriter, { name }: Term) =>
  `${name}.owner === ${writer.ref(running)}.owner`;

const setField: Emitter<SetField> = (writer, node, emit) => {
  const terms = operandsOf(writer, node, emit).map((term) => writer.boxed(term));
  const [object, value] = terms;
  if (node.shapeId === 0 && node.shapeWithout.isShared) {
    writer.line(
      `if (${object.name}?.shape === ${writer.ref(node.shapeWithout)} && ${value.name} !== undefined`,
    );
    writer.line(
      `  && ${isWritable(writer, object)} && !${writer.ref(hasNewIndex)}(${object.name}))`,
    );
    writer.line(`  ${object.name}.extend(${writer.ref(node.shapeWith)}, ${value.name});`);
  } else {
    const [test, place] = cachedField(writer, node, object);
    writer.line(`if (${test} && ${isWritable(writer, object)} && ${place} !== undefined)`);
    writer.line(`  ${place} = ${value.name};`);
  }
  return orAssign(writer, node, terms);
};

const setIndex: Emitter<SetIndex> = (writer, node, emit) => {
  const terms = operandsOf(writer, node, emit).map((term) => writer.boxed(term));
  const [object, key, value] = terms;
  const array = writer.declare(`${object.name}?.array`);
  const place = `${array.name}[(${key.name} | 0) - 1]`;
  writer.line(
    `if (${array.name} !== undefined && ${isElement(key, array)} && ${place} !== undefined`,
  );
  writer.line(
    `  && ${value.name} !== undefined && ${isWritable(writer, object)}) ${place} = ${value.name};`,
  );
  return orAssign(writer, node, terms);
};

/** `#value`, or -1 if that may take a metamethod. */
function plainLength(value: Value): number {
  if (typeof value === "string") return value.length;
  return value instanceof Table && value.metatable?.getField(EVENTS.len) === undefined
    ? value.length()
    : -1;
}

const length: Emitter<Length> = (writer, node, emit) => {
  const { misses } = writer;
  if (misses.has(node)) return applying(writer, node, emit);
  const value = writer.value(operandsOf(writer, node, emit)[0]);
  const result = writer.declare(`${writer.ref(plainLength)}(${value})`, writer.wholeType);
  const exit = writer.within(gathering(node, []), () =>
    writer.exit(value, { deoptimise: () => misses.add(node) }),
  );
  writer.line(`if (${result.name} < 0) ${exit}`);
  return result;
};

const makeTable: Emitter<MakeTable> = (writer, node, emit) => {
  const { name } = gathered(writer, node, emit).list;
  const args = node.shape ? `${writer.ref(NO_ELEMENTS)}, ${writer.ref(node.shape)}, ${name}` : name;
  const table = `new ${writer.ref(Table)}(${args})`;
  if (!node.notesHoles) return writer.declare(table);
  return writer.declare(`${writer.ref(noteConstructed)}(${table}, ${node.fields.length}, 0)`);
};

export const TABLES: Family = [
  [GetField, getField],
  [GetMethod, getMethod],
  [GetIndex, getIndex],
  [SetField, setField],
  [SetIndex, setIndex],
  [Length, length],
  [MakeTable, makeTable],
  [MakeEmptyTable, (writer) => writer.declare(`new ${writer.ref(Table)}()`)],
];
