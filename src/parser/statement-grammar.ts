import { EOF, tokenMatcher, type IOrAlt, type IToken, type ParserMethod } from "chevrotain";
import { retype } from "../lexer/lexer.js";
import type { Lines } from "../lexer/lines.js";
import type { Syntax } from "../lexer/syntax.js";
import * as Token from "../lexer/tokens.js";
import type * as ast from "./ast.js";
import { ExpressionGrammar, SUFFIX_STARTS } from "./expression-grammar.js";
import type { Progress } from "./token-stream.js";

const BLOCK_ENDS = new Set([EOF, Token.End, Token.Else, Token.ElseIf, Token.Until]);
const LOOP_STARTS = new Set([Token.For, Token.While, Token.Repeat]);
const GLOBAL_STARTS = new Set([Token.Name, Token.Function, Token.Less, Token.Star]);
/** The most targets in one assignment. */
const MAX_TARGETS = 200;

/** The whole grammar. It is LL(1) once `promoteKeyword` has settled the contextual keywords. */
export class StatementGrammar extends ExpressionGrammar {
  constructor(validate: boolean) {
    super(validate);
    this.performSelfAnalysis();
  }

  parse(lines: Lines, syntax: Syntax, meter?: Progress): ast.Chunk {
    const body = this.read(lines, syntax, () => this.chunk(), meter);
    return { kind: "Chunk", body, span: { start: 0, end: lines.text.length, line: 1, column: 1 } };
  }

  /** chunk ::= block <eof> */
  private readonly chunk = this.RULE("chunk", () => {
    const body = this.SUBRULE(this.block);
    if (!this.sees(EOF)) this.fail("<eof> expected");
    return body;
  });

  /** block ::= {statement} [return] */
  protected readonly block: ParserMethod<[], ast.Statement[]> = this.RULE("block", () => {
    this.descend();
    if (this.peek() === Token.Semicolon && !this.syntax.leadingSemicolons)
      this.fail("unexpected symbol");
    const statements: ast.Statement[] = [];
    let isOpen = true;
    this.MANY({
      GATE: () => isOpen,
      DEF: () => {
        const statement = this.SUBRULE(this.statement);
        if (statement) statements.push(statement);
        const mayEnd = this.syntax.breakEndsBlock && statements.at(-1)?.kind === "Break";
        if (mayEnd) isOpen = statement !== undefined && this.peek() === Token.Semicolon;
      },
    });
    if (isOpen && this.sees(Token.Return))
      this.OPTION(() => statements.push(this.SUBRULE(this.return)));
    else if (isOpen && !BLOCK_ENDS.has(this.peek())) this.fail("unexpected symbol");
    this.ascend();
    return statements;
  });

  /** return ::= 'return' [expressionList] [';'] */
  private readonly return = this.RULE("return", (): ast.Return => {
    const { startOffset } = this.CONSUME(Token.Return);
    const isBare = BLOCK_ENDS.has(this.peek()) || this.peek() === Token.Semicolon;
    const values = isBare && !this.RECORDING_PHASE ? [] : this.expressionList();
    const span = this.spanFrom(startOffset);
    if (this.sees(Token.Semicolon)) this.OPTION(() => this.CONSUME(Token.Semicolon));
    return { kind: "Return", values, span };
  });

  /** statement ::= any of the forms below; `;` gives none */
  private readonly statement = this.RULE("statement", () => {
    if (this.peek() === Token.Name) this.promoteKeyword();
    return this.OR(this.statements);
  });

  private readonly statements: IOrAlt<ast.Statement | undefined>[] = [
    { ALT: () => this.SUBRULE(this.callOrAssignment) },
    { ALT: () => this.SUBRULE(this.declaration) },
    { ALT: () => this.SUBRULE(this.if) },
    { ALT: () => this.SUBRULE(this.loop) },
    { ALT: () => this.SUBRULE(this.loopJump) },
    { ALT: () => this.SUBRULE(this.typeDeclaration) },
    { ALT: () => this.SUBRULE(this.global) },
    {
      ALT: () => {
        const opener = this.CONSUME(Token.Do);
        return {
          kind: "Do",
          body: this.blockToEnd(opener),
          span: this.spanFrom(opener.startOffset),
        };
      },
    },
    {
      ALT: () => {
        const { startOffset } = this.CONSUME(Token.Goto);
        return { kind: "Goto", label: this.identifier(), span: this.spanFrom(startOffset) };
      },
    },
    {
      ALT: () => {
        const { startOffset } = this.CONSUME(Token.DoubleColon);
        const { name } = this.identifier(1);
        this.CONSUME1(Token.DoubleColon);
        return { kind: "Label", name, span: this.spanFrom(startOffset) };
      },
    },
    {
      ALT: () => {
        // In Luau a semicolon may end a statement, but is not one.
        const isAlone = this.LA(0).tokenType === Token.Semicolon || this.LA(0).tokenType === EOF;
        if (isAlone && !this.syntax.emptyStatements) this.fail("unexpected symbol");
        this.CONSUME(Token.Semicolon);
        return undefined;
      },
    },
  ];

