/** Writing values. An object is written once, as a head; its content waits in a queue, so depth is no limit. */
import { Long } from "../runtime/long.js";
import type { Shape } from "../runtime/shape.js";
import { Float, type Value } from "../runtime/values.js";
import { Vector } from "../stdlib/dialects/luau/vector.js";
import { JSON_NULL } from "../stdlib/json/null.js";
import { ByteWriter } from "./bytes.js";
import { Tag } from "./tags.js";

export type ContentWriter = (out: Encoder, object: never) => void;

/** Writes the tag and the head of a new object, and gives what writes its content, if it has any. */
export type HeadWriter = (out: Encoder, object: object) => ContentWriter | void;

export class Encoder extends ByteWriter {
  /** The number of each list of a record's keys. */
  readonly keyLists = new Map<Shape, number>();
  private readonly strings = new Map<string, number>();
  private readonly numbers = new Map<object, number>();
  /** Both by an object's number. */
  private readonly objects: object[] = [];
  private readonly contents: (ContentWriter | void)[] = [];
  private written = 0;

  /** @param isReachable whether a script can still get at an object. It is slow the first time. */
  constructor(
    private readonly writeHead: HeadWriter,
    readonly isReachable: (object: object) => boolean,
  ) {
    super();
  }

  has(object: object): boolean {
    return this.numbers.has(object);
  }

  value(value: Value): void {
    if (typeof value === "string") this.string(value);
    else if (typeof value === "number") this.number(value);
    else if (typeof value !== "object")
      this.byte(value === undefined ? Tag.nil : value ? Tag.true : Tag.false);
    else if (value instanceof Float) this.float(value.value);
    else if (value instanceof Long) this.long(value);
    else if (value instanceof Vector) this.vector(value);
    else if (value === JSON_NULL) this.byte(Tag.null);
    else this.object(value);
  }

  values(values: readonly Value[]): void {
    this.count(values.length);
    for (let index = 0; index < values.length; index++) this.value(values[index]);
  }

  string(string: string): void {
    const number = this.strings.get(string);
    this.byte(number === undefined ? Tag.newString : Tag.string);
    if (number !== undefined) return this.count(number);
    this.strings.set(string, this.strings.size);
    this.bytes(string);
  }

  span({ start, end }: { start: number; end: number }): void {
    this.count(start);
    this.count(end);
  }

  private number(number: number): void {
    if (!Number.isSafeInteger(number) || Object.is(number, -0)) return this.float(number);
    this.byte(number < 0 ? Tag.negative : Tag.positive);
    this.count(Math.abs(number));
  }

  private float(number: number): void {
    this.byte(Tag.float);
    this.double(number);
  }

  private long({ high, low }: Long): void {
    this.byte(Tag.long);
    this.int32(low);
    this.int32(high);
  }

  private vector({ parts }: Vector): void {
    this.byte(Tag.vector);
    for (const part of parts) this.double(part);
  }

  object(object: object): void {
    const number = this.numbers.get(object);
    if (number === undefined) {
      this.contents.push(this.writeHead(this, object));
      this.numbers.set(object, this.objects.push(object) - 1);
    } else {
      this.byte(Tag.object);
      this.count(number);
    }
  }

  /** Writes the contents that are waiting, and those that they lead to. */
  drain(): void {
    for (; this.written < this.objects.length; this.written++) {
      const write = this.contents[this.written];
      if (!write) continue;
      this.count(this.written + 1);
      write(this, this.objects[this.written] as never);
    }
  }
}
