/**
 * Binds each name to a variable and each jump to its target, in one walk in source order.
 *
 * `visible` maps a name to its innermost declaration, and each declaration remembers the one it
 * shadows, so leaving a block restores the map. A variable used from an inner function becomes an
 * upvalue of every function in between, in order of first use, as in Lua. A global is a use of
 * `_ENV`.
 *
 * What must stay true:
 * - The AST is not changed: the findings are kept beside it, in a `Resolution`.
 * - A function's upvalues are complete when the walk leaves it, since its nodes are built later, from
 *   the resolution alone. The same goes for `captured`, which decides if a variable has a cell.
 * - An error does not stop the walk, so that `check` can report them all.
 */
import type * as ast from "./ast.js";
import { CompileError, near } from "./compile-error.js";
import { constantOf, type Fold } from "./constants.js";
import { ALL, GlobalScopes } from "./global-scopes.js";
import { bindingsOf, JumpResolver, type JumpTargets } from "./jumps.js";
import type { ParsedChunk } from "./parse.js";
import { leftSpine } from "./spine.js";

/** C Lua's limits per function. */
const MAX_LOCALS = 200;
const MAX_UPVALUES = 255;

export type FunctionSyntax = ast.FunctionExpression | ast.Chunk;

export class Variable {
  /** Whether an inner function uses it, so that it must live in a cell. */
  captured = false;
  /** Whether an inner function assigns to it, so that any call may change it. */
  assignedByClosure = false;
  isReadOnly = false;
  /** The literal that a `<const>` stands for. Such a variable needs no storage. */
  constant: ast.Literal | undefined;

  constructor(
    readonly name: string,
    /** Undefined for what the chunk is given from outside: `_ENV` and the REPL's locals. */
    readonly declaration: ast.Binding | ast.Identifier | undefined,
    /** How many functions enclose its declaration, counting the chunk. */
    readonly level: number,
    readonly shadowed: Variable | undefined,
  ) {}
}

export class Resolution {
  /** By the offset of the name or binding, which is much faster to hash than the node. */
  readonly variables = new Map<number, Variable>();
  readonly upvalues = new Map<FunctionSyntax, Variable[]>();
  readonly jumps: JumpTargets = { gotos: new Map(), loops: new Map(), usedLabels: new Set() };
  /** The `arg` of each function that has one, and whether it holds the function's `...`. */
  readonly implicitArgs = new Map<FunctionSyntax, { binding: ast.Binding; isFilled: boolean }>();
  /** In the order that Lua would find them. A chunk with any cannot run. */
  readonly errors: CompileError[] = [];
  /** Whether `_ENV` is mentioned, so that the script can get hold of its globals as a table. */
  namesEnvironment = false;

  constructor(readonly environment: Variable) {}

  /** The variable that a name or binding stands for. For a global, that is the `_ENV` in scope. */
  variableOf(node: ast.Name | ast.Binding): Variable {
    return this.variables.get(node.span.start) ?? this.environment;
  }

  isGlobal(node: ast.Name): boolean {
    return this.variableOf(node).name !== node.name;
  }
}

/**
 * @param outerLocals names that the chunk may use as upvalues. When given, its own top-level locals
 * count as captured too, so that a later chunk can share them.
 * @param fold without it, a `<const>` that needs arithmetic is an ordinary variable
 * @param onError takes the errors in place of `errors`, and may end the walk by throwing
 */
export function resolve(
  chunk: ParsedChunk,
  outerLocals?: Iterable<string>,
  fold?: Fold,
  onError?: (error: CompileError) => void,
): Resolution {
  return new Resolver(chunk, outerLocals, fold, onError).resolution;
}

interface FunctionState {
  syntax: FunctionSyntax;
  upvalues: Variable[];
  /** Where its variables start in `declared`. */
  base: number;
  jumps: JumpResolver;
}

class Resolver {
  readonly resolution: Resolution;
  private readonly visible = new Map<string, Variable | undefined>();
  private readonly declared: Variable[] = [];
  private readonly globals = new GlobalScopes((name) => this.visible.get(name));
  private readonly functions: FunctionState[] = [];
  private current!: FunctionState;

  constructor(
    private readonly chunk: ParsedChunk,
    outerLocals: Iterable<string> | undefined,
    private readonly fold: Fold | undefined,
    private readonly takeError = (error: CompileError): void =>
      void this.resolution.errors.push(error),
  ) {
    // Where there is no `_ENV`, the variable gets a name that nobody can write.
    const name = chunk.features.environment === "_ENV" ? "_ENV" : "(environment)";
    const environment = this.add(name, undefined);
    this.resolution = new Resolution(environment);
    for (const name of outerLocals ?? []) this.add(name, undefined);
    this.function(chunk.syntax);
    if (outerLocals === undefined) return;
    for (const statement of chunk.syntax.body) {
      for (const binding of bindingsOf(statement))
        this.resolution.variableOf(binding).captured = true;
    }
  }

  // Not an arrow field: V8 puts that closure in the old generation, where it keeps the machine alive.
  private onError(error: CompileError): void {
    this.takeError(error.inWordsOf(this.chunk.features));
  }

