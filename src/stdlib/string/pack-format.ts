/** The formats of `string.pack`, for a little-endian 64-bit platform. */
import { cached } from "./cache.js";

const MAX_SIZE = 2 ** 31 - 1;

export interface Packing {
  /** The size of `j`, `J` and `T`, and of the length before an `s`. */
  wordSize: number;
  maxSize: number;
  /** Whether a size over `maxSize` is an error. If not, its extra digits are read as the next option. */
  refusesLargeSizes: boolean;
}

export const LUA_PACKING: Packing = { wordSize: 8, maxSize: MAX_SIZE, refusesLargeSizes: false };

type Kind =
  "signed" | "unsigned" | "float" | "fixed" | "counted" | "terminated" | "padding" | "nothing";

export interface Field {
  kind: Kind;
  size: number;
  alignment: number;
  isLittle: boolean;
}

class Mistake {
  /** @param blamesArgument whether Lua words it as a bad argument */
  constructor(
    readonly message: string,
    readonly blamesArgument = false,
  ) {}
}

/** Lua reports a bad option only after it has processed the fields before it. */
export interface PackFormat {
  fields: Field[];
  mistake: Mistake | undefined;
}

// prettier-ignore
const SIMPLE_OPTIONS: Record<string, [Kind, number] | undefined> = {
  b: ["signed", 1], h: ["signed", 2], l: ["signed", 8],
  B: ["unsigned", 1], H: ["unsigned", 2], L: ["unsigned", 8],
  f: ["float", 4], d: ["float", 8], n: ["float", 8],
  z: ["terminated", 0], x: ["padding", 1], X: ["nothing", 0], " ": ["nothing", 0],
};

class FormatReader {
  private position = 0;
  private isLittle = true;
  private maxAlignment = 1;

  constructor(
    private readonly text: string,
    private readonly packing: Packing,
  ) {}

  read(): PackFormat {
    const fields: Field[] = [];
    try {
      while (this.position < this.text.length) fields.push(this.field());
      return { fields, mistake: undefined };
    } catch (mistake) {
      if (mistake instanceof Mistake) return { fields, mistake };
      throw mistake;
    }
  }

  private field(): Field {
    const alignsToNext = this.text[this.position] === "X";
    const [kind, size] = this.option();
    const wanted = alignsToNext ? this.alignmentOfNext() : kind === "fixed" ? 1 : size;
    const alignment = Math.max(1, Math.min(wanted, this.maxAlignment));
    if ((alignment & (alignment - 1)) !== 0) {
      throw new Mistake("format asks for alignment not power of 2", true);
    }
    return { kind, size, alignment, isLittle: this.isLittle };
  }

  private alignmentOfNext(): number {
    const [kind, size] = this.position < this.text.length ? this.option() : [];
    if (kind === "fixed" || !size) throw new Mistake("invalid next option for option 'X'", true);
    return size;
  }

  private option(): [Kind, number] {
    const option = this.text[this.position++];
    const { wordSize } = this.packing;
    switch (option) {
      case "j":
        return ["signed", wordSize];
      case "J":
      case "T":
        return ["unsigned", wordSize];
      case "i":
        return ["signed", this.integerSize(4)];
      case "I":
        return ["unsigned", this.integerSize(4)];
      case "s":
        return ["counted", this.integerSize(wordSize)];
      case "c": {
        const size = this.number();
        if (size === undefined) throw new Mistake("missing size for format option 'c'");
        return ["fixed", size];
      }
      case "<":
      case ">":
      case "=":
        this.isLittle = option !== ">";
        return ["nothing", 0];
      case "!":
        this.maxAlignment = this.integerSize(8);
        return ["nothing", 0];
    }
    const simple = SIMPLE_OPTIONS[option];
    if (simple === undefined) throw new Mistake(`invalid format option '${option}'`);
    return simple;
  }

  private integerSize(fallback: number): number {
    const size = this.number() ?? fallback;
    if (size < 1 || size > 16) throw new Mistake(`integral size (${size}) out of limits [1,16]`);
    return size;
  }

  private number(): number | undefined {
    const seesDigit = () => /\d/.test(this.text.charAt(this.position));
    if (!seesDigit()) return undefined;
    let number = 0;
    while (seesDigit() && number <= (Math.max(MAX_SIZE, this.packing.maxSize) - 9) / 10) {
      number = number * 10 + Number(this.text[this.position++]);
    }
    if (this.packing.refusesLargeSizes && (number > this.packing.maxSize || seesDigit())) {
      throw new Mistake("size specifier is too large");
    }
    return number;
  }
}

export const formatReader = (packing: Packing) =>
  cached((text) => new FormatReader(text.split("\0", 1)[0], packing).read());
