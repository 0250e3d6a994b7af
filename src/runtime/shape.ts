import type { Sizing } from "./border.js";
import { Long } from "./long.js";
import { pay, payForUpkeep, Price } from "./prices.js";
import { running } from "./running.js";
import { COSTLY_LENGTH, MAX_HASHED_LENGTH } from "./strings.js";
import { Float, startOfList, Userdata, type Value } from "./values.js";

/** Up to this many keys, a scan is faster than a `Map` and needs no memory. */
const MAX_SCANNED_KEYS = 8;
/** A table with more keys, or with a longer key than the limit below, gets an unshared shape. */
const MAX_SHARED_KEYS = 64;
/** A tree is reset at this many keys in all, so that generated code cannot fill memory. */
const MAX_KEYS_IN_TREE = 100_000;
const MAX_SHARED_KEY_LENGTH = 64;

let lastId = 0;

/**
 * Says at which slot of a table's `values` each key is found. Keys are only ever added at the end,
 * so a slot found once in a shape stays right, and may be cached.
 *
 * A shared shape never changes. Its keys are all names, and tables that got the same names in the
 * same order share it. Any other shape belongs to one table, and grows in place.
 */
export class Shape {
  /** For inline caches. It changes when a key is added that a cache may have found absent. */
  id = ++lastId;
  hasCachedAbsence = false;
  /** The slot of `__index`, or -1. Method calls ask for it all the time. */
  indexSlot = -1;
  hasNumberKeys = false;
  /** For the table's `#`. Kept here, not in `Table`, because most tables have none. */
  sizing: Sizing | undefined = undefined;
  /** The key count at which the table next drops dead keys and moves integer keys to its array. */
  reviewAt = 8;
  private collidingKeys = 0;
  private slots: Map<unknown, number> | undefined = undefined;
  readonly isShared: boolean;
  /** Shape transitions within its tree, by the added name. */
  successors: Map<string, Shape> | undefined = undefined;

  /**
   * @param keys by slot; undefined where one has been forgotten
   * @param tree given for a shared shape
   */
  constructor(
    public keys: Value[],
    readonly tree?: ShapeTree,
  ) {
    this.isShared = tree !== undefined;
    if (keys.length > 0) this.indexSlot = keys.indexOf("__index");
  }

  /** The slot of a key in its normal form, or -1. */
  slotOf(key: Value): number {
    const { keys } = this;
    if (typeof key === "string" && key.length > COSTLY_LENGTH) this.payForKey(key);
    if (this.slots === undefined) {
      if (keys.length <= MAX_SCANNED_KEYS) return keys.indexOf(key);
      this.slots = this.buildIndex();
    }
    return this.slots.get(typeof key === "object" ? identityOf(key) : key) ?? -1;
  }

  private payForKey({ length }: string): void {
    pay(Price.scan * length * (length > MAX_HASHED_LENGTH ? 1 + this.collidingKeys : 2));
  }

  private buildIndex(): Map<unknown, number> {
    const slots = new Map<unknown, number>();
    // Free for a shared shape, or step counts would depend on which machine came first.
    if (!this.isShared) payForUpkeep(Price.key * this.keys.length);
    this.keys.forEach((key, slot) => key !== undefined && slots.set(identityOf(key), slot));
    return slots;
  }

  /** Adds a key to an unshared shape. */
  add(key: Value): void {
    const slot = this.keys.length;
    const identity = typeof key === "object" ? identityOf(key) : key;
    if (identity !== key) this.slots ??= this.buildIndex();
    this.slots?.set(identity, slot);
    if (slot === 0) this.keys = startOfList(key);
    else this.keys.push(key);
    if (this.hasCachedAbsence === true && typeof key === "string") {
      this.hasCachedAbsence = false;
      this.id = ++lastId;
    }
    if (typeof key === "number") this.hasNumberKeys = true;
    else if (key === "__index") this.indexSlot = slot;
    else if (typeof key === "string" && key.length > MAX_HASHED_LENGTH) this.noteColliding(key);
  }

  private noteColliding(key: string): void {
    this.payForKey(key);
    this.collidingKeys++;
  }

  /** Drops a key, which is never a string, from an unshared shape. Its slot stays unused. */
  forget(slot: number): void {
    this.slots?.delete(identityOf(this.keys[slot]));
    this.keys[slot] = undefined;
  }
}

/**
 * The shared shapes of one machine. Whether a table gets a shared shape affects memory and step
 * counts, so it must not depend on what other machines have done.
 */
export class ShapeTree {
  /** Transitions into this tree from the shapes of other trees, such as the empty shape. */
  private readonly grafts = new Map<Shape, Map<string, Shape>>();
  private keyCount = 0;

  /** The shape with one more name, if some table has had it before. */
  known(shape: Shape, name: string): Shape | undefined {
    return (shape.tree === this ? shape.successors : this.grafts.get(shape))?.get(name);
  }

  /** The shared shape with one more name, if there can be one. */
  successor(shape: Shape, name: string): Shape | undefined {
    if (!shape.isShared) return undefined;
    const known = this.known(shape, name);
    if (known !== undefined) return known;
    const isTooLarge = shape.keys.length === MAX_SHARED_KEYS || name.length > MAX_SHARED_KEY_LENGTH;
    if (isTooLarge || shape.slotOf(name) >= 0) return undefined;
    if ((this.keyCount += shape.keys.length + 1) > MAX_KEYS_IN_TREE) {
      this.grafts.clear();
      this.keyCount = 0;
    }
    const successor = new Shape([...shape.keys, name], this);
    if (shape.tree === this) (shape.successors ??= new Map()).set(name, successor);
    else this.grafts.set(shape, (this.grafts.get(shape) ?? new Map()).set(name, successor));
    return successor;
  }

  /** The shared shape with these names, if they are distinct and few enough. */
  shapeOf(names: readonly string[]): Shape | undefined {
    let shape: Shape | undefined = EMPTY_SHAPE;
    for (const name of names) shape &&= this.successor(shape, name);
    return shape;
  }
}

/** For tables made while no script runs: the libraries', which are alike in all machines. */
const LIBRARY_SHAPES = new ShapeTree();

export function currentShapes(): ShapeTree {
  return running.supervisor.shapes ?? LIBRARY_SHAPES;
}

export const EMPTY_SHAPE = new Shape([], LIBRARY_SHAPES);

/** The empty shape of a table marked as a list, which converts to `[]` and not `{}`. */
export const LIST_SHAPE = new Shape([], LIBRARY_SHAPES);

/** Boxed numbers are equal by value, so the `Map` holds a primitive in their place. */
function identityOf(key: Value): unknown {
  if (key instanceof Float) return key.value;
  if (key instanceof Userdata) return key.identity();
  if (!(key instanceof Long)) return key;
  pay(2 * Price.key);
  return key.toBigInt();
}