  /** Makes a keyword of the name that starts a statement, wherever Lua 5.4 could not read it as a name. */
  private promoteKeyword(): void {
    const token = this.LA(1);
    const { image } = token;
    const { loopNames, constStatement, globalDeclarations, types } = this.syntax;
    const next = this.peek(2);
    const declares = next === Token.Name || next === Token.Function;
    if (image === "continue" && loopNames && !this.continuesStatement(2))
      retype(token, Token.Continue);
    else if (image === "goto" && next === Token.Name && this.syntax.gotoStatements)
      retype(token, Token.Goto);
    else if (image === "const" && constStatement && declares) retype(token, Token.Const);
    else if (image === "global" && globalDeclarations && GLOBAL_STARTS.has(next))
      retype(token, Token.Global);
    else if (image === "type" && types && declares) retype(token, Token.Type);
    else if (image === "export" && types && this.LA(2).image === "type") {
      retype(token, Token.Export);
      retype(this.LA(2), Token.Type);
    }
  }

  /** Whether the token at `distance` makes the name before it the start of a call or assignment. */
  private continuesStatement(distance: number): boolean {
    const type = this.peek(distance);
    if (type === Token.Assign || type === Token.Comma || SUFFIX_STARTS.has(type)) return true;
    return tokenMatcher(this.LA(distance), Token.CompoundAssign);
  }

  private blockToEnd(opener: IToken, index = 0): ast.Statement[] {
    const body = this.subrule(index, this.block);
    this.close(Token.End, opener, index);
    return body;
  }

  /** callOrAssignment ::= suffixed [{',' suffixed} '=' expressionList | compoundOperator expression] */
  private readonly callOrAssignment = this.RULE("callOrAssignment", (): ast.Statement => {
    const start = this.offset;
    const first = this.SUBRULE(this.suffixed);
    const isCompound =
      this.syntax.compoundAssignment && tokenMatcher(this.LA(1), Token.CompoundAssign);
    const assigns = isCompound || this.sees(Token.Assign) || this.sees(Token.Comma);
    const { presumesAssignment } = this.syntax;
    if ((first.kind === "Call" || first.kind === "MethodCall") && (!assigns || presumesAssignment))
      return { kind: "CallStatement", call: first, span: this.spanFrom(start) };
    if (!assigns)
      this.fail(
        presumesAssignment && first.kind !== "Parenthesized" ? "'=' expected" : "syntax error",
      );
    const target = this.asTarget(first);
    return this.OR<ast.Statement>([
      {
        ALT: () => {
          const targets = [target];
          if (this.sees(Token.Comma)) {
            this.MANY(() => {
              this.CONSUME(Token.Comma);
              if (targets.length >= MAX_TARGETS)
                this.fail(`too many assignment targets (limit is ${MAX_TARGETS})`);
              targets.push(this.asTarget(this.SUBRULE1(this.suffixed)));
            });
          }
          this.CONSUME(Token.Assign);
          return {
            kind: "Assignment",
            targets,
            values: this.expressionList(),
            span: this.spanFrom(start),
          };
        },
      },
      {
        ALT: () => {
          const { image, startOffset: operatorStart } = this.CONSUME(Token.CompoundAssign);
          const operator = image.slice(0, -1) as ast.BinaryOperator;
          const value = this.SUBRULE(this.expression);
          const span = this.spanFrom(start);
          return { kind: "CompoundAssignment", target, operator, operatorStart, value, span };
        },
      },
    ]);
  });