  private report(message: string, offset: number): void {
    this.onError(new CompileError(message, this.chunk.lines, offset));
  }

  private reportLimit(
    what: string,
    limit: number,
    { syntax }: FunctionState,
    offset: number,
  ): void {
    const where =
      syntax.kind === "Chunk" ? "main function" : `function at line ${syntax.span.line}`;
    this.report(`too many ${what} (limit is ${limit}) in ${where}`, offset);
  }

  private add(name: string, declaration: Variable["declaration"]): Variable {
    const variable = new Variable(name, declaration, this.functions.length, this.visible.get(name));
    this.visible.set(name, variable);
    this.declared.push(variable);
    return variable;
  }

  private declare(binding: ast.Binding): Variable {
    if (this.declared.length - this.current.base === MAX_LOCALS) {
      this.reportLimit("local variables", MAX_LOCALS, this.current, binding.span.start);
    }
    const variable = this.add(binding.name, binding);
    variable.isReadOnly = binding.attribute !== undefined;
    this.resolution.variables.set(binding.span.start, variable);
    return variable;
  }

  private forgetFrom(height: number): void {
    while (this.declared.length > height) {
      const { name, shadowed } = this.declared.pop()!;
      this.visible.set(name, shadowed);
    }
  }

  private function(syntax: FunctionSyntax): void {
    const { chunk, resolution } = this;
    const outer = this.current as FunctionState | undefined;
    const onError = (error: CompileError) => this.onError(error);
    const jumps = new JumpResolver(chunk, syntax, resolution.jumps, onError, outer?.jumps);
    this.current = { syntax, upvalues: [], base: this.declared.length, jumps };
    this.functions.push(this.current);
    resolution.upvalues.set(syntax, this.current.upvalues);
    // `load` and `setfenv` count on finding the environment in the first upvalue.
    if (!outer || chunk.features.environment === "function")
      this.capture(resolution.environment, syntax.span.start);
    if (syntax.kind === "Function") for (const binding of syntax.parameters) this.declare(binding);
    if (syntax.kind === "Function" && syntax.isVararg && chunk.features.implicitArg)
      this.declareArg(syntax);
    if (syntax.kind === "Function" && syntax.varargTable)
      this.declare(syntax.varargTable).isReadOnly = true;
    this.block(syntax.body);
    jumps.finish();
    this.forgetFrom(this.current.base);
    this.functions.pop();
    if (outer) this.current = outer;
  }

  private declareArg(syntax: ast.FunctionExpression): void {
    const binding: ast.Binding = {
      kind: "Binding",
      name: "arg",
      attribute: undefined,
      type: undefined,
      // Variables are keyed by offset, and no other variable starts at `function`.
      span: syntax.span,
    };
    this.declare(binding);
    this.resolution.implicitArgs.set(syntax, { binding, isFilled: true });
  }

  private capture(variable: Variable, offset: number): void {
    variable.captured = true;
    for (let level = this.functions.length - 1; level >= variable.level; level--) {
      const state = this.functions[level];
      if (state.upvalues.includes(variable)) return;
      if (state.upvalues.push(variable) === MAX_UPVALUES + 1) {
        this.reportLimit("upvalues", MAX_UPVALUES, state, offset);
      }
    }
  }

  /** @param repeat the loop whose body this is, if its `until` still sees the block's variables */
  private block(statements: ast.Statement[], repeat?: ast.Repeat): void {
    const height = this.declared.length;
    const globalHeight = this.globals.height;
    const { jumps } = this.current;
    jumps.enterBlock(statements, repeat !== undefined);
    for (const statement of statements) {
      jumps.visit(statement);
      this.statement(statement);
    }
    if (repeat) this.expression(repeat.condition);
    jumps.leaveBlock();
    this.globals.forgetFrom(globalHeight);
    this.forgetFrom(height);
  }

  private statement(node: ast.Statement): void {
    switch (node.kind) {
      case "Local":
        return this.local(node);
      case "LocalFunction":
        this.declare(node.binding);
        return this.function(node.function);
      case "Global":
        return this.global(node);
      case "GlobalFunction":
        this.globals.declare(node.name.name, undefined);
        this.name(node.name);
        return this.function(node.function);
      case "AllGlobals":
        return this.globals.declare(ALL, node.attribute);
      case "FunctionDeclaration":
        this.target(node.target);
        return this.function(node.function);
      case "Assignment":
        for (const target of node.targets) this.target(target);
        return this.expressions(node.values);
      case "CompoundAssignment":
        this.target(node.target);
        return this.expression(node.value);
      case "CallStatement":
        return this.expression(node.call);
      case "Do":
        return this.block(node.body);
      case "If":
        for (const { condition, body } of node.clauses) {
          this.expression(condition);
          this.block(body);
        }
        return node.otherwise && this.block(node.otherwise);
      case "While":
        this.expression(node.condition);
        return this.loop(node, []);
      case "Repeat":
        return this.loop(node, []);
      case "NumericFor":
        this.expressions(node.step ? [node.from, node.to, node.step] : [node.from, node.to]);
        return this.loop(node, [node.binding]);
      case "GenericFor":
        this.expressions(node.values);
        return this.loop(node, node.bindings);
      case "Return":
        return this.expressions(node.values);
      case "Break":
      case "Continue":
      case "Goto":
      case "Label":
      case "TypeAlias":
      case "TypeFunction":
        return;
    }
  }

