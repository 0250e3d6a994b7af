import type * as ast from "../../../parser/ast.js";
import { bindingsOf } from "../../../parser/jumps.js";
import { givesList } from "../../builder/expressions.js";
import type { Prototype } from "../../model/closure.js";
import type { Bytecode } from "../../model/dialect.js";
import { endOf, ExpressionLister } from "./expressions.js";
import { Listing } from "./listing.js";

const listings = new WeakMap<Prototype, Listing>();

export function listingOf(prototype: Prototype): Listing {
  if (!listings.has(prototype)) listings.set(prototype, new StatementLister(prototype).list());
  return listings.get(prototype)!;
}

type JumpTarget = ast.Loop | ast.Label;

const isSameName = (a: ast.Expression, b: ast.Name) => a.kind === "Name" && a.name === b.name;

class StatementLister {
  private readonly listing: Listing;
  private readonly expressions: ExpressionLister;
  private readonly bytecode: Bytecode;
  /** Where the jumps so far lead, in the order of the source. */
  private readonly jumps: { target: JumpTarget; offset: number }[] = [];
  /** The targets of jumps that leave a variable which must be closed. */
  private readonly closingTargets = new Set<JumpTarget>();

  constructor(private readonly prototype: Prototype) {
    const { chunk, upvalues } = prototype;
    const isLocal = (name: ast.Name) => !upvalues.includes(chunk.resolution.variableOf(name));
    this.listing = new Listing(chunk);
    this.expressions = new ExpressionLister(this.listing, isLocal);
    this.bytecode = chunk.machine.dialect.bytecode;
  }

  list(): Listing {
    const { listing } = this;
    const { body, kind, span } = this.prototype.syntax;
    // In Lua 5.1 a function starts with nil in all its registers.
    listing.endsInNil = this.bytecode.isFrom51;
    for (const node of body) this.statement(node);
    listing.open("after", body.at(-1) ?? body);
    listing.add(kind === "Chunk" ? listing.tokenBefore(span.end) : span.end - 1);
    return listing;
  }

  /**
   * Gives the end of the block's last token.
   *
   * @param opener the token before the block
   * @param outer variables that come into scope with it
   */
  private block(body: ast.Statement[], opener: number, outer: ast.Binding[] = []): number {
    const firstJump = this.jumps.length;
    for (const node of body) this.statement(node);
    const end = this.listing.pastSemicolons(body.length > 0 ? endOf(body.at(-1)!) : opener);
    if (this.bytecode.isFrom51) this.listing.endsInNil = false;
    const bindings = [...outer, ...body.flatMap(bindingsOf)];
    if (!this.needsClosing(bindings)) return end;
    for (const { target, offset } of this.jumps.slice(firstJump))
      if (offset > bindings[0].span.start && !body.includes(target))
        this.closingTargets.add(target);
    this.listing.open("after", body.at(-1) ?? body);
    this.listing.add(end);
    return end;
  }

  private needsClosing(bindings: ast.Binding[]): boolean {
    const { resolution } = this.listing.chunk;
    return bindings.some(
      (binding) => binding.attribute === "close" || resolution.variableOf(binding).captured,
    );
  }

  private statement(node: ast.Statement): void {
    const { listing, expressions } = this;
    listing.open("before", node);
    switch (node.kind) {
      case "Local":
        return this.local(node);
      case "LocalFunction":
      case "GlobalFunction":
        return void listing.add(endOf(node));
      case "FunctionDeclaration":
        return this.functionDeclaration(node);
      case "Global":
        if (node.values.length === 0) return;
        expressions.placeAll(node.values, endOf(node));
        return void listing.add(endOf(node));
      case "Assignment":
        return this.assignment(node);
      case "CompoundAssignment":
        // The evaluator has no node for the target by itself, so only its parts are listed.
        expressions.list(node.target);
        listing.add(node.operatorStart);
        expressions.place(expressions.list(node.value), endOf(node), "constants");
        return void listing.add(node.operatorStart);
      case "CallStatement":
        return void expressions.list(node.call);
      case "Return":
        return this.return(node);
      case "Do":
        return void this.block(node.body, node.span.start);
      case "If":
        return this.if(node);
      case "While":
        return this.while(node);
      case "Repeat":
        return this.repeat(node);
      case "NumericFor":
        return this.numericFor(node);
      case "GenericFor":
        return this.genericFor(node);
      case "Break":
      case "Continue":
      case "Goto":
        this.noteJump(node);
        return void listing.add(endOf(node), "jump");
      case "Label":
        return this.arriveAt(node);
      case "AllGlobals":
      case "TypeAlias":
      case "TypeFunction":
        return;
    }
  }

  private local(node: ast.Local): void {
    const { listing } = this;
    const { bindings, values } = node;
    const { constant } = listing.chunk.resolution.variableOf(bindings.at(-1)!);
    if (constant && values.length === 1) return;
    this.fill(bindings.length, values, endOf(node));
    if (bindings.some(({ attribute }) => attribute === "close")) listing.add(endOf(node));
  }

  /** Puts values in `count` registers, with nil in those that are left over. */
  private fill(count: number, values: ast.Expression[], offset: number): void {
    this.expressions.placeAll(values, offset);
    if (count > values.length && !givesList(values.at(-1))) this.listing.addNil(offset);
  }

  private functionDeclaration({ target, span }: ast.FunctionDeclaration): void {
    const { form } = this.expressions.list(target);
    if (form !== "local" || !this.bytecode.isFrom51) this.listing.add(span.end - 1);
    this.listing.add(span.start);
  }

