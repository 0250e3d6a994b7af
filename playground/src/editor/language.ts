/** Colours and indentation. The colours of types come from the syntax tree, since only a parser can find those. */
import { StreamLanguage, type StringStream } from "@codemirror/language";
import { tagHighlighter, tags } from "@lezer/highlight";
import type { DialectName } from "moonwalk-lua";

const RESERVED =
  "and break do else elseif end for function if in local not or repeat return then until while".split(
    " ",
  );
const LITERALS = ["nil", "true", "false"];

/** Words that are keywords only before what their pattern matches. Elsewhere they are names. */
const BEFORE_NAME = /^\s+(?!(?:and|do|else|elseif|end|in|or|then|until)\b)[A-Za-z_]/;
const CONTEXTUAL: Record<string, RegExp> = {
  goto: BEFORE_NAME,
  const: BEFORE_NAME,
  type: /^\s+(?:function\b|\w+\s*[=<])/,
  export: /^\s+type\b/,
  continue: /^\s*(?:$|;|--|(?!(?:and|do|in|or|then)\b)[A-Za-z_])/,
  global: /^\s*(?:\*\s*(?:$|;|--)|<(?:const|close)>)|^\s+(?!(?:and|do|end|in|or|then)\b)[A-Za-z_]/,
};

interface Features {
  words: string[];
  /** Interpolated strings, `@attributes`, binary numerals, and labels after `break` and `continue`. */
  hasLuauSyntax: boolean;
}

const LUAU: Features = {
  words: ["goto", "const", "type", "export", "continue"],
  hasLuauSyntax: true,
};
const FEATURES: Record<DialectName, Features> = {
  lua: LUAU,
  lua51: { words: [], hasLuauSyntax: false },
  lua54: { words: ["goto"], hasLuauSyntax: false },
  lua55: { words: ["goto", "global"], hasLuauSyntax: false },
  luau: LUAU,
};

export const keywordsOf = (dialect: DialectName) => [
  ...RESERVED,
  ...LITERALS,
  ...FEATURES[dialect].words,
];

interface State {
  /** What is open, innermost last: a quote, a backtick, `{`, or the closer of a long string. `--` comes before a comment's. */
  open: string[];
  previousWord: string;
  /** For each block or bracket that is open, the indentation of its first line. */
  indents: number[];
}

