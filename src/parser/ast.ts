/**
 * The syntax tree: plain data that can be printed as JSON. Source text is read as bytes, so
 * offsets and columns count bytes, and a string's `value` has one code unit per byte.
 */

/** Where a node stands. `start` and `end` are offsets from 0; `line` and `column` count from 1. */
export interface Span {
  start: number;
  end: number;
  line: number;
  column: number;
}

interface Node<Kind extends string> {
  kind: Kind;
  span: Span;
}

/** A whole source file or string. */
export interface Chunk extends Node<"Chunk"> {
  body: Statement[];
}

/** A name that is not a variable: a field, method, label or type. */
export interface Identifier extends Node<"Identifier"> {
  name: string;
}

/** The declaration of a local variable or parameter. */
export interface Binding extends Node<"Binding"> {
  name: string;
  attribute: "const" | "close" | undefined;
  type: Type | undefined;
}

export type Statement =
  | Local
  | LocalFunction
  | Global
  | GlobalFunction
  | AllGlobals
  | FunctionDeclaration
  | Assignment
  | CompoundAssignment
  | CallStatement
  | Do
  | If
  | Loop
  | Return
  | LoopJump
  | Goto
  | Label
  | TypeAlias
  | TypeFunction;

/** `local a, b = …`, or `const a, b = …`, whose bindings have the attribute `const`. */
export interface Local extends Node<"Local"> {
  bindings: Binding[];
  values: Expression[];
}

/** `local function f() … end` or `const function f() … end`. */
export interface LocalFunction extends Node<"LocalFunction"> {
  binding: Binding;
  function: FunctionExpression;
}

/** A global can be read-only, but cannot be closed. */
export type GlobalAttribute = "const" | undefined;

/** `global a, b <const> = …`. An attribute before the list applies to each name that has none. */
export interface Global extends Node<"Global"> {
  variables: { name: Name; attribute: GlobalAttribute }[];
  values: Expression[];
}

/** `global function f() … end`. */
export interface GlobalFunction extends Node<"GlobalFunction"> {
  name: Name;
  function: FunctionExpression;
}

/** `global *` or `global <const> *`. */
export interface AllGlobals extends Node<"AllGlobals"> {
  attribute: GlobalAttribute;
}

/** `function a.b:c() … end`. A method's first parameter is its implicit `self`. */
export interface FunctionDeclaration extends Node<"FunctionDeclaration"> {
  target: Name | Field;
  isMethod: boolean;
  function: FunctionExpression;
}

/** What can be assigned to. */
export type Target = Name | Field | Index;

/** `a, b.c = …`. */
export interface Assignment extends Node<"Assignment"> {
  targets: Target[];
  values: Expression[];
}

/** `a += b`; `operator` is without its `=`. */
export interface CompoundAssignment extends Node<"CompoundAssignment"> {
  target: Target;
  operator: BinaryOperator;
  operatorStart: number;
  value: Expression;
}

/** A call whose results are dropped. */
export interface CallStatement extends Node<"CallStatement"> {
  call: Call | MethodCall;
}

export interface Do extends Node<"Do"> {
  body: Statement[];
}

/** `if … then … elseif … else … end`. */
export interface If extends Node<"If"> {
  clauses: { condition: Expression; body: Statement[] }[];
  otherwise: Statement[] | undefined;
}

export type Loop = While | Repeat | NumericFor | GenericFor;

interface LoopNode<Kind extends string> extends Node<Kind> {
  /** The name given by `local name = for …`. A label before the loop is a statement of its own. */
  name: Identifier | undefined;
  body: Statement[];
}

export interface While extends LoopNode<"While"> {
  condition: Expression;
}

export interface Repeat extends LoopNode<"Repeat"> {
  condition: Expression;
}

/** `for i = from, to, step do … end`. */
export interface NumericFor extends LoopNode<"NumericFor"> {
  binding: Binding;
  from: Expression;
  to: Expression;
  step: Expression | undefined;
}

/** `for k, v in … do … end`. */
export interface GenericFor extends LoopNode<"GenericFor"> {
  bindings: Binding[];
  values: Expression[];
}

export interface Return extends Node<"Return"> {
  values: Expression[];
}

/** `break` or `continue`, with the name of a loop or without. */
export interface LoopJump extends Node<"Break" | "Continue"> {
  loop: Identifier | undefined;
}

export interface Goto extends Node<"Goto"> {
  label: Identifier;
}

/** `::name::`. */
export interface Label extends Node<"Label"> {
  name: string;
}

/** `type Name<T> = …`. */
export interface TypeAlias extends Node<"TypeAlias"> {
  name: Identifier;
  exported: boolean;
  generics: Generic[];
  type: Type;
}

/** `type function name() … end`. Never run. */
export interface TypeFunction extends Node<"TypeFunction"> {
  name: Identifier;
  exported: boolean;
  function: FunctionExpression;
}

export type Expression =
  | Literal
  | Interpolation
  | Vararg
  | FunctionExpression
  | TableConstructor
  | Binary
  | Unary
  | Name
  | Field
  | Index
  | Call
  | MethodCall
  | Parenthesized
  | IfExpression
  | Cast
  | Instantiation;

/** A constant written in the source. */
export type Literal = NilLiteral | BooleanLiteral | NumberLiteral | StringLiteral;

export type NilLiteral = Node<"Nil">;

export interface BooleanLiteral extends Node<"Boolean"> {
  value: boolean;
}

