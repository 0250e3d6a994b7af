import { numberFrom } from "../../../interpreter/model/dialect.js";
import type { ArithmeticEvent } from "../../../interpreter/model/events.js";
import { countAllocation } from "../../../runtime/allocation.js";
import { formatDouble } from "../../../runtime/number-text.js";
import { Table } from "../../../runtime/table.js";
import { Userdata } from "../../../runtime/values.js";
import { members } from "../../library.js";
import { Fault, pay, Price, type NativeBody, type NativeCall } from "../../native.js";

const VECTOR_BYTES = 128;

const AXES = ["x", "y", "z", "X", "Y", "Z"];

/** Three 32-bit floats, equal by value. */
export class Vector extends Userdata {
  readonly parts: number[];

  constructor(parts: number[]) {
    super(METATABLE);
    this.parts = parts.map(Math.fround);
    countAllocation(VECTOR_BYTES);
  }

  override get typeName(): string {
    return "vector";
  }

  override identity(): unknown {
    pay(Price.record);
    if (this.parts.some(Number.isNaN)) return NaN;
    const words = new Uint32Array(Float32Array.from(this.parts, (part) => part + 0).buffer);
    return words.reduce((bits, word) => (bits << 32n) | BigInt(word), 1n);
  }
}

function partsOf(call: NativeCall, position: number): number[] {
  const value = call.arg(position);
  if (value instanceof Vector) return value.parts;
  throw call.badType(position, "vector");
}

function operator(event: ArithmeticEvent, combine: (a: number, b: number) => number): NativeBody {
  return (call) => {
    const [a, b] = [call.arg(1), call.arg(2)].map((value) => {
      if (value instanceof Vector) return value.parts;
      const number = numberFrom(call.dialect, value);
      if (typeof number === "number" && event !== "add" && event !== "sub")
        return [number, number, number].map(Math.fround);
      throw new Fault(
        call.dialect.wording.badArithmetic(call.site, event, call.arg(1), call.arg(2)),
      );
    });
    return new Vector(a.map((part, axis) => combine(part, b[axis])));
  };
}

const METATABLE: Table = Table.of(
  members({
    __add: operator("add", (a, b) => a + b),
    __sub: operator("sub", (a, b) => a - b),
    __mul: operator("mul", (a, b) => a * b),
    __div: operator("div", (a, b) => a / b),
    __idiv: operator("idiv", (a, b) => Math.floor(Math.fround(a / b))),
    __unm: operator("unm", (a) => -a),
    __index(call) {
      const axis = AXES.indexOf(call.string(2)) % 3;
      if (axis < 0) throw new Fault(`attempt to index vector with '${call.string(2)}'`);
      return partsOf(call, 1)[axis];
    },
    __tostring: (call) => partsOf(call, 1).map(formatDouble).join(", "),
  }),
);
// Frozen, because all machines share it.
METATABLE.freeze();

const dot = (a: number[], b: number[]) => Math.fround(a[0] * b[0] + a[1] * b[1] + a[2] * b[2]);
const magnitude = (a: number[]) => Math.fround(Math.sqrt(dot(a, a)));
const cross = (a: number[], b: number[]) =>
  a.map((_, i) => a[(i + 1) % 3] * b[(i + 2) % 3] - a[(i + 2) % 3] * b[(i + 1) % 3]);

function eachPart(convert: (part: number) => number): NativeBody {
  return (call) => new Vector(partsOf(call, 1).map(convert));
}

function folding(pick: (a: number, b: number) => number): NativeBody {
  return (call) => {
    let best = partsOf(call, 1);
    for (let position = 2; position <= call.args.length; position++) {
      best = partsOf(call, position).map((part, axis) => pick(best[axis], part));
    }
    return new Vector(best);
  };
}

export const vectorMembers = () =>
  members({
    create: (call) =>
      new Vector([call.double(1), call.double(2), call.args.length > 2 ? call.double(3) : 0]),
    zero: new Vector([0, 0, 0]),
    one: new Vector([1, 1, 1]),
    magnitude: (call) => magnitude(partsOf(call, 1)),
    normalize: (call) =>
      new Vector(
        partsOf(call, 1).map((part) => part * Math.fround(1 / magnitude(partsOf(call, 1)))),
      ),
    cross: (call) => new Vector(cross(partsOf(call, 1), partsOf(call, 2))),
    dot: (call) => dot(partsOf(call, 1), partsOf(call, 2)),
    angle(call) {
      const a = partsOf(call, 1);
      const b = partsOf(call, 2);
      const angle = Math.atan2(magnitude(cross(a, b)), dot(a, b));
      return call.arg(3) !== undefined && dot(cross(a, b), partsOf(call, 3)) < 0 ? -angle : angle;
    },
    floor: eachPart(Math.floor),
    ceil: eachPart(Math.ceil),
    abs: eachPart(Math.abs),
    sign: eachPart((part) => Math.sign(part) || 0),
    min: folding((best, part) => (part < best ? part : best)),
    max: folding((best, part) => (part > best ? part : best)),
    clamp(call) {
      const [value, low, high] = [1, 2, 3].map((position) => partsOf(call, position));
      const axis = low.findIndex((part, index) => !(part <= high[index]));
      if (axis >= 0)
        throw call.badArgument(
          3,
          `max.${"xyz"[axis]} must be greater than or equal to min.${"xyz"[axis]}`,
        );
      return new Vector(
        value.map((part, index) => Math.min(Math.max(part, low[index]), high[index])),
      );
    },
    lerp(call) {
      const a = partsOf(call, 1);
      const b = partsOf(call, 2);
      const t = Math.fround(call.double(3));
      return new Vector(t === 1 ? b : a.map((part, axis) => part + (b[axis] - part) * t));
    },
  });
