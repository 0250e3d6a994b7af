/** Where paths meet, their variables must agree in type. An unboxed value is boxed if the types conflict. */
import { isUnboxed, type Type } from "./terms.js";
import type { CodeWriter } from "./writer.js";

function common(a: Type, b: Type): Type {
  if (a === b) return a;
  return [a, b].every((type) => type === "integer" || type === "wide") ? "wide" : "any";
}

export class Join {
  /** Undefined until a path leads here. */
  types: Type[] | undefined = undefined;

  /** @param liveSlots the slots from here on hold nothing that is read afterwards */
  constructor(private readonly liveSlots: number) {}

  /** Merges in a path's types. True if the join's types changed. */
  widen(arriving: readonly Type[]): boolean {
    const before = this.types;
    this.types = arriving.map((type, slot) =>
      slot < this.liveSlots ? common(type, before?.[slot] ?? type) : "any",
    );
    return before === undefined || this.types.some((type, slot) => type !== before[slot]);
  }

  /**
   * Converts the variables and then runs `jump`. Dead variables are cleared, or V8 would box a double
   * just for an exit to save it. True if the types have changed.
   */
  arrive(writer: CodeWriter, jump: string): boolean {
    const arriving = writer.types!.slice();
    const hasChanged = this.widen(arriving);
    const boxes = arriving.map((type, slot) => isUnboxed(type) && writer.value(writer.local(slot)));
    const conversion = (type: Type, slot: number) => {
      if (type === "any") return "";
      if (slot >= this.liveSlots) return `${writer.variable(slot)} = undefined; `;
      const wanted = this.types![slot];
      if (wanted === type) return "";
      return boxes[slot]
        ? `${writer.variable(slot)} = ${boxes[slot]}; `
        : writer.unboxing(slot, wanted);
    };
    writer.line(() => arriving.map(conversion).join("") + jump);
    return hasChanged;
  }

  /** Goes on compiling from here. */
  reach(writer: CodeWriter): void {
    writer.types = this.types?.slice();
  }
}
