/** The half of the resolver that finds the targets of `goto`, `break` and `continue`. */
import type { IToken } from "chevrotain";
import { Scanner } from "../lexer/lexer.js";
import type * as ast from "./ast.js";
import { CompileError, near } from "./compile-error.js";
import type { ParsedChunk } from "./parse.js";

export interface JumpTargets {
  gotos: Map<ast.Goto, ast.Label>;
  loops: Map<ast.LoopJump, ast.Loop>;
  /** Labels that a `goto`, `break` or `continue` names. */
  usedLabels: Set<ast.Label>;
}

/** The variables that a statement adds to its block. */
export function bindingsOf(statement: ast.Statement): ast.Binding[] {
  if (statement.kind === "Local") return statement.bindings;
  return statement.kind === "LocalFunction" ? [statement.binding] : [];
}

/** Where the labels that end a block begin. They are outside the scope of the block's variables. */
export function trailingLabelsStart(statements: ast.Statement[]): number {
  let start = statements.length;
  while (start > 0 && statements[start - 1].kind === "Label") start--;
  return start;
}

interface Block {
  statements: ast.Statement[];
  /** The statement being resolved. */
  position: number;
  /** Labels from here on may be jumped to past a declaration. */
  scopeEnd: number;
  /** The position of each of the block's labels, seen or not. */
  labels: Map<string, number> | undefined;
  /** No statement between `position` and this one declares a variable. */
  undeclaredUntil: number;
}

interface OpenLoop {
  loop: ast.Loop;
  /** The labels right before the loop, the nearest first. */
  labels: Map<string, ast.Label> | undefined;
  firstContinue: ast.LoopJump | undefined;
}

/** Resolves the jumps of one function, as the resolver walks through it. */
export class JumpResolver {
  private readonly blocks: Block[] = [];
  private readonly loops: OpenLoop[] = [];
  /** Lua reports a jump with no target only on reaching the end of the function. */
  private readonly unresolved: { message: string; offset: number }[] = [];

  constructor(
    private readonly chunk: ParsedChunk,
    private readonly enclosing: ast.FunctionExpression | ast.Chunk,
    private readonly targets: JumpTargets,
    private readonly onError: (error: CompileError) => void,
    private readonly outer: JumpResolver | undefined,
  ) {}

  enterBlock(statements: ast.Statement[], endsInUntil: boolean): void {
    let labels: Block["labels"];
    for (let index = statements.length - 1; index >= 0; index--) {
      const statement = statements[index];
      if (statement.kind === "Label") (labels ??= new Map()).set(statement.name, index);
    }
    const scopeEnd = endsInUntil ? statements.length : trailingLabelsStart(statements);
    this.blocks.push({ statements, position: -1, scopeEnd, labels, undeclaredUntil: 0 });
  }

  leaveBlock(): void {
    this.blocks.pop();
  }

  enterLoop(loop: ast.Loop): void {
    const { statements, position } = this.blocks[this.blocks.length - 1];
    let labels: OpenLoop["labels"];
    for (let index = position - 1; index >= 0; index--) {
      const statement = statements[index];
      if (statement.kind !== "Label") break;
      (labels ??= new Map()).set(statement.name, statement);
    }
    this.loops.push({ loop, labels, firstContinue: undefined });
  }

  leaveLoop(): void {
    this.loops.pop();
  }

  /** To be called for each statement of the innermost block, in order. */
  visit(statement: ast.Statement): void {
    this.blocks[this.blocks.length - 1].position++;
    if (statement.kind === "Label") this.label(statement);
    else if (statement.kind === "Goto") this.goto(statement);
    else if (statement.kind === "Break" || statement.kind === "Continue") this.loopJump(statement);
  }

  /** Refuses a use, in an `until`, of a variable whose declaration a `continue` can skip. */
  noteUse(declaration: ast.Binding, use: ast.Name): void {
    const open = this.loops.at(-1);
    if (open?.loop.kind !== "Repeat" || !open.firstContinue) return;
    const jump = open.firstContinue.span;
    if (use.span.start >= open.loop.condition.span.start && declaration.span.start > jump.start) {
      const skipped = `skips the declaration of local '${use.name}'`;
      this.report(`continue at line ${jump.line} ${skipped}, which 'until' reads`, jump.start);
    }
  }

  finish(): void {
    if (this.unresolved.length === 0) return;
    const line = this.lineAfter(this.enclosing);
    for (const { message, offset } of this.unresolved) this.report(message, offset, line);
  }

  private report(message: string, offset: number, line?: number): void {
    this.onError(new CompileError(message, this.chunk.lines, offset, line));
  }

  private tokenAfter({ span }: { span: ast.Span }): IToken | undefined {
    const { lines, features } = this.chunk;
    const scanner = new Scanner(lines.text, features);
    const tokens: IToken[] = [];
    for (scanner.offset = span.end; tokens.length === 0 && !scanner.isAtEnd;)
      scanner.readInto(tokens);
    return tokens.at(0);
  }

