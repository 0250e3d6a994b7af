/**
 * Reading and writing tables. A node with a constant name has an inline cache: the last shape's id
 * and the slot there. It caches no value or metatable, so nothing needs invalidating, and no unshared
 * shape, which would keep its keys alive.
 */
import type { FieldName } from "../../runtime/field-name.js";
import { pay, Price } from "../../runtime/prices.js";
import { running } from "../../runtime/running.js";
import { EMPTY_SHAPE, Shape } from "../../runtime/shape.js";
import { MAX_ARRAY_LENGTH, Table } from "../../runtime/table.js";
import type { Value } from "../../runtime/values.js";
import { SUSPEND, type Signal, type Single } from "../control/suspension.js";
import { EVENTS } from "../model/events.js";
import type { Frame } from "../model/frame.js";
import type { Site } from "../model/site.js";
import { index, length, rawSet, setIndex } from "../operations/operations.js";
import { Binary, Operation, Unary, type Expression, type Operand, type Statement } from "./node.js";

/** The shape of an empty inline cache. */
const NO_SHAPE = new Shape([]);
/** Longer chains of `__index` tables are left to the slow path, which notices loops. */
const MAX_INHERITANCE = 16;

/** A metatable's `__index`. */
export function indexHandlerIn({ shape, values }: Table): Value {
  return shape.indexSlot >= 0 ? values[shape.indexSlot] : undefined;
}

/** A name in the `__index` tables above `metatable`. `SUSPEND` means that only the slow path can tell. */
export function inherited(metatable: Table | undefined, name: FieldName): Single {
  for (let hops = 0; metatable !== undefined && hops < MAX_INHERITANCE; hops++) {
    const parent = indexHandlerIn(metatable);
    if (!(parent instanceof Table)) return parent === undefined && hops === 0 ? undefined : SUSPEND;
    // The current step covers the first two hops.
    if (hops > 1) pay(2 * Price.glance);
    const value = parent.getField(name);
    metatable = parent.metatable;
    if (value !== undefined || metatable === undefined) return value;
  }
  return SUSPEND;
}

/** A node's inline cache. */
export interface FieldCache {
  shapeId: number;
  slot: number;
  /** For the JIT: the last shared shape seen, and the number of cache misses. */
  sharedShape: Shape;
  misses: number;
}

function remember(cache: FieldCache, shape: Shape, slot: number): void {
  cache.shapeId = shape.id;
  cache.slot = slot;
  if (shape.isShared === true) cache.sharedShape = shape;
  // Wraps round to stay a small integer in V8.
  cache.misses = (cache.misses + 1) & 0xfff_ffff;
}

export class GetField extends Unary implements Expression, FieldCache {
  shapeId = 0;
  slot = 0;
  sharedShape = NO_SHAPE;
  misses = 0;

  constructor(
    object: Operand,
    readonly name: FieldName,
    readonly site: Site,
  ) {
    super(object);
  }

  evaluate(frame: Frame): Single {
    const object = this.operand.read(frame);
    if (object instanceof Table && object.shape.id === this.shapeId) {
      const value = object.values[this.slot];
      if (value !== undefined) return value;
    }
    return object === SUSPEND ? this.pauseWith(frame, []) : this.lookUp(frame, object);
  }

  apply(frame: Frame, values: Value[]): Single {
    return this.lookUp(frame, values[0]);
  }

  private lookUp(frame: Frame, object: Value): Single {
    const value = this.find(object);
    return value === SUSPEND ? index(frame, this.site, object, this.name.name) : value;
  }

  /** `SUSPEND` means that only the slow path can tell. */
  find(object: Value): Single {
    if (!(object instanceof Table)) return SUSPEND;
    const { shape, values, metatable } = object;
    const slot = this.name.slotIn(shape);
    if (slot >= 0 && values[slot] !== undefined) {
      remember(this, shape, slot);
      return values[slot];
    }
    return metatable === undefined ? undefined : inherited(metatable, this.name);
  }
}

export class GetIndex extends Binary {
  evaluate(frame: Frame): Single {
    const object = this.left.read(frame);
    if (object === SUSPEND) return this.pauseWith(frame, []);
    const key = this.right.read(frame);
    if (key === SUSPEND) return this.pauseWith(frame, [object]);
    if (object instanceof Table) {
      const { array } = object;
      const isElement =
        typeof key === "number" && (key | 0) === key && key > 0 && key <= array.length;
      const value = isElement ? array[(key | 0) - 1] : object.get(key);
      if (value !== undefined || object.metatable === undefined) return value;
    }
    return this.slowPath(frame, object, key);
  }

