/** JSON text to Lua values. An explicit stack keeps deep nesting from overflowing JavaScript's. */
import { EMPTY_SHAPE, LIST_SHAPE } from "../../runtime/shape.js";
import { NO_ELEMENTS, Table } from "../../runtime/table.js";
import type { Value } from "../../runtime/values.js";
import { Fault, pay, Price, type NativeCall, type Outcome } from "../native.js";
import { untilDone } from "../portions.js";
import { JsonScanner, type Flaw, type Token, type TokenSettings } from "./scanner.js";

export type Expectation = "value" | "key" | ":" | ", or ]" | ", or }" | "end";

/** `offset` counts bytes from 0. */
export type ReadProblem = { offset: number } & (
  { kind: "syntax"; expected: Expectation; found: Token | Flaw } | { kind: "depth" }
);

export interface ReadSettings extends TokenSettings {
  maxDepth: number;
  marksLists: boolean;
  describe(problem: ReadProblem, text: string): string;
}

export function readJson(call: NativeCall, text: string, settings: ReadSettings): Outcome {
  const reader = new JsonReader(call, text, settings);
  return untilDone(
    call,
    () => reader.advance(),
    () => reader.result,
  );
}

class JsonReader {
  private readonly scanner: JsonScanner;
  /** A list of one: the result. Tables are attached as they open, so keeping this keeps them all. */
  private readonly root = new Table();
  /** The table that is being filled, and what may follow a value in it. */
  private table = this.root;
  private afterValue: Expectation = "end";
  /** `table` and `afterValue` for each enclosing table. */
  private readonly outer: { table: Table; afterValue: Expectation }[] = [];
  private expected: Expectation = "value";
  private previous: Token | Flaw | undefined = undefined;
  private key: Value = undefined;

  constructor(
    private readonly call: NativeCall,
    private readonly text: string,
    private readonly settings: ReadSettings,
  ) {
    this.scanner = new JsonScanner(call, text, settings);
    call.keep(this.root);
  }

  get result(): Value {
    return this.root.get(1);
  }

  advance(): boolean {
    const { scanner } = this;
    let count = 0;
    scanner.startPortion();
    for (let token; this.previous !== "end" && (token = scanner.next()) !== undefined; count++) {
      this.take(token);
      this.previous = token;
    }
    pay(Price.comparison * count);
    return this.previous === "end";
  }

  private take(token: Token | Flaw): void {
    const { expected, scanner } = this;
    switch (expected) {
      case "value":
        if (token === "string" || token === "number" || token === "boolean" || token === "null")
          return this.store(scanner.value);
        if (token === "{" || token === "[") return this.open(token === "[");
        if (token === "]" && this.previous === "[") return this.close();
        break;
      case "key":
        if (token === "}" && this.previous === "{") return this.close();
        if (token !== "string") break;
        this.key = scanner.value;
        return this.expect(":");
      case ":":
        if (token === ":") return this.expect("value");
        break;
      case ", or }":
        if (token === ",") return this.expect("key");
        if (token === "}") return this.close();
        break;
      case ", or ]":
        if (token === ",") return this.expect("value");
        if (token === "]") return this.close();
        break;
      case "end":
        if (token === "end") return;
    }
    throw this.refusal({ kind: "syntax", expected, found: token, offset: scanner.start });
  }

  private expect(expected: Expectation): void {
    this.expected = expected;
  }

  private store(value: Value): void {
    // `set` reuses shared shapes that exist, but creates none.
    if (this.afterValue === ", or }") this.table.set(this.key, value);
    else this.table.append(value);
    this.expect(this.afterValue);
  }

  private open(isArray: boolean): void {
    const { outer, settings } = this;
    if (outer.length >= settings.maxDepth)
      throw this.refusal({ kind: "depth", offset: this.scanner.start });
    pay(Price.piece);
    const table = new Table(NO_ELEMENTS, isArray && settings.marksLists ? LIST_SHAPE : EMPTY_SHAPE);
    this.store(table);
    outer.push({ table: this.table, afterValue: this.afterValue });
    this.table = table;
    this.afterValue = isArray ? ", or ]" : ", or }";
    this.expect(isArray ? "value" : "key");
  }

  private close(): void {
    ({ table: this.table, afterValue: this.afterValue } = this.outer.pop()!);
    this.expect(this.afterValue);
  }

  private refusal(problem: ReadProblem): Fault {
    return new Fault(this.settings.describe(problem, this.text));
  }
}