  /** The line of the token after `node`, or of its last token: where Lua notices the error. */
  private lineAfter(node: ast.Statement | ast.FunctionExpression | ast.Chunk): number {
    const { lines, features } = this.chunk;
    if (features.blamesNextToken)
      return lines.lineAt(this.tokenAfter(node)?.startOffset ?? lines.text.length);
    return lines.lineAt((node.kind === "Chunk" ? node.body.at(-1)! : node).span.end - 1);
  }

  private label(label: ast.Label): void {
    for (const { statements, position, labels } of this.blocks) {
      const index = labels?.get(label.name);
      if (index === undefined || index > position || statements[index] === label) continue;
      const message = `label '${label.name}' already defined on line ${statements[index].span.line}`;
      return this.report(message, label.span.start, this.lineAfter(label));
    }
  }

  private blockWithLabel(name: string): Block | undefined {
    return this.blocks.findLast(({ labels }) => labels?.has(name));
  }

  private goto(jump: ast.Goto): void {
    const { name } = jump.label;
    const { line, start } = jump.span;
    const block = this.blockWithLabel(name);
    if (block === undefined) {
      const message = `no visible label '${name}' for <goto> at line ${line}`;
      return void this.unresolved.push({ message, offset: start });
    }
    const index = block.labels!.get(name)!;
    const label = block.statements[index] as ast.Label;
    this.targets.gotos.set(jump, label);
    this.targets.usedLabels.add(label);
    const skipped = index < block.scopeEnd ? firstDeclaredBefore(block, index) : undefined;
    if (skipped === undefined) return;
    const message = `<goto ${name}> at line ${line} jumps into the scope of local '${skipped}'`;
    this.report(message, start, this.lineAfter(label));
  }

  private loopNamed(name: string | undefined): OpenLoop | undefined {
    return this.loops.findLast(
      (open) => name === undefined || open.loop.name?.name === name || open.labels?.has(name),
    );
  }

  private isLoopInOuterFunction(name: string | undefined): boolean {
    const { outer } = this;
    return outer !== undefined && (!!outer.loopNamed(name) || outer.isLoopInOuterFunction(name));
  }

  private loopJump(jump: ast.LoopJump): void {
    const name = jump.loop?.name;
    const open = this.loopNamed(name);
    if (open) {
      this.targets.loops.set(jump, open.loop);
      const label = name === undefined ? undefined : open.labels?.get(name);
      if (label) this.targets.usedLabels.add(label);
      if (jump.kind === "Continue") open.firstContinue ??= jump;
    } else if (!this.chunk.features.gotoStatements) {
      // Without `goto`, Lua reports a stray `break` at once.
      const message = `no loop to break${near(this.tokenAfter(jump)?.image)}`;
      this.report(message, jump.span.start, this.lineAfter(jump));
    } else if (jump.kind === "Break" && name === undefined) {
      const message = `break outside loop at line ${jump.span.line}`;
      if (this.chunk.features.blamesNextToken)
        this.unresolved.push({ message, offset: jump.span.start });
      else this.report(message, jump.span.start);
    } else {
      this.report(this.whyNoLoop(jump.kind.toLowerCase(), name), jump.span.start);
    }
  }

  private whyNoLoop(keyword: string, name: string | undefined): string {
    if (name === undefined) {
      const reason = this.isLoopInOuterFunction(name) ? " (it cannot jump out of a function)" : "";
      return `${keyword} outside a loop${reason}`;
    }
    if (this.isLoopInOuterFunction(name))
      return `'${keyword} ${name}' cannot jump out of a function`;
    if (this.blockWithLabel(name)) return `label '${name}' is not on an enclosing loop`;
    const names = this.loops.flatMap(namesOf).map((known) => `'${known}'`);
    const reach =
      names.length > 0 ? `loops in reach: ${names.join(", ")}` : "no named loop is in reach";
    return `no enclosing loop named '${name}' for '${keyword}' (${reach})`;
  }
}

/** The first name declared between the current statement and `end`. Never rescans a statement. */
function firstDeclaredBefore(block: Block, end: number): string | undefined {
  block.undeclaredUntil = Math.max(block.undeclaredUntil, block.position + 1);
  for (; block.undeclaredUntil < end; block.undeclaredUntil++) {
    const name = firstDeclaredBy(block.statements[block.undeclaredUntil]);
    if (name !== undefined) return name;
  }
  return undefined;
}

function firstDeclaredBy(statement: ast.Statement): string | undefined {
  if (statement.kind === "Global") return statement.variables[0].name.name;
  if (statement.kind === "GlobalFunction") return statement.name.name;
  return statement.kind === "AllGlobals" ? "*" : bindingsOf(statement).at(0)?.name;
}

function namesOf({ loop, labels }: OpenLoop): string[] {
  return [...(loop.name ? [loop.name.name] : []), ...(labels?.keys() ?? [])];
}