const NUMERAL = /^(?:0x[\w.]*?p[+-]?\d+|\.?\d(?:e[+-]\d|\w|\.(?!\.))*)/i;
const ESCAPE = /^\\(?:x[\da-f]{2}|u\{[\da-f]+\}|\d{1,3}|.|$)/i;
const IS_CALLED = /^\s*[("'{]/;

function longText(stream: StringStream, { open }: State): string {
  const isComment = open.at(-1)!.startsWith("--");
  const closer = open.at(-1)!.replace("--", "");
  if (stream.skipTo(closer) && stream.match(closer)) open.pop();
  else stream.skipToEnd();
  return isComment ? "comment" : "string";
}

function quotedText(stream: StringStream, { open }: State): string {
  const quote = open.at(-1)!;
  const isEscape = stream.match(ESCAPE);
  if (!isEscape && quote === "`" && stream.eat("{")) {
    open.push("{");
    return "escape";
  }
  if (!isEscape) stream.next();
  const isClosed = stream.current() === quote;
  if (!isEscape && !isClosed)
    stream.eatWhile((next) => next !== quote && next !== "\\" && next !== "{");
  const goesOn = !stream.eol() || /^\\z?$/.test(stream.current());
  if (isClosed || !goesOn) open.pop();
  return isEscape ? "escape" : "string";
}

function word(
  stream: StringStream,
  state: State,
  before: string,
  features: Features,
): string | null {
  const name = stream.current();
  const rest = stream.string.slice(stream.pos, stream.pos + 100);
  if (LITERALS.includes(name)) return "literal";
  const isMember = before === ".";
  if (
    RESERVED.includes(name) ||
    (!isMember && features.words.includes(name) && CONTEXTUAL[name].test(rest))
  ) {
    // An `if` expression has no `end`, so only an `if` that starts a statement opens a block.
    const startsBlock =
      name === "if"
        ? !/^(?:return|[=(,{+*/<>-]|\.\.)$/.test(before)
        : /^(?:do|function|repeat)$/.test(name);
    if (startsBlock) state.indents.push(stream.indentation());
    if (name === "end" || name === "until") state.indents.pop();
    state.previousWord = name;
    return "keyword";
  }
  const isJump =
    before === "goto" || (features.hasLuauSyntax && (before === "break" || before === "continue"));
  if (isJump && !/^\s*[(.[=]/.test(rest)) return "labelName";
  return IS_CALLED.test(rest) ? "macroName" : null;
}

function code(stream: StringStream, state: State, features: Features): string | null {
  const { open, indents } = state;
  const before = stream.sol() ? "" : state.previousWord;
  state.previousWord = before;
  if (stream.eatSpace()) return null;
  state.previousWord = "";
  const long = stream.match(/^(--)?\[(=*)\[/) as RegExpMatchArray | null;
  if (long) {
    open.push(`${long[1] ?? ""}]${long[2]}]`);
    return longText(stream, state);
  }
  if (stream.match(/^(?:--|#!).*/)) return "comment";
  if (stream.match(NUMERAL) || stream.match("...")) return "literal";
  if (stream.match(/^[A-Za-z_]\w*/)) return word(stream, state, before, features);
  if (features.words.includes("goto")) {
    if (stream.match(/^::\s*\w+\s*::/)) return "labelName";
    if (stream.match(/^<\s*(?:const|close)\s*>/)) return "annotation";
  }
  if (features.hasLuauSyntax && stream.match(/^@\w+/)) return "annotation";
  const symbol = (state.previousWord = stream.match("..") ? ".." : stream.next()!);
  if (symbol === '"' || symbol === "'" || (symbol === "`" && features.hasLuauSyntax)) {
    if (!stream.eol()) open.push(symbol);
    return "string";
  }
  if (symbol === "}" && open.pop() && open.at(-1) === "`") return "escape";
  if (symbol === "{") open.push(symbol);
  if ("({".includes(symbol)) indents.push(stream.indentation());
  if (")}".includes(symbol)) indents.pop();
  return null;
}

export const languageOf = (dialect: DialectName) =>
  StreamLanguage.define<State>({
    startState: () => ({ open: [], previousWord: "", indents: [] }),
    token(stream, state) {
      const innermost = state.open.at(-1) ?? "{";
      if (innermost === "{") return code(stream, state, FEATURES[dialect]);
      return innermost.endsWith("]") ? longText(stream, state) : quotedText(stream, state);
    },
    indent({ open, indents }, textAfter, { unit }) {
      if ((open.at(-1) ?? "{") !== "{") return null;
      const isCloser = /^(?:(?:end|else|elseif|until)\b|[)}])/.test(textAfter);
      return indents.length === 0 ? 0 : indents.at(-1)! + (isCloser ? 0 : unit);
    },
    languageData: {
      commentTokens: { line: "--", block: { open: "--[[", close: "]]" } },
      indentOnInput: /^\s*(?:end|else|elseif|until|[)}])$/,
    },
  });

/** The style sheet has the colours. */
export const HIGHLIGHTER = tagHighlighter([
  { tag: tags.keyword, class: "tok-keyword" },
  { tag: tags.string, class: "tok-string" },
  { tag: tags.escape, class: "tok-escape" },
  { tag: tags.literal, class: "tok-literal" },
  { tag: tags.comment, class: "tok-comment" },
  { tag: tags.macroName, class: "tok-function" },
  { tag: tags.labelName, class: "tok-label" },
  { tag: tags.annotation, class: "tok-attribute" },
]);