  private asTarget(expression: ast.Expression): ast.Target {
    const { kind } = expression;
    if (kind !== "Name" && kind !== "Field" && kind !== "Index") this.fail("syntax error");
    return expression as ast.Target;
  }

  /** declaration ::= {attribute} (functionDeclaration | ('local' | 'const') (localFunction | local)) */
  private readonly declaration = this.RULE("declaration", (): ast.Statement => {
    const start = this.offset;
    const attributes = this.optionalAttributes();
    if (attributes.length > 0 && this.peek() === Token.Name) this.promoteKeyword();
    const local = (keyword: IToken, index: number): ast.Statement => {
      const isConst = keyword.tokenType === Token.Const;
      return this.or<ast.Statement>(index, {
        ERR_MSG: "<name> expected",
        DEF: [
          {
            ALT: () =>
              this.subrule(index, this.localFunction, { ARGS: [start, attributes, isConst] }),
          },
          {
            ALT: () => {
              if (attributes.length > 0) this.fail("'function' expected");
              return this.subrule(index, this.local, { ARGS: [start, isConst] });
            },
          },
        ],
      });
    };
    return this.OR<ast.Statement>({
      ERR_MSG: "'function' expected",
      DEF: [
        { ALT: () => local(this.CONSUME(Token.Local), 1) },
        { ALT: () => local(this.CONSUME(Token.Const), 2) },
        { ALT: () => this.SUBRULE(this.functionDeclaration, { ARGS: [start, attributes] }) },
      ],
    });
  });

  /** local ::= ['<' Name '>'] binding {',' binding} ['=' (expressionList | loop)] */
  private readonly local = this.RULE("local", (start: number, isConst: boolean): ast.Statement => {
    const shared = this.sees(Token.Less) ? this.OPTION2(() => this.sharedAttribute()) : undefined;
    const bindings = this.bindingList(true);
    if (shared && !this.RECORDING_PHASE)
      for (const binding of bindings) binding.attribute ??= shared;
    const closed = bindings.filter(({ attribute }) => attribute === "close");
    if (closed.length > 1)
      this.failAt(closed[1].span.start, "multiple to-be-closed variables in local list");
    if (isConst) {
      for (const binding of bindings) binding.attribute ??= "const";
      if (!this.sees(Token.Assign)) this.fail("'=' expected");
    }
    let values: ast.Expression[] = [];
    let loop: ast.Loop | undefined;
    this.OPTION(() => {
      this.CONSUME(Token.Assign);
      const [{ attribute, type }] = bindings;
      const namesLoop =
        LOOP_STARTS.has(this.peek()) &&
        this.syntax.loopNames &&
        bindings.length === 1 &&
        !attribute &&
        !type;
      if (namesLoop || this.RECORDING_PHASE) loop = this.OPTION1(() => this.SUBRULE(this.loop));
      if (!namesLoop) values = this.expressionList();
    });
    const span = this.spanFrom(start);
    if (loop === undefined || this.RECORDING_PHASE)
      return { kind: "Local", bindings, values, span };
    loop.name = { kind: "Identifier", name: bindings[0].name, span: bindings[0].span };
    loop.span = span;
    return loop;
  });

  private sharedAttribute(): ast.Binding["attribute"] {
    if (!this.syntax.prefixedAttributes) this.fail("<name> expected");
    return this.variableAttribute();
  }

  /** global ::= 'global' ('function' Name functionBody | globalNames) */
  private readonly global = this.RULE("global", (): ast.Statement => {
    const { startOffset: start } = this.CONSUME(Token.Global);
    return this.OR<ast.Statement>([
      {
        ALT: () => {
          const keyword = this.CONSUME(Token.Function);
          const name = this.name();
          const body = this.SUBRULE(this.functionBody, { ARGS: [keyword, []] });
          return { kind: "GlobalFunction", name, function: body, span: this.spanFrom(start) };
        },
      },
      { ALT: () => this.SUBRULE(this.globalNames, { ARGS: [start] }) },
    ]);
  });

