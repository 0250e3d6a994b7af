/** The features that the lexer, the grammar and the resolver ask about. Each dialect has a set. */
export interface Syntax {
  /** Whether `goto` is a keyword. Otherwise it is a name, except where it starts a jump. */
  reservesGoto: boolean;
  /** `break name`, `continue`, and `local name = for …`. */
  loopNames: boolean;
  /** `+=` and its kin. */
  compoundAssignment: boolean;
  ifExpressions: boolean;
  interpolation: boolean;
  /** `0b101` and `1_000`. */
  extendedNumerals: boolean;
  /** `@native`. */
  functionAttributes: boolean;
  /** `const x = 1`. */
  constStatement: boolean;
  /** Annotations, casts and `type` statements. */
  types: boolean;
  /** `f<<T>>()`. */
  typeInstantiation: boolean;
  /** Whether an unknown escape in a string stands for its character. */
  lenientEscapes: boolean;
  /** Whether `;` is a statement, and need not follow one. */
  emptyStatements: boolean;
  /** Whether a `(` at the start of a line may continue a call. */
  callsAcrossLines: boolean;
  /**
   * How globals are reached: through the variable `_ENV`, or through an environment that each
   * function has, as its first upvalue.
   */
  environment: "_ENV" | "function";
  /** Other syntaxes to try when this one fails, each with the hint to give if it gets further. */
  alternatives(): [Syntax, hint: string][];
}
