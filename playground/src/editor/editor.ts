import {
  acceptCompletion,
  autocompletion,
  closeBrackets,
  closeBracketsKeymap,
  completionKeymap,
} from "@codemirror/autocomplete";
import { defaultKeymap, history, historyKeymap } from "@codemirror/commands";
import { bracketMatching, indentOnInput, syntaxHighlighting } from "@codemirror/language";
import { lintKeymap, openLintPanel, setDiagnostics } from "@codemirror/lint";
import { Compartment, EditorState, StateEffect, StateField, type Range } from "@codemirror/state";
import {
  Decoration,
  EditorView,
  highlightSpecialChars,
  keymap,
  type DecorationSet,
} from "@codemirror/view";
import type { DialectName, SourceSpan } from "moonwalk-lua";
import type { Analysis, Problem, TreeNode } from "../messages.js";
import type { Script } from "../script.js";
import { breakpoints, breakpointsIn } from "./breakpoints.js";
import { complete } from "./completion.js";
import { HIGHLIGHTER, keywordsOf, languageOf } from "./language.js";

/** A set of decorations that is replaced whole, and until then moves with the text. */
function layer() {
  const replace = StateEffect.define<DecorationSet>();
  const field = StateField.define<DecorationSet>({
    create: () => Decoration.none,
    update: (old, { effects, changes }) =>
      effects.find((effect) => effect.is(replace))?.value ?? old.map(changes),
    provide: (decorations) => EditorView.decorations.from(decorations),
  });
  return { field, of: (ranges: Range<Decoration>[]) => replace.of(Decoration.set(ranges, true)) };
}

const [types, pointed, paused] = [layer(), layer(), layer()];
const language = new Compartment();

const marking = (className: string, spans: SourceSpan[]) =>
  spans
    .filter(({ start, end }) => start < end)
    .map(({ start, end }) => Decoration.mark({ class: className }).range(start, end));

interface EditorListener {
  onChange(): void;
  onBreakpoints(lines: number[]): void;
}

/** All that the page knows of CodeMirror. */
export class Editor {
  private readonly view: EditorView;
  private library: Analysis["library"] = [];
  private keywords: string[] = [];

  constructor(
    parent: HTMLElement,
    private readonly listener: EditorListener,
  ) {
    this.view = new EditorView({ parent });
  }

  /** With no breakpoints, and nothing to undo. Tab is left to move the focus, unless there is a completion to take. */
  open({ source, dialect }: Script): void {
    const { listener } = this;
    const extensions = [
      language.of([]),
      syntaxHighlighting(HIGHLIGHTER),
      [types.field, pointed.field, paused.field],
      breakpoints(listener.onBreakpoints),
      [history(), indentOnInput(), bracketMatching(), closeBrackets(), highlightSpecialChars()],
      autocompletion({
        icons: false,
        defaultKeymap: false,
        override: [(context) => complete(context, this.library, this.keywords)],
      }),
      // Enter always starts a new line.
      keymap.of([
        ...completionKeymap.filter(({ key }) => key !== "Enter"),
        ...closeBracketsKeymap,
        ...defaultKeymap,
        ...historyKeymap,
        ...lintKeymap,
        { key: "Tab", run: acceptCompletion },
      ]),
      EditorView.contentAttributes.of({ "aria-label": "Source" }),
      EditorView.updateListener.of(({ docChanged }) => docChanged && listener.onChange()),
    ];
    this.view.setState(EditorState.create({ doc: source, extensions }));
    this.setDialect(dialect);
  }

  setDialect(dialect: DialectName): void {
    this.keywords = keywordsOf(dialect);
    this.view.dispatch({ effects: [language.reconfigure(languageOf(dialect)), types.of([])] });
  }

  get source(): string {
    return this.view.state.doc.toString();
  }

  get breakpoints(): number[] {
    return breakpointsIn(this.view.state);
  }

  /** The names to complete, and where the types are. */
  learn(library: Analysis["library"], tree: TreeNode[]): void {
    this.library = library;
    const spans = tree
      .filter(({ kind }) => kind === "TypeReference")
      .map(({ span: { start }, detail }) => ({ start, end: start + detail.length }));
    if (tree.length > 0) this.view.dispatch({ effects: types.of(marking("tok-type", spans)) });
  }

  underline(problems: Problem[]): void {
    const diagnostics = problems.map(({ span, severity, message }) => ({
      from: span.start,
      to: span.end,
      severity,
      message,
    }));
    this.view.dispatch(setDiagnostics(this.view.state, diagnostics));
  }

  listProblems(): void {
    openLintPanel(this.view);
  }

  markSpan(span?: SourceSpan): void {
    const isInText = span !== undefined && span.end <= this.view.state.doc.length;
    this.reveal(
      pointed.of(marking("pointed", isInText ? [span] : [])),
      isInText ? span.start : undefined,
    );
  }

  markLine(line?: number): void {
    const { doc } = this.view.state;
    // A script can give its own name to a chunk that it loads.
    const start = line && line <= doc.lines ? doc.line(line).from : undefined;
    this.reveal(
      paused.of(start === undefined ? [] : [Decoration.line({ class: "paused" }).range(start)]),
      start,
    );
  }

  private reveal(effect: StateEffect<unknown>, position: number | undefined): void {
    const scrolling =
      position === undefined ? [] : [EditorView.scrollIntoView(position, { yMargin: 40 })];
    this.view.dispatch({ effects: [effect, ...scrolling] });
  }
}