  /** globalNames ::= ['<' Name '>'] ('*' | binding {',' binding} ['=' expressionList]) */
  private readonly globalNames = this.RULE("globalNames", (start: number): ast.Statement => {
    const checked = (attribute: ast.Binding["attribute"], offset: number) => {
      if (attribute !== "close") return attribute;
      this.failAt(offset, "global variables cannot be to-be-closed");
      return undefined;
    };
    const shared = checked(
      this.OPTION(() => this.variableAttribute()),
      start,
    );
    return this.OR<ast.Statement>({
      ERR_MSG: "<name> expected",
      DEF: [
        {
          ALT: () => {
            this.CONSUME(Token.Star);
            return { kind: "AllGlobals", attribute: shared, span: this.spanFrom(start) };
          },
        },
        {
          ALT: () => {
            const bindings = this.bindingList(true);
            const variables = (this.RECORDING_PHASE ? [] : bindings).map(
              ({ name, attribute, span }): ast.Global["variables"][number] => ({
                name: { kind: "Name", name, span: { ...span, end: span.start + name.length } },
                attribute: checked(attribute, span.start) ?? shared,
              }),
            );
            const values = this.OPTION1(() => {
              this.CONSUME(Token.Assign);
              return this.expressionList();
            });
            return { kind: "Global", variables, values: values ?? [], span: this.spanFrom(start) };
          },
        },
      ],
    });
  });

  private bindingList(mayHaveAttributes: boolean): ast.Binding[] {
    const options = { ARGS: [mayHaveAttributes] as [boolean] };
    const bindings = [this.SUBRULE(this.binding, options)];
    if (this.sees(Token.Comma)) {
      this.MANY(() => {
        this.CONSUME(Token.Comma);
        bindings.push(this.SUBRULE1(this.binding, options));
      });
    }
    return bindings;
  }

  /** localFunction ::= 'function' Name functionBody */
  private readonly localFunction = this.RULE(
    "localFunction",
    (start: number, attributes: ast.Attribute[], isConst: boolean): ast.LocalFunction => {
      const keyword = this.CONSUME(Token.Function);
      const { name, span } = this.identifier();
      const attribute = isConst ? "const" : undefined;
      const binding: ast.Binding = { kind: "Binding", name, attribute, type: undefined, span };
      const body = this.SUBRULE(this.functionBody, { ARGS: [keyword, attributes] });
      return { kind: "LocalFunction", binding, function: body, span: this.spanFrom(start) };
    },
  );

  /** functionDeclaration ::= 'function' Name {'.' Name} [':' Name] functionBody */
  private readonly functionDeclaration = this.RULE(
    "functionDeclaration",
    (start: number, attributes: ast.Attribute[]): ast.FunctionDeclaration => {
      const keyword = this.CONSUME(Token.Function);
      let target: ast.Name | ast.Field = this.name();
      const parameters: ast.Binding[] = [];
      const extend = (field: ast.Identifier) => {
        target = { kind: "Field", object: target, field, span: this.spanFrom(target.span.start) };
      };
      this.MANY(() => {
        this.CONSUME(Token.Dot);
        extend(this.identifier(1));
      });
      this.OPTION(() => {
        const span = this.spanFrom(this.CONSUME(Token.Colon).startOffset);
        parameters.push({
          kind: "Binding",
          name: "self",
          attribute: undefined,
          type: undefined,
          span,
        });
        extend(this.identifier(2));
      });
      const isMethod = parameters.length > 0;
      const body = this.SUBRULE(this.functionBody, { ARGS: [keyword, attributes, parameters] });
      return {
        kind: "FunctionDeclaration",
        target,
        isMethod,
        function: body,
        span: this.spanFrom(start),
      };
    },
  );

  /** if ::= 'if' expression 'then' block {'elseif' expression 'then' block} ['else' block] 'end' */
  private readonly if = this.RULE("if", (): ast.If => {
    const clauses: ast.If["clauses"] = [];
    const clause = (index: number) => {
      const condition = this.subrule(index, this.expression);
      this.consume(index, Token.Then);
      clauses.push({ condition, body: this.subrule(index, this.block) });
    };
    const opener = this.CONSUME(Token.If);
    clause(1);
    this.MANY(() => {
      this.CONSUME(Token.ElseIf);
      clause(2);
    });
    const otherwise = this.OPTION(() => {
      this.CONSUME(Token.Else);
      return this.SUBRULE(this.block);
    });
    this.close(Token.End, opener);
    return { kind: "If", clauses, otherwise, span: this.spanFrom(opener.startOffset) };
  });