  private local({ bindings, values }: ast.Local): void {
    this.expressions(values);
    let variable: Variable | undefined;
    for (const binding of bindings) variable = this.declare(binding);
    if (variable && bindings.length === values.length && bindings.at(-1)?.attribute === "const") {
      const { resolution } = this;
      const named = (name: ast.Name) =>
        resolution.isGlobal(name) ? undefined : resolution.variableOf(name).constant;
      variable.constant = constantOf(values[values.length - 1], named, this.fold);
    }
  }

  private global({ variables, values }: ast.Global): void {
    // Lua looks for `_ENV` before it reads the values, which decides the order of the upvalues.
    if (values.length > 0)
      for (const { name } of variables) this.bind(name, this.environmentFor(name));
    this.expressions(values);
    for (const { name, attribute } of variables) this.globals.declare(name.name, attribute);
  }

  private loop(node: ast.Loop, bindings: ast.Binding[]): void {
    const height = this.declared.length;
    if (node.name) this.add(node.name.name, node.name);
    const [control] = bindings.map((binding) => this.declare(binding));
    if (bindings.length > 0) control.isReadOnly = this.chunk.features.constantLoopVariables;
    this.current.jumps.enterLoop(node);
    this.block(node.body, node.kind === "Repeat" ? node : undefined);
    this.current.jumps.leaveLoop();
    this.forgetFrom(height);
  }

  private target(node: ast.Target): void {
    this.expression(node);
    if (node.kind !== "Name") return;
    const isGlobal = this.resolution.isGlobal(node);
    const variable = this.resolution.variableOf(node);
    if (!isGlobal && variable.level < this.functions.length) variable.assignedByClosure = true;
    if (isGlobal ? this.globals.covering(node.name)?.isConst : variable.isReadOnly) {
      this.report(`attempt to assign to const variable '${node.name}'`, node.span.start);
    }
  }

  private name(node: ast.Name): void {
    const { globals } = this;
    const local = this.visible.get(node.name);
    if (local && !globals.named(node.name)) return this.bind(node, local);
    if (globals.height > 0 && !globals.covering(node.name))
      this.report(`variable '${node.name}' not declared`, node.span.start);
    this.bind(node, this.environmentFor(node));
  }

  private environmentFor(global: ast.Name): Variable {
    const { name } = this.resolution.environment;
    if (this.globals.named(name))
      this.report(`${name} is global when accessing variable '${global.name}'`, global.span.start);
    return this.visible.get(name)!;
  }

  private bind(node: ast.Name, variable: Variable): void {
    const { environment, variables } = this.resolution;
    if (variable !== environment) variables.set(node.span.start, variable);
    else if (node.name === environment.name) this.resolution.namesEnvironment = true;
    if (variable.declaration?.kind === "Identifier") {
      return this.report(`'${node.name}' names a loop, and is not a value`, node.span.start);
    }
    if (variable.declaration)
      this.functions[variable.level - 1].jumps.noteUse(variable.declaration, node);
    if (variable.level < this.functions.length && !variable.constant) {
      this.capture(variable, node.span.start);
    }
  }

  private expressions(nodes: ast.Expression[]): void {
    for (const node of nodes) this.expression(node);
  }

  private expression(node: ast.Expression): void {
    if (node.kind === "Name") return this.name(node);
    for (const link of leftSpine(node)) this.withoutLeftOperand(link);
  }

  private withoutLeftOperand(node: ast.Expression): void {
    switch (node.kind) {
      case "Name":
        return this.name(node);
      case "Vararg": {
        const { syntax } = this.current;
        const arg = this.resolution.implicitArgs.get(syntax);
        if (arg) arg.isFilled = false;
        if (syntax.kind === "Chunk" || syntax.isVararg) return;
        return this.report(
          `cannot use '...' outside a vararg function${near("...")}`,
          node.span.start,
        );
      }
      case "Function":
        return this.function(node);
      case "Table":
        for (const { key, value } of node.fields) {
          if (key) this.expression(key);
          this.expression(value);
        }
        return;
      case "Interpolation":
        return this.expressions(node.expressions);
      case "Binary":
        return this.expression(node.right);
      case "Unary":
        return this.expression(node.operand);
      case "Index":
        return this.expression(node.key);
      case "Call":
      case "MethodCall":
        return this.expressions(node.arguments);
      case "Parenthesized":
      case "Cast":
        return this.expression(node.expression);
      case "IfExpression":
        for (const { condition, value } of node.clauses) this.expressions([condition, value]);
        return this.expression(node.otherwise);
      case "Nil":
      case "Boolean":
      case "Number":
      case "String":
      case "Field":
      case "Instantiation":
        return;
    }
  }
}