  slowPath(frame: Frame, object: Value, key: Value): Single {
    return index(frame, this.site, object, key);
  }
}

export function hasNewIndex({ metatable }: Table): boolean {
  return metatable !== undefined && metatable.getField(EVENTS.newindex) !== undefined;
}

export class SetField extends Operation<Signal> implements Statement, FieldCache {
  shapeId = 0;
  slot = 0;
  sharedShape = NO_SHAPE;
  misses = 0;
  /** Caches the shape transition for adding the name, which is common in constructor functions. */
  shapeWithout = NO_SHAPE;
  shapeWith = EMPTY_SHAPE;

  constructor(
    readonly object: Operand,
    readonly name: FieldName,
    readonly value: Operand,
    readonly site: Site,
  ) {
    super();
  }

  get operands(): readonly Operand[] {
    return [this.object, this.value];
  }

  execute(frame: Frame): Signal {
    const object = this.object.read(frame);
    if (object === SUSPEND) return this.pauseWith(frame, []);
    const value = this.value.read(frame);
    if (value === SUSPEND) return this.pauseWith(frame, [object]);
    if (
      object instanceof Table &&
      object.shape.id === this.shapeId &&
      object.owner === running.owner &&
      object.values[this.slot] !== undefined
    ) {
      object.values[this.slot] = value;
      return undefined;
    }
    return this.assign(frame, object, value);
  }

  private store(frame: Frame, table: Table, value: Value): Signal {
    const { shape } = table;
    if (shape === this.shapeWithout && value !== undefined)
      return void table.extend(this.shapeWith, value);
    const slot = this.name.slotIn(shape);
    if (slot >= 0) {
      if (shape.id !== this.shapeId) remember(this, shape, slot);
      return void table.setSlot(slot, value);
    }
    const { shapes } = this.site.machine;
    const successor = value === undefined ? undefined : shapes.successor(shape, this.name.name);
    if (successor === undefined) return rawSet(frame, this.site, table, this.name.name, value);
    this.shapeWithout = shape;
    this.shapeWith = successor;
    return void table.extend(successor, value);
  }

  apply(frame: Frame, [object, value]: Value[]): Signal {
    return this.assign(frame, object, value);
  }

  assign(frame: Frame, object: Value, value: Value): Signal {
    if (object instanceof Table && object.owner === running.owner && !hasNewIndex(object))
      return this.store(frame, object, value);
    return setIndex(frame, this.site, object, this.name.name, value);
  }
}

export class SetIndex extends Operation<Signal> implements Statement {
  constructor(
    readonly object: Operand,
    readonly key: Operand,
    readonly value: Operand,
    readonly site: Site,
  ) {
    super();
  }

  get operands(): readonly Operand[] {
    return [this.object, this.key, this.value];
  }

  execute(frame: Frame): Signal {
    const object = this.object.read(frame);
    if (object === SUSPEND) return this.pauseWith(frame, []);
    const key = this.key.read(frame);
    if (key === SUSPEND) return this.pauseWith(frame, [object]);
    const value = this.value.read(frame);
    if (value === SUSPEND) return this.pauseWith(frame, [object, key]);
    return this.assign(frame, object, key, value);
  }

  assign(frame: Frame, object: Value, key: Value, value: Value): Signal {
    if (!(object instanceof Table) || object.owner !== running.owner)
      return setIndex(frame, this.site, object, key, value);
    if (typeof key === "number" && (key | 0) === key && key > 0 && value !== undefined) {
      const { array } = object;
      const position = (key | 0) - 1;
      if (position < array.length && array[position] !== undefined) {
        array[position] = value;
        return undefined;
      }
      if (position === array.length && position < MAX_ARRAY_LENGTH && !hasNewIndex(object)) {
        return void object.append(value);
      }
    }
    if (hasNewIndex(object)) return setIndex(frame, this.site, object, key, value);
    return rawSet(frame, this.site, object, key, value);
  }

  apply(frame: Frame, [object, key, value]: Value[]): Signal {
    return this.assign(frame, object, key, value);
  }
}

export class Length extends Unary implements Expression {
  constructor(
    operand: Operand,
    readonly site: Site,
  ) {
    super(operand);
  }

  evaluate(frame: Frame): Single {
    const value = this.operand.read(frame);
    if (value === SUSPEND) return this.pauseWith(frame, []);
    if (value instanceof Table && value.metatable === undefined) return value.length();
    return typeof value === "string" ? value.length : length(frame, this.site, value);
  }

  apply(frame: Frame, [value]: Value[]): Single {
    return length(frame, this.site, value);
  }
}
