/** The token types of the grammar. */
import { createToken, type TokenType } from "chevrotain";
import type { Syntax } from "./syntax.js";

interface Spelling {
  image: string;
  type: TokenType;
  /** What a dialect must have to know the symbol. */
  feature: keyof Syntax | undefined;
}

export const vocabulary: TokenType[] = [];
/** Operators and punctuation by their first character, longest first. */
export const symbols = new Map<string, Spelling[]>();
export const keywords = new Map<string, TokenType>();

/** The symbols that Lua 5.1 lacks. */
const LATER_SYMBOLS = ["->", "//", "//=", "<<", ">>", "&", "|", "~"];

/** A type with no one spelling, or a category of types. */
function abstract(name: string, label = name, ...categories: TokenType[]): TokenType {
  const type = createToken({ name, label, categories });
  vocabulary.push(type);
  return type;
}

function keyword(word: string, ...categories: TokenType[]): TokenType {
  const type = abstract(word.toUpperCase(), `'${word}'`, ...categories);
  keywords.set(word, type);
  return type;
}

function symbol(name: string, image: string, ...categories: TokenType[]): TokenType {
  const type = abstract(name, `'${image}'`, ...categories);
  const feature =
    image === "::"
      ? "gotoStatements"
      : LATER_SYMBOLS.includes(image)
        ? "integerOperators"
        : undefined;
  symbols.set(image[0], [...(symbols.get(image[0]) ?? []), { image, type, feature }]);
  return type;
}

export const BinaryOperator = abstract("BinaryOperator");
export const UnaryOperator = abstract("UnaryOperator");
export const CompoundAssign = abstract("CompoundAssign");
export const FieldSeparator = abstract("FieldSeparator");
export const TypeOperator = abstract("TypeOperator");

export const Name = abstract("Name", "<name>");
export const Numeral = abstract("Numeral", "<number>");
export const StringLiteral = abstract("StringLiteral", "<string>");
/** The pieces of `` `a{x}b{y}c` ``; a string with no `{…}` is a `TemplateWhole`. */
export const TemplateWhole = abstract("TemplateWhole");
export const TemplateHead = abstract("TemplateHead");
export const TemplateMiddle = abstract("TemplateMiddle", "'}'");
export const TemplateTail = abstract("TemplateTail", "'}'");
/** The parser never gets one. */
export const Comment = abstract("Comment");
/** A character that starts no token. */
export const Stray = abstract("Stray");
/** A token whose payload is a `LexicalFault`. It is reported when the parser gets that far. */
export const Malformed = abstract("Malformed");

export const And = keyword("and", BinaryOperator);
export const Break = keyword("break");
export const Do = keyword("do");
export const Else = keyword("else");
export const ElseIf = keyword("elseif");
export const End = keyword("end");
export const False = keyword("false");
export const For = keyword("for");
export const Function = keyword("function");
export const Goto = keyword("goto");
export const If = keyword("if");
export const In = keyword("in");
export const Local = keyword("local");
export const Nil = keyword("nil");
export const Not = keyword("not", UnaryOperator);
export const Or = keyword("or", BinaryOperator);
export const Repeat = keyword("repeat");
export const Return = keyword("return");
export const Then = keyword("then");
export const True = keyword("true");
export const Until = keyword("until");
export const While = keyword("while");

// These start as a `Name` or another symbol. The parser promotes them where the context says so.
export const Const = abstract("CONST");
export const Continue = abstract("CONTINUE");
export const Export = abstract("EXPORT");
export const Global = abstract("GLOBAL");
export const Type = abstract("TYPE");
export const Typeof = abstract("TYPEOF");
export const Cast = abstract("Cast", "'::'");
export const Instantiate = abstract("Instantiate", "'<<'");

export const Ellipsis = symbol("Ellipsis", "...");
symbol("ConcatAssign", "..=", CompoundAssign);
symbol("FloorDivideAssign", "//=", CompoundAssign);
symbol("AddAssign", "+=", CompoundAssign);
symbol("SubtractAssign", "-=", CompoundAssign);
symbol("MultiplyAssign", "*=", CompoundAssign);
symbol("DivideAssign", "/=", CompoundAssign);
symbol("ModuloAssign", "%=", CompoundAssign);
symbol("PowerAssign", "^=", CompoundAssign);
export const Arrow = symbol("Arrow", "->");
export const DoubleColon = symbol("DoubleColon", "::");
export const Concat = symbol("Concat", "..", BinaryOperator);
export const DoubleSlash = symbol("DoubleSlash", "//", BinaryOperator);
export const Equal = symbol("Equal", "==", BinaryOperator);
export const NotEqual = symbol("NotEqual", "~=", BinaryOperator);
export const LessEqual = symbol("LessEqual", "<=", BinaryOperator);
export const GreaterEqual = symbol("GreaterEqual", ">=", BinaryOperator);
export const ShiftLeft = symbol("ShiftLeft", "<<", BinaryOperator);
export const ShiftRight = symbol("ShiftRight", ">>", BinaryOperator);
export const Less = symbol("Less", "<", BinaryOperator);
export const Greater = symbol("Greater", ">", BinaryOperator);
export const Plus = symbol("Plus", "+", BinaryOperator);
export const Minus = symbol("Minus", "-", BinaryOperator, UnaryOperator);
export const Star = symbol("Star", "*", BinaryOperator);
export const Slash = symbol("Slash", "/", BinaryOperator);
export const Percent = symbol("Percent", "%", BinaryOperator);
export const Caret = symbol("Caret", "^", BinaryOperator);
export const Ampersand = symbol("Ampersand", "&", BinaryOperator, TypeOperator);
export const Pipe = symbol("Pipe", "|", BinaryOperator, TypeOperator);
export const Tilde = symbol("Tilde", "~", BinaryOperator, UnaryOperator);
symbol("Hash", "#", UnaryOperator);
export const Assign = symbol("Assign", "=");
export const LeftParen = symbol("LeftParen", "(");
export const RightParen = symbol("RightParen", ")");
export const LeftBrace = symbol("LeftBrace", "{");
export const RightBrace = symbol("RightBrace", "}");
export const LeftBracket = symbol("LeftBracket", "[");
export const RightBracket = symbol("RightBracket", "]");
export const Semicolon = symbol("Semicolon", ";", FieldSeparator);
export const Comma = symbol("Comma", ",", FieldSeparator);
export const Colon = symbol("Colon", ":");
export const Dot = symbol("Dot", ".");
export const Question = symbol("Question", "?");
export const At = symbol("At", "@");
