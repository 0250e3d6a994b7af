/** The features that the lexer, the grammar and the resolver ask about. Each dialect has a set. */
export interface Syntax {
  /** `goto` and `::label::`. */
  gotoStatements: boolean;
  /** `//` and the bitwise operators. */
  integerOperators: boolean;
  /** `<const>` and `<close>`. */
  variableAttributes: boolean;
  /** `\x41`, `\u{41}` and `\z`. */
  extendedEscapes: boolean;
  /** Whether a hexadecimal numeral can have a point, and a sign in its exponent. */
  hexadecimalFractions: boolean;
  /** Whether `[[` may stand inside `[[ … ]]`. */
  nestedLongBrackets: boolean;
  /** Whether `break`, like `return`, must be the last statement of its block. */
  breakEndsBlock: boolean;
  /** Whether a function with `...` has a local `arg`, which holds the varargs unless it uses `...`. */
  implicitArg: boolean;
  /** `global x`, `global function f` and `global *`. */
  globalDeclarations: boolean;
  /** `local <const> a, b`. */
  prefixedAttributes: boolean;
  /** `function (...rest)`. */
  namedVarargs: boolean;
  /** Whether the first variable of a `for` is read-only. */
  constantLoopVariables: boolean;
  /** Whether an error about a jump gets the line of the next token. */
  blamesNextToken: boolean;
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
  /** Whether a block may start with `;`. */
  leadingSemicolons: boolean;
  /** For errors: whether a statement that is not a call is taken for an assignment that lacks `=`. */
  presumesAssignment: boolean;
  /** Whether a `(` at the start of a line may continue a call. */
  callsAcrossLines: boolean;
  /**
   * How globals are reached: through the variable `_ENV`, or through an environment that each
   * function has, as its first upvalue.
   */
  environment: "_ENV" | "function";
  /** Turns a message, which is worded as in Lua 5.4, into the dialect's own. */
  rephrase?(message: string): string;
}
