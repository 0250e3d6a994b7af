/** Reading values. Nothing here changes the instance: what would is put off until all has been read. */
import type { Machine } from "../interpreter/machine.js";
import { LimitExceeded } from "../interpreter/model/failure.js";
import { Cell } from "../interpreter/model/frame.js";
import { allocation, ELEMENT_BYTES, STRING_BYTES } from "../runtime/allocation.js";
import { fromHalves } from "../runtime/long.js";
import type { Shape } from "../runtime/shape.js";
import { MAX_STRING_LENGTH } from "../runtime/strings.js";
import { Table } from "../runtime/table.js";
import { HeapObject, isNumber, NO_VALUES, type Value } from "../runtime/values.js";
import { Vector } from "../stdlib/dialects/luau/vector.js";
import { JSON_NULL } from "../stdlib/json/null.js";
import { ByteReader } from "./bytes.js";
import { expect } from "./problems.js";
import { Tag } from "./tags.js";

export type ContentReader = (input: Decoder, object: never) => void;

/** Reads the head of a new object, and gives `define`'s result for it. */
export type HeadReader = (input: Decoder, tag: number) => object;

/** A function's head has a chunk's and its cells', and nothing nests much deeper. */
const MAX_HEAD_DEPTH = 4;
/** The least that is counted for an object. */
const OBJECT_BYTES = 32;

type Class<Instance> = abstract new (...args: never[]) => Instance;

export class Decoder extends ByteReader {
  /** The keys of records, each list with the shape that tables can share for it. */
  readonly keyLists: { keys: string[]; shape: Shape | undefined }[] = [];
  readonly objects: object[] = [];
  /** What needs the contents of all objects. */
  readonly afterwards: (() => void)[] = [];

  private readonly strings: string[] = [];
  private readonly contents: (ContentReader | undefined)[] = [];
  private headDepth = 0;
  private bytesUsed = 0;

  constructor(
    bytes: Uint8Array,
    readonly machine: Machine,
    private readonly memoryBytes: number,
    private readonly readHead: HeadReader,
  ) {
    super(bytes);
  }

  /** To be called before making something. Its size must be no more than the collector would count. */
  reserve(bytes: number): void {
    if ((this.bytesUsed += bytes) > this.memoryBytes) throw new LimitExceeded("memoryBytes");
  }

  /** Makes the next collection measure what has been restored. */
  account(): void {
    allocation.bytes = 0;
    this.machine.realm.account.allocatedBytes += this.bytesUsed;
  }

  define<Made extends object>(
    object: Made,
    readContent?: (input: Decoder, object: Made) => void,
  ): Made {
    this.reserve(OBJECT_BYTES);
    this.objects.push(object);
    this.contents.push(readContent);
    return object;
  }

  /** A value, a cell, a chunk, or another object that no script sees. */
  any(): unknown {
    const { dialect } = this.machine;
    const tag = this.byte();
    switch (tag) {
      case Tag.nil:
        return undefined;
      case Tag.false:
      case Tag.true:
        return tag === Tag.true;
      case Tag.positive:
        return this.count();
      case Tag.negative:
        return 0 - this.count();
      case Tag.long: {
        const low = this.int32();
        return dialect.integer(fromHalves(this.int32(), low));
      }
      case Tag.float:
        return dialect.float(this.double());
      case Tag.newString:
        return this.newString();
      case Tag.string:
        return this.strings[this.count(this.strings.length - 1)];
      case Tag.object:
        return this.objects[this.count(this.objects.length - 1)];
      case Tag.null:
        return JSON_NULL;
      case Tag.vector:
        this.reserve(OBJECT_BYTES);
        return new Vector([this.double(), this.double(), this.double()]);
      default:
        return this.newObject(tag);
    }
  }

  private newString(): string {
    const length = this.length();
    expect(length <= MAX_STRING_LENGTH, "a string");
    this.reserve(length > 1 ? STRING_BYTES + length : 1);
    const string = this.byteString(length);
    this.strings.push(string);
    return string;
  }

  private newObject(tag: number): object {
    expect(++this.headDepth <= MAX_HEAD_DEPTH, "heads nest too deeply");
    const object = this.readHead(this, tag);
    this.headDepth--;
    return object;
  }

  cellOrValue(): Cell | Value {
    const found = this.any();
    return found instanceof Cell ? found : this.asValue(found);
  }

  value(): Value {
    return this.asValue(this.any());
  }

  private asValue(found: unknown): Value {
    const isValue =
      typeof found !== "object" ||
      found instanceof Table ||
      found instanceof HeapObject ||
      isNumber(found as Value);
    expect(isValue, "a value");
    return found as Value;
  }

  values(bytesEach = 8): Value[] {
    const length = this.length();
    this.reserve(bytesEach * length);
    const values = NO_VALUES.slice();
    for (let index = 0; index < length; index++) values.push(this.value());
    // Without the spare room that `push` has left.
    return values.slice();
  }

  list<Item>(read: () => Item): Item[] {
    const length = this.length();
    this.reserve(ELEMENT_BYTES * length);
    return Array.from({ length }, read);
  }

  byteList(): Uint8Array {
    const length = this.length();
    this.reserve(length);
    return this.bytes(length);
  }

  string(): string {
    const found = this.any();
    expect(typeof found === "string", "a string");
    return found;
  }

  /** An integer of at most 32 bits and a sign. */
  integer(): number {
    const found = this.any();
    expect(Number.isInteger(found) && Math.abs(found as number) < 2 ** 32, "an integer");
    return (found as number) + 0;
  }

  instance<Instance>(type: Class<Instance>): Instance {
    const found = this.any();
    expect(found instanceof type, "an object of the wrong kind");
    return found;
  }

  optionalTable(): Table | undefined {
    const found = this.any();
    expect(found === undefined || found instanceof Table, "a table");
    return found;
  }

  /** Reads each object's content, and then does what was waiting for that. */
  drain(): void {
    const { contents, objects } = this;
    for (let number = this.count(); number > 0; number = this.count()) {
      const read = number <= contents.length ? contents[number - 1] : undefined;
      expect(read, "content for no object");
      contents[number - 1] = undefined;
      read(this, objects[number - 1] as never);
    }
    expect(
      this.isAtEnd && contents.every((read) => read === undefined),
      "an object without content",
    );
    for (const action of this.afterwards) action();
  }
}
