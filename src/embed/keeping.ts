/**
 * A host object can keep what a script gives it, and a script can keep any number of host objects. So the
 * copies passed to an object count as memory for as long as the script has the object.
 *
 * But a method may also drop its arguments, and be called millions of times. So beyond the largest copy,
 * only the object's measured growth counts, and never more than it was given.
 */
import { payForUpkeep, Price } from "../runtime/prices.js";
import { Traceable, Userdata, type Tracer, type Value } from "../runtime/values.js";
import { isMap, isSet } from "./kinds.js";

/** About what a JavaScript object takes, and each of its members. */
export const OBJECT_BYTES = 64;
export const MEMBER_BYTES = 8;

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

/** Which `Keeping` last measured each object. Shared data counts only for the first to reach it. */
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
    // A proxy's trap may throw.
    return [];
  }
}

/** An estimate of the script's memory that one host object retains. */
export class Keeping extends Traceable {
  /** The largest copy that the object may hold invisibly, as in a private field. */
  private largest = 0;
  /** The bytes passed to the object since it was last measured. */
  private given = 0;
  /** The object's size when last measured, and how much of that is attributed to scripts. */
  private size = 0;
  private kept = 0;
  /** The Lua values and other host objects that it refers to, which are counted separately. */
  private links: (Value | Keeping)[] = [];
  private measureCount = 0;
  /** A token for this `Keeping` in `measurements`, which must not keep the real one alive. */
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

  /** @param mayHide whether the object's own code had the copy, and so could store it out of sight */
  add(bytes: number, mayHide: boolean): void {
    // Take a baseline early, to tell the host's own data from what scripts add.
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
    // The first measurement covers mostly the host's own data, so the script does not pay for it.
    if (this.measureCount > 1) payForUpkeep(work);
  }

  /** Whether a member is this object's data, not yet counted. Records it in `links` if Lua knows it. */
  private isOwn(member: object): boolean {
    const value = this.inLua.get(member);
    const link = value instanceof HostValue ? value.keeping : value;
    if (link !== undefined) this.links.push(link);
    if (value !== undefined || typeof member === "function") return false;
    const last = measurements.get(member);
    return last === undefined || (last.by === this.name && last.count < this.measureCount);
  }
}