  /** loop ::= for | 'while' expression 'do' block 'end' | 'repeat' block 'until' expression */
  private readonly loop: ParserMethod<[], ast.Loop> = this.RULE("loop", () =>
    this.OR<ast.Loop>([
      { ALT: () => this.SUBRULE(this.for) },
      {
        ALT: () => {
          const opener = this.CONSUME(Token.While);
          const condition = this.SUBRULE(this.expression);
          const body = this.loopBody(opener, 1);
          return {
            kind: "While",
            name: undefined,
            condition,
            body,
            span: this.spanFrom(opener.startOffset),
          };
        },
      },
      {
        ALT: () => {
          const opener = this.CONSUME(Token.Repeat);
          const body = this.SUBRULE(this.block);
          this.close(Token.Until, opener);
          const condition = this.SUBRULE1(this.expression);
          return {
            kind: "Repeat",
            name: undefined,
            body,
            condition,
            span: this.spanFrom(opener.startOffset),
          };
        },
      },
    ]),
  );

  private loopBody(opener: IToken, index: number): ast.Statement[] {
    this.consume(index, Token.Do);
    return this.blockToEnd(opener, index);
  }

  /** for ::= 'for' (binding '=' expression ',' expression [',' expression] | bindings 'in' expressionList) 'do' block 'end' */
  private readonly for = this.RULE("for", (): ast.Loop => {
    const opener = this.CONSUME(Token.For);
    const bindings = this.bindingList(false);
    if (bindings.length > 1 && !this.sees(Token.In)) this.fail("'in' expected");
    return this.OR<ast.Loop>({
      ERR_MSG: "'=' or 'in' expected",
      DEF: [
        {
          ALT: () => {
            this.CONSUME(Token.Assign);
            const from = this.SUBRULE(this.expression);
            this.CONSUME1(Token.Comma);
            const to = this.SUBRULE1(this.expression);
            const step = this.OPTION(() => {
              this.CONSUME2(Token.Comma);
              return this.SUBRULE2(this.expression);
            });
            const body = this.loopBody(opener, 1);
            const span = this.spanFrom(opener.startOffset);
            return {
              kind: "NumericFor",
              name: undefined,
              binding: bindings[0],
              from,
              to,
              step,
              body,
              span,
            };
          },
        },
        {
          ALT: () => {
            this.CONSUME(Token.In);
            const values = this.expressionList();
            const body = this.loopBody(opener, 2);
            const span = this.spanFrom(opener.startOffset);
            return { kind: "GenericFor", name: undefined, bindings, values, body, span };
          },
        },
      ],
    });
  });

  /** loopJump ::= ('break' | 'continue') [Name], the name on the same line and starting no statement */
  private readonly loopJump = this.RULE("loopJump", (): ast.LoopJump => {
    const keyword = this.OR([
      { ALT: () => this.CONSUME(Token.Break) },
      { ALT: () => this.CONSUME(Token.Continue) },
    ]);
    const loop = this.OPTION({
      GATE: () => this.syntax.loopNames && this.onSameLine() && !this.continuesStatement(2),
      DEF: () => this.identifier(),
    });
    const kind = keyword.tokenType === Token.Break ? "Break" : "Continue";
    return { kind, loop, span: this.spanFrom(keyword.startOffset) };
  });

  /** typeDeclaration ::= ['export'] 'type' (Name [generics] '=' type | 'function' Name functionBody) */
  private readonly typeDeclaration = this.RULE("typeDeclaration", (): ast.Statement => {
    const start = this.offset;
    const exported = this.OPTION(() => this.CONSUME(Token.Export)) !== undefined;
    this.CONSUME(Token.Type);
    return this.OR<ast.Statement>({
      ERR_MSG: "<name> expected",
      DEF: [
        {
          ALT: () => {
            const name = this.identifier();
            const generics = this.OPTION1(() => this.SUBRULE(this.generics)) ?? [];
            this.CONSUME(Token.Assign);
            const type = this.SUBRULE(this.type);
            return {
              kind: "TypeAlias",
              name,
              exported,
              generics,
              type,
              span: this.spanFrom(start),
            };
          },
        },
        {
          ALT: () => {
            const keyword = this.CONSUME(Token.Function);
            const name = this.identifier(1);
            const body = this.SUBRULE(this.functionBody, { ARGS: [keyword, []] });
            return {
              kind: "TypeFunction",
              name,
              exported,
              function: body,
              span: this.spanFrom(start),
            };
          },
        },
      ],
    });
  });
}