/** A numeral as written, since its value depends on the dialect. */
export interface NumberLiteral extends Node<"Number"> {
  text: string;
}

/** A string with its escapes decoded. */
export interface StringLiteral extends Node<"String"> {
  value: string;
}

/** `` `a{x}b` ``. There is one more string than there are expressions. */
export interface Interpolation extends Node<"Interpolation"> {
  strings: string[];
  expressions: Expression[];
}

export type Vararg = Node<"Vararg">;

/** A function's signature and body. Its span runs from the keyword `function` to its `end`. */
export interface FunctionExpression extends Node<"Function"> {
  attributes: Attribute[];
  generics: Generic[];
  parameters: Binding[];
  isVararg: boolean;
  /** The `rest` of `...rest`. Absent if there is none. */
  varargTable?: Binding;
  varargType: Type | undefined;
  returnType: Type | undefined;
  body: Statement[];
}

/** `@native`, or one entry of `@[name arguments]`. */
export interface Attribute extends Node<"Attribute"> {
  name: string;
  arguments: Expression[];
}

/** `{ 1, x = 2, [k] = 3 }`. A positional field has no key, and `x =` has a string literal. */
export interface TableConstructor extends Node<"Table"> {
  fields: { key: Expression | undefined; value: Expression }[];
}

export type ArithmeticOperator = "+" | "-" | "*" | "/" | "//" | "%" | "^";
export type BitwiseOperator = "&" | "|" | "~" | "<<" | ">>";
export type ComparisonOperator = "==" | "~=" | "<" | "<=" | ">" | ">=";
export type BinaryOperator =
  ArithmeticOperator | BitwiseOperator | ComparisonOperator | ".." | "and" | "or";

export interface Binary extends Node<"Binary"> {
  operator: BinaryOperator;
  operatorStart: number;
  left: Expression;
  right: Expression;
}

export interface Unary extends Node<"Unary"> {
  operator: "-" | "not" | "#" | "~";
  operand: Expression;
}

/** A use of a local or global variable. */
export interface Name extends Node<"Name"> {
  name: string;
}

/** `object.field`. */
export interface Field extends Node<"Field"> {
  object: Expression;
  field: Identifier;
}

/** `object[key]`. */
export interface Index extends Node<"Index"> {
  object: Expression;
  key: Expression;
}

/** `callee(arguments)`. */
export interface Call extends Node<"Call"> {
  callee: Expression;
  arguments: Expression[];
  argumentsStart: number;
}

/** `object:method<<typeArguments>>(arguments)`. */
export interface MethodCall extends Node<"MethodCall"> {
  object: Expression;
  method: Identifier;
  typeArguments: Type[] | undefined;
  arguments: Expression[];
  argumentsStart: number;
}

/** `(expression)`, which cuts several values down to one. */
export interface Parenthesized extends Node<"Parenthesized"> {
  expression: Expression;
}

/** `if a then b elseif c then d else e`. */
export interface IfExpression extends Node<"IfExpression"> {
  clauses: { condition: Expression; value: Expression }[];
  otherwise: Expression;
}

/** `expression :: type`. */
export interface Cast extends Node<"Cast"> {
  expression: Expression;
  type: Type;
}

/** `expression<<typeArguments>>`. */
export interface Instantiation extends Node<"Instantiation"> {
  expression: Expression;
  typeArguments: Type[];
}

/** Any type or type pack. Types are parsed for tools, and ignored when running. */
export type Type =
  | TypeReference
  | SingletonType
  | TypeofType
  | TableType
  | FunctionType
  | OptionalType
  | CompositeType
  | TypePack
  | VariadicType
  | GenericPack;

/** `T`, `T...` or `T = default` in a list of generics. */
export interface Generic extends Node<"Generic"> {
  name: string;
  isPack: boolean;
  default: Type | undefined;
}

/** `module.Name<arguments>`. */
export interface TypeReference extends Node<"TypeReference"> {
  module: string | undefined;
  name: string;
  arguments: Type[];
}

/** `nil`, `true`, `false` or a string, as a type. */
export interface SingletonType extends Node<"SingletonType"> {
  value: NilLiteral | BooleanLiteral | StringLiteral;
}

/** `typeof(expression)`. */
export interface TypeofType extends Node<"TypeofType"> {
  expression: Expression;
}

/** `{ name: T, [K]: V }` or `{ T }`. */
export interface TableType extends Node<"TableType"> {
  members: TableTypeMember[];
}

/** A property has a `name`, an indexer has a `key`, and the element of `{ T }` has neither. */
export interface TableTypeMember extends Node<"TableTypeMember"> {
  access: "read" | "write" | undefined;
  name: string | undefined;
  key: Type | undefined;
  type: Type;
}

/** `<T>(parameters) -> returnType`. */
export interface FunctionType extends Node<"FunctionType"> {
  generics: Generic[];
  parameters: TypePack;
  returnType: Type;
}

/** `T?`. */
export interface OptionalType extends Node<"OptionalType"> {
  type: Type;
}

/** `A | B` or `A & B`. */
export interface CompositeType extends Node<"UnionType" | "IntersectionType"> {
  types: Type[];
}

/** `(A, name: B, ...C)`. A single type in parentheses is that type, not a pack. */
export interface TypePack extends Node<"TypePack"> {
  members: { name: string | undefined; type: Type }[];
}

/** `...T`. */
export interface VariadicType extends Node<"VariadicType"> {
  type: Type;
}

/** `T...`. */
export interface GenericPack extends Node<"GenericPack"> {
  name: string;
}