  private assignment(node: ast.Assignment): void {
    const { expressions } = this;
    const { targets, values } = node;
    const [{ form }] = targets.map((target) => expressions.list(target));
    if (targets.length > 1 || values.length > 1) {
      this.fill(targets.length, values, endOf(node));
      return void this.listing.add(endOf(node));
    }
    const value = expressions.list(values[0]);
    const isSelf = value.syntax.kind === "Name" && isSameName(targets[0], value.syntax);
    if (form === "local" && isSelf && !value.skips) return;
    expressions.place(value, endOf(node), form === "local" ? "nothing" : "constants");
    if (form !== "local" || value.form === "temporary") this.listing.add(endOf(node));
  }

  private return(node: ast.Return): void {
    const { expressions } = this;
    const { values } = node;
    if (values.length === 1) expressions.place(expressions.list(values[0]), endOf(node), "locals");
    else expressions.placeAll(values, endOf(node));
    this.listing.add(endOf(node));
  }

  private condition(node: ast.Expression, offset: number, jumpsIf = false): void {
    this.listing.open("before", node);
    this.expressions.test(this.expressions.list(node), offset, jumpsIf);
  }

  private if({ clauses, otherwise }: ast.If): void {
    const { listing } = this;
    const { testsAfterThen } = this.bytecode;
    for (const clause of clauses) {
      const { condition, body } = clause;
      const then = listing.tokenFrom(condition.span.end);
      // Lua 5.4 makes one instruction of `if condition then break`.
      const exit = testsAfterThen && body[0]?.kind === "Break" ? body[0] : undefined;
      this.condition(condition, testsAfterThen ? then : endOf(condition), exit !== undefined);
      if (exit) {
        this.noteJump(exit);
        listing.open("before", exit);
        listing.add(then, "landing");
      }
      const end = this.block(exit ? body.slice(1) : body, then);
      listing.open("after", body);
      if (!exit && (otherwise || clause !== clauses.at(-1))) listing.add(end, "jump");
      listing.open("after", clause);
      if (!exit) listing.add(then, "landing");
    }
    if (otherwise) this.block(otherwise, 0);
    listing.endsInNil = false;
  }

  private while(node: ast.While): void {
    const { listing } = this;
    const { condition, body } = node;
    listing.endsInNil = false;
    this.condition(condition, endOf(condition));
    const end = this.block(body, listing.tokenFrom(condition.span.end));
    listing.open("after", body);
    listing.add(end, "jump");
    listing.open("after", node);
    listing.add(end, "landing");
    this.arriveAt(node);
  }

  private repeat(node: ast.Repeat): void {
    const { listing } = this;
    const { condition, body } = node;
    listing.endsInNil = false;
    for (const statement of body) this.statement(statement);
    this.condition(condition, endOf(condition));
    listing.open("after", node);
    if (this.needsClosing(body.flatMap(bindingsOf))) listing.add(endOf(node));
    this.arriveAt(node);
  }

  private numericFor(node: ast.NumericFor): void {
    const { expressions } = this;
    const bounds = node.step ? [node.from, node.to, node.step] : [node.from, node.to];
    for (const bound of bounds) expressions.place(expressions.list(bound), endOf(bound), "nothing");
    if (!node.step) this.listing.add(endOf(node.to));
    this.forBody(node, bounds.at(-1)!, node.span.start);
    this.arriveAt(node);
  }

  private genericFor(node: ast.GenericFor): void {
    const { listing } = this;
    const { values } = node;
    const last = values.at(-1)!;
    // Iterator, state and control, plus the closing value after Lua 5.1.
    this.fill(this.bytecode.isFrom51 ? 3 : 4, values, endOf(last));
    this.forBody(node, last, listing.tokenFrom(values[0].span.start));
    // The loop's fourth value is closed here. In Lua 5.5 a `break` has already closed it, and skips this.
    if (!this.bytecode.isFrom51)
      listing.add(endOf(node), this.bytecode.testsAfterThen ? "plain" : "jump");
  }

  /**
   * The test of a `for` comes after its body. The first turn jumps there too, except in a numeric
   * loop since Lua 5.4.
   *
   * @param last the expression before `do`
   */
  private forBody(node: ast.NumericFor | ast.GenericFor, last: ast.Expression, test: number): void {
    const { listing } = this;
    const { isFrom51 } = this.bytecode;
    const isNumeric = node.kind === "NumericFor";
    const opener = listing.tokenFrom(last.span.end);
    listing.add(opener);
    const start = listing.current;
    const end = this.block(node.body, opener, isNumeric ? [node.binding] : node.bindings);
    listing.open("after", node.body);
    const instruction = listing.add(test);
    if (isFrom51 || !isNumeric) start.push({ ...instruction, kind: isFrom51 ? "plain" : "silent" });
    // Lua 5.1's backward jump is a separate instruction, which runs as a part of the test.
    if (isFrom51 && !isNumeric) listing.all.push({ ...instruction, offset: end });
    listing.open("after", node);
  }

  private noteJump(node: ast.LoopJump | ast.Goto): void {
    const { gotos, loops } = this.listing.chunk.resolution.jumps;
    const target = node.kind === "Goto" ? gotos.get(node)! : loops.get(node)!;
    this.jumps.push({ target, offset: node.span.start });
  }

  /** Lua 5.4 closes variables where a jump arrives. Other versions do it before they jump. */
  private arriveAt(target: JumpTarget): void {
    const { listing } = this;
    listing.endsInNil = false;
    if (!this.bytecode.testsAfterThen || !this.closingTargets.has(target)) return;
    listing.open("after", target);
    listing.add(endOf(target));
  }
}
