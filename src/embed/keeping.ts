/**
 * A host object can keep what a script gives it, and a script can keep any number of host objects. So
 * the copies that an object has been given count as memory for as long as the script has the object.
 *
 * A method may as well drop its arguments, and be called millions of times. So beyond the largest copy,
 * only what the object is seen to have grown by counts, and never more than it was given.
 */
import { payForUpkeep, Price } from "../runtime/prices.js";
import { Traceable, Userdata, type Tracer, type Value } from "../runtime/values.js";
import { isMap, isSet } from "./kinds.js";

/** About what a JavaScript object takes, and each of its members. */
export const OBJECT_BYTES = 64;
export const MEMBER_BYTES = 8;

/** The Lua value of one of the host's objects. */
export class HostValue extends Userdata {
  keeping: Keeping | undefined = undefined;

  constructor(readonly object: object) {
    super();
  }

  override trace(tracer: Tracer): void {
    super.trace(tracer);
    tracer.visit(this.keeping);
  }
}

/** Data that several objects share belongs to the first that is measured with it. */
const measurements = new WeakMap<object, { by: object; count: number }>();

/** The members that can be read without running a getter. */
function membersOf(object: object): unknown[] {
  try {
    if (ArrayBuffer.isView(object)) return [];
    if (Array.isArray(object)) return object;
    if (isMap(object)) return [...object.keys(), ...object.values()];
    if (isSet(object)) return [...object];
    return Object.values(Object.getOwnPropertyDescriptors(object)).map(({ value }) => value);
  } catch {
    // A proxy may refuse to be looked at.
    return [];
  }
}

/** What one host object is taken to have kept. */
export class Keeping extends Traceable {
  /** The largest copy that it may have kept where it cannot be seen, as in a private field. */
  private largest = 0;
  /** What it has been given since it was last measured. */
  private given = 0;
  /** Its size then, and how much of that is put down to scripts. */
  private size = 0;
  private kept = 0;
  /** What it was seen to hold that has a size of its own: Lua values, and other host objects. */
  private links: (Value | Keeping)[] = [];
  private measureCount = 0;
  /** Stands for it in `measurements`, where it must not be kept alive. */
  private readonly name = {};

  /**
   * @param inLua the Lua value of each handle and host object
   * @param maxSize an object with more data than this of the host's own is not measured again
   */
  constructor(
    private readonly object: object,
    private readonly inLua: WeakMap<object, Value>,
    private readonly maxSize: number,
  ) {
    super();
  }

  /** @param mayHide whether the object's own code had the copy, and so could put it anywhere */
  add(bytes: number, mayHide: boolean): void {
    // An early measure tells the host's own data from what scripts add.
    if (this.measureCount === 0 && this.given > 0) this.measure();
    this.given += bytes;
    if (mayHide) this.largest = Math.max(this.largest, bytes);
  }

  trace(tracer: Tracer): void {
    const mayHaveChanged = this.given > 0 || this.kept > 0 || this.links.length > 0;
    if (mayHaveChanged && this.size - this.kept <= this.maxSize) this.measure();
    tracer.count(OBJECT_BYTES + Math.max(this.kept, this.largest));
    tracer.visit(this.links);
  }

  private measure(): void {
    const measurement = { by: this.name, count: ++this.measureCount };
    const ceiling = this.kept + this.given + this.maxSize;
    const pending = [this.object];
    let [size, work] = [0, 0];
    this.links = [];
    measurements.set(this.object, measurement);
    for (let object = pending.pop(); object && size <= ceiling; object = pending.pop()) {
      const members = membersOf(object);
      work += Price.comparison * (1 + members.length);
      size += OBJECT_BYTES + MEMBER_BYTES * members.length;
      if (ArrayBuffer.isView(object)) size += object.byteLength;
      for (const member of members) {
        if (typeof member === "string") size += member.length;
        if (Object(member) !== member || !this.isOwn(member as object)) continue;
        measurements.set(member as object, measurement);
        pending.push(member as object);
      }
    }
    this.kept = Math.max(0, this.kept + Math.min(this.given, size - this.size));
    [this.size, this.given] = [size, 0];
    // The first time it is mostly the host's own data, which is not the script's to pay for.
    if (this.measureCount > 1) payForUpkeep(work);
  }

  /** Whether a member is data of this object that has not been counted yet. If not, it may be a link. */
  private isOwn(member: object): boolean {
    const value = this.inLua.get(member);
    const link = value instanceof HostValue ? value.keeping : value;
    if (link !== undefined) this.links.push(link);
    if (value !== undefined || typeof member === "function") return false;
    const last = measurements.get(member);
    return last === undefined || (last.by === this.name && last.count < this.measureCount);
  }
}
