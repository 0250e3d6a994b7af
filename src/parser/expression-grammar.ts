import type { IOrAlt, IToken, OrMethodOpts, ParserMethod, TokenType } from "chevrotain";
import { retype } from "../lexer/lexer.js";
import * as Token from "../lexer/tokens.js";
import type * as ast from "./ast.js";
import { TypeGrammar } from "./type-grammar.js";

/** Binary operators, from the loosest to the tightest. */
const LEVELS = [
  [Token.Or],
  [Token.And],
  [Token.Less, Token.Greater, Token.LessEqual, Token.GreaterEqual, Token.NotEqual, Token.Equal],
  [Token.Pipe],
  [Token.Tilde],
  [Token.Ampersand],
  [Token.ShiftLeft, Token.ShiftRight],
  [Token.Concat],
  [Token.Plus, Token.Minus],
  [Token.Star, Token.Slash, Token.DoubleSlash, Token.Percent],
  [Token.Caret],
];
/** Only `^` binds tighter than a unary operator. */
const UNARY_PRECEDENCE = LEVELS.length - 1;
/** By the index of a token's type. */
const PRECEDENCE: (number | undefined)[] = [];
LEVELS.forEach((level, index) =>
  level.forEach((type) => (PRECEDENCE[type.tokenTypeIdx!] = index + 1)),
);

/** The tokens that can follow a name to make a longer expression of it. */
export const SUFFIX_STARTS: ReadonlySet<TokenType> = new Set([
  Token.Dot,
  Token.LeftBracket,
  Token.Colon,
  Token.LeftParen,
  Token.LeftBrace,
  Token.StringLiteral,
  Token.Instantiate,
]);

/** How far to look ahead for the `>>` of `f<<T>>`. */
const MAX_INSTANTIATION_TOKENS = 500;
const TYPE_TOKEN = /^(?:\w+|["'].*|[(){}[\],;:?|&.<>]|\.\.\.|->|<<|>>)$/s;

const NO_SUBJECT: ast.Expression = { kind: "Nil", span: { start: 0, end: 0, line: 0, column: 0 } };

export abstract class ExpressionGrammar extends TypeGrammar {
  protected abstract readonly block: ParserMethod<[], ast.Statement[]>;

  /** expression ::= operand ['::' type] {binaryOperator expression}, by precedence climbing */
  protected readonly expression: ParserMethod<[limit?: number], ast.Expression> = this.RULE(
    "expression",
    (limit = 0) => {
      this.descend();
      const start = this.offset;
      let result = this.OR(this.operands);
      if (this.seesType(Token.DoubleColon)) result = this.cast(start, result);
      if (this.RECORDING_PHASE || this.precedence() > limit) {
        result = this.operations(start, result, limit);
      }
      this.ascend();
      return result;
    },
  );

  /** operand ::= literal | '...' | function | table | interpolation | if | unary | suffixed */
  private readonly operands: IOrAlt<ast.Expression>[] = [
    { ALT: () => this.SUBRULE(this.suffixed) },
    {
      ALT: () => {
        const { image, startOffset } = this.CONSUME(Token.Numeral);
        return { kind: "Number", text: image, span: this.spanFrom(startOffset) };
      },
    },
    { ALT: () => this.stringLiteral() },
    { ALT: () => this.nilLiteral() },
    { ALT: () => this.booleanLiteral(Token.True) },
    { ALT: () => this.booleanLiteral(Token.False) },
    {
      ALT: () => ({
        kind: "Vararg",
        span: this.spanFrom(this.CONSUME(Token.Ellipsis).startOffset),
      }),
    },
    { ALT: () => this.SUBRULE(this.table) },
    { ALT: () => this.SUBRULE(this.interpolation) },
    { ALT: () => this.SUBRULE(this.ifExpression) },
    {
      ALT: () => {
        const attributes = this.optionalAttributes();
        return this.SUBRULE(this.functionBody, {
          ARGS: [this.CONSUME(Token.Function), attributes],
        });
      },
    },
    {
      ALT: () => {
        const { image, startOffset } = this.CONSUME(Token.UnaryOperator);
        const operand = this.SUBRULE(this.expression, { ARGS: [UNARY_PRECEDENCE] });
        const operator = image as ast.Unary["operator"];
        return { kind: "Unary", operator, operand, span: this.spanFrom(startOffset) };
      },
    },
  ];

  private precedence(): number {
    return PRECEDENCE[this.LA(1).tokenTypeIdx] ?? 0;
  }

  private operations(start: number, left: ast.Expression, limit: number): ast.Expression {
    this.MANY({
      GATE: () => this.precedence() > limit,
      DEF: () => {
        const precedence = this.precedence();
        const { image, startOffset: operatorStart } = this.CONSUME(Token.BinaryOperator);
        const operator = image as ast.BinaryOperator;
        const groupsRight = operator === ".." || operator === "^";
        const right = this.SUBRULE1(this.expression, { ARGS: [precedence - Number(groupsRight)] });
        left = { kind: "Binary", operator, operatorStart, left, right, span: this.spanFrom(start) };
      },
    });
    return left;
  }

  /** `x = y ::done::` ends in a label, but `x = y :: T ::done::` has a cast before it. */
  private cast(start: number, expression: ast.Expression): ast.Expression {
    const isLabelAt = (distance: number) =>
      this.peek(distance + 1) === Token.Name && this.peek(distance + 2) === Token.DoubleColon;
    if (!this.RECORDING_PHASE && (!isLabelAt(1) || isLabelAt(3))) retype(this.LA(1), Token.Cast);
    const type = this.OPTION1(() => {
      this.CONSUME(Token.Cast);
      return this.SUBRULE(this.type);
    });
    return type ? { kind: "Cast", expression, type, span: this.spanFrom(start) } : expression;
  }

  /** expressionList ::= expression {',' expression}; `index` is Chevrotain's occurrence number */
  protected expressionList(index = 8): ast.Expression[] {
    const list = [this.subrule(index, this.expression)];
    if (this.sees(Token.Comma)) {
      this.many(index, () => {
        this.consume(index, Token.Comma);
        list.push(this.subrule(index + 1, this.expression));
      });
    }
    return list;
  }

  /** suffixed ::= (Name | '(' expression ')') {suffix} */
  protected readonly suffixed: ParserMethod<[], ast.Expression> = this.RULE("suffixed", () => {
    this.subject = this.OR(this.prefixes);
    if (this.RECORDING_PHASE || this.seesSuffix()) this.MANY(this.suffix);
    const result = this.subject;
    this.subject = NO_SUBJECT;
    return result;
  });

  /** The expression that the next suffix applies to. A field, so that `suffixes` is built only once. */
  private subject = NO_SUBJECT;

  private readonly prefixes: IOrAlt<ast.Expression>[] = [
    { ALT: () => this.name() },
    {
      ALT: () => {
        const opener = this.CONSUME(Token.LeftParen);
        const expression = this.SUBRULE(this.expression);
        this.close(Token.RightParen, opener);
        return { kind: "Parenthesized", expression, span: this.spanFrom(opener.startOffset) };
      },
    },
  ];

  protected name(): ast.Name {
    const { image, startOffset } = this.CONSUME(Token.Name);
    return { kind: "Name", name: image, span: this.spanFrom(startOffset) };
  }

  private seesSuffix(): boolean {
    this.promoteInstantiation();
    return SUFFIX_STARTS.has(this.peek());
  }

  /** suffix ::= '.' Name | '[' expression ']' | [':' Name [instantiation]] arguments | instantiation */
  private readonly suffix = () => {
    if (this.RECORDING_PHASE) this.subject = NO_SUBJECT;
    this.subject = this.OR1(this.suffixes);
    this.promoteInstantiation();
  };

  private readonly suffixes: IOrAlt<ast.Expression>[] = [
    {
      ALT: () => {
        const object = this.subject;
        this.CONSUME(Token.Dot);
        const field = this.identifier(1);
        return { kind: "Field", object, field, span: this.spanFrom(object.span.start) };
      },
    },
    {
      ALT: () => {
        const object = this.subject;
        const key = this.bracketedKey();
        return { kind: "Index", object, key, span: this.spanFrom(object.span.start) };
      },
    },
    {
      ALT: () => {
        const callee = this.subject;
        const argumentsStart = this.offset;
        const list = this.SUBRULE(this.arguments);
        const span = this.spanFrom(callee.span.start);
        return { kind: "Call", callee, arguments: list, argumentsStart, span };
      },
    },
    {
      ALT: () => {
        const object = this.subject;
        this.CONSUME(Token.Colon);
        const method = this.identifier(2);
        this.promoteInstantiation();
        const typeArguments = this.sees(Token.Instantiate)
          ? this.OPTION(() => this.SUBRULE(this.instantiation))
          : undefined;
        const argumentsStart = this.offset;
        const list = this.SUBRULE1(this.arguments);
        const span = this.spanFrom(object.span.start);
        return {
          kind: "MethodCall",
          object,
          method,
          typeArguments,
          arguments: list,
          argumentsStart,
          span,
        };
      },
    },
    {
      ALT: () => {
        const expression = this.subject;
        const typeArguments = this.SUBRULE1(this.instantiation);
        const span = this.spanFrom(expression.span.start);
        return { kind: "Instantiation", expression, typeArguments, span };
      },
    },
  ];

  private bracketedKey(): ast.Expression {
    this.CONSUME(Token.LeftBracket);
    const key = this.SUBRULE7(this.expression);
    this.CONSUME(Token.RightBracket);
    return key;
  }

  /** instantiation ::= '<<' typeArguments '>' */
  private readonly instantiation = this.RULE("instantiation", () => {
    this.CONSUME(Token.Instantiate);
    const types = this.SUBRULE(this.typeArguments);
    this.closeAngle();
    return types;
  });

  /** In Luau, `<<` is a shift unless types follow, up to a `>>` that has no operand after it. */
  private promoteInstantiation(): void {
    if (!this.syntax.typeInstantiation || this.peek() !== Token.ShiftLeft) return;
    let open = 2;
    let distance = 2;
    for (; open > 0; distance++) {
      const { image } = this.LA(distance);
      if (!TYPE_TOKEN.test(image) || distance > MAX_INSTANTIATION_TOKENS) return;
      if (image[0] === "<") open += image.length;
      if (image[0] === ">") open -= image.length;
    }
    const next = this.peek(distance);
    const isOperand = next === Token.Name || next === Token.Numeral;
    const isSameLine =
      this.lines.lineAt(this.LA(distance).startOffset) === this.lines.lineAt(this.offset);
    if (!isOperand || !isSameLine) retype(this.LA(1), Token.Instantiate);
  }

  /** arguments ::= '(' [expressionList] ')' | table | String */
  private readonly arguments: ParserMethod<[], ast.Expression[]> = this.RULE("arguments", () =>
    this.OR(this.argumentForms),
  );

  private readonly argumentForms: OrMethodOpts<ast.Expression[]> = {
    ERR_MSG: "function arguments expected",
    DEF: [
      {
        ALT: () => {
          if (!this.syntax.callsAcrossLines && !this.onSameLine()) {
            this.fail(
              "ambiguous syntax: a call or a new statement (use ';' to separate statements)",
            );
          }
          const opener = this.CONSUME(Token.LeftParen);
          const isEmpty = this.peek() === Token.RightParen;
          const list = isEmpty ? [] : this.expressionList();
          this.close(Token.RightParen, opener);
          return list;
        },
      },
      { ALT: () => [this.SUBRULE(this.table)] },
      { ALT: () => [this.stringLiteral()] },
    ],
  };

  /** table ::= '{' [field {(',' | ';') field} [',' | ';']] '}' */
  private readonly table: ParserMethod<[], ast.TableConstructor> = this.RULE(
    "table",
    (): ast.TableConstructor => {
      const fields: ast.TableConstructor["fields"] = [];
      const opener = this.CONSUME(Token.LeftBrace);
      if (this.peek() !== Token.RightBrace) {
        fields.push(this.SUBRULE(this.field));
        this.MANY(() => {
          this.CONSUME(Token.FieldSeparator);
          if (this.peek() !== Token.RightBrace) fields.push(this.SUBRULE1(this.field));
        });
      }
      this.close(Token.RightBrace, opener);
      return { kind: "Table", fields, span: this.spanFrom(opener.startOffset) };
    },
  );

  /** field ::= [(Name | '[' expression ']') '='] expression */
  private readonly field = this.RULE("field", (): ast.TableConstructor["fields"][number] => {
    const isNamed = this.peek() === Token.Name && this.peek(2) === Token.Assign;
    const key = isNamed || this.sees(Token.LeftBracket) ? this.OPTION(this.fieldKey) : undefined;
    return { key, value: this.SUBRULE(this.expression) };
  });

  private readonly fieldKey = () => {
    const key = this.OR(this.fieldKeys);
    this.CONSUME(Token.Assign);
    return key;
  };

  private readonly fieldKeys: IOrAlt<ast.Expression>[] = [
    { ALT: () => this.bracketedKey() },
    {
      ALT: () => {
        const { image, startOffset } = this.CONSUME(Token.Name);
        return { kind: "String", value: image, span: this.spanFrom(startOffset) };
      },
    },
  ];

  /** interpolation ::= Whole | Head expression {Middle expression} Tail */
  private readonly interpolation = this.RULE("interpolation", (): ast.Interpolation => {
    const start = this.offset;
    const strings: string[] = [];
    const expressions: ast.Expression[] = [];
    const piece = (type: TokenType) => strings.push(this.CONSUME(type).payload as string);
    this.OR<unknown>([
      { ALT: () => piece(Token.TemplateWhole) },
      {
        ALT: () => {
          piece(Token.TemplateHead);
          expressions.push(this.SUBRULE(this.expression));
          this.MANY(() => {
            piece(Token.TemplateMiddle);
            expressions.push(this.SUBRULE1(this.expression));
          });
          piece(Token.TemplateTail);
        },
      },
    ]);
    return { kind: "Interpolation", strings, expressions, span: this.spanFrom(start) };
  });

  /** ifExpression ::= 'if' expression 'then' expression {'elseif' expression 'then' expression} 'else' expression */
  private readonly ifExpression = this.RULE("ifExpression", (): ast.IfExpression => {
    if (!this.syntax.ifExpressions) this.fail("unexpected symbol");
    const clauses: ast.IfExpression["clauses"] = [];
    const clause = (index: number) => {
      const condition = this.subrule(index, this.expression);
      this.consume(index, Token.Then);
      clauses.push({ condition, value: this.subrule(index + 1, this.expression) });
    };
    const { startOffset } = this.CONSUME(Token.If);
    clause(1);
    this.MANY(() => {
      this.CONSUME(Token.ElseIf);
      clause(3);
    });
    this.CONSUME(Token.Else);
    const otherwise = this.SUBRULE(this.expression);
    return { kind: "IfExpression", clauses, otherwise, span: this.spanFrom(startOffset) };
  });

  protected optionalAttributes(): ast.Attribute[] {
    const attributes: ast.Attribute[] = [];
    if (this.sees(Token.At)) this.MANY7(() => this.SUBRULE(this.attribute, { ARGS: [attributes] }));
    return attributes;
  }

  /** attribute ::= '@' Name | '@' '[' Name [arguments] {',' Name [arguments]} ']' */
  private readonly attribute = this.RULE("attribute", (found: ast.Attribute[] = []) => {
    if (!this.syntax.functionAttributes) this.fail("unexpected symbol");
    this.CONSUME(Token.At);
    const add = ({ name, span }: ast.Identifier, list: ast.Expression[] = []) =>
      found.push({ kind: "Attribute", name, arguments: list, span: this.spanFrom(span.start) });
    this.OR<unknown>({
      ERR_MSG: "attribute name expected",
      DEF: [
        { ALT: () => add(this.identifier()) },
        {
          ALT: () => {
            const opener = this.CONSUME(Token.LeftBracket);
            this.AT_LEAST_ONE_SEP({
              SEP: Token.Comma,
              DEF: () =>
                add(
                  this.identifier(1),
                  this.OPTION(() => this.SUBRULE(this.arguments)),
                ),
            });
            this.close(Token.RightBracket, opener);
          },
        },
      ],
    });
  });

  /** functionBody ::= [generics] '(' [{binding ','} (binding | '...' [Name] annotation)] ')' annotation block 'end' */
  protected readonly functionBody = this.RULE(
    "functionBody",
    (
      keyword: IToken,
      attributes: ast.Attribute[],
      parameters: ast.Binding[] = [],
    ): ast.FunctionExpression => {
      const start = this.RECORDING_PHASE ? 0 : keyword.startOffset;
      const generics = this.seesType(Token.Less)
        ? this.OPTION(() => this.SUBRULE(this.generics))
        : undefined;
      let isVararg = false;
      let varargTable: ast.Binding | undefined;
      let varargType: ast.Type | undefined;
      const parameter = {
        ERR_MSG: "<name> or '...' expected",
        DEF: [
          { ALT: () => void parameters.push(this.SUBRULE(this.binding)) },
          {
            ALT: () => {
              this.CONSUME(Token.Ellipsis);
              isVararg = true;
              if (this.RECORDING_PHASE || this.syntax.namedVarargs)
                varargTable = this.OPTION3(() => this.SUBRULE1(this.binding));
              varargType = this.annotation(1, this.typeOrPack);
              if (!this.sees(Token.RightParen)) this.fail("')' expected");
            },
          },
        ],
      };
      this.CONSUME(Token.LeftParen);
      if (this.peek() !== Token.RightParen) {
        this.AT_LEAST_ONE_SEP({
          SEP: Token.Comma,
          DEF: () => this.OR(parameter),
          ERR_MSG: parameter.ERR_MSG,
        });
      }
      this.CONSUME(Token.RightParen);
      const returnType = this.annotation(2, this.typeOrPack);
      const body = this.SUBRULE(this.block);
      this.close(Token.End, keyword);
      const node: ast.FunctionExpression = {
        kind: "Function",
        attributes,
        generics: generics ?? [],
        parameters,
        isVararg,
        varargType,
        returnType,
        body,
        span: this.spanFrom(start),
      };
      return varargTable ? { ...node, varargTable } : node;
    },
  );

  /** binding ::= Name ['<' Name '>'] annotation, with the attribute only after `local` */
  protected readonly binding = this.RULE("binding", (mayHaveAttribute?: boolean): ast.Binding => {
    const { image: name, startOffset } = this.CONSUME(Token.Name);
    const attribute =
      this.RECORDING_PHASE ||
      (mayHaveAttribute && this.sees(Token.Less) && this.syntax.variableAttributes)
        ? this.OPTION(() => this.variableAttribute())
        : undefined;
    const type = this.annotation(1);
    return { kind: "Binding", name, attribute, type, span: this.spanFrom(startOffset) };
  });

  protected variableAttribute(): ast.Binding["attribute"] {
    this.CONSUME(Token.Less);
    const { image, startOffset } = this.CONSUME1(Token.Name);
    if (this.syntax.types) this.closeAngle();
    else this.CONSUME(Token.Greater);
    if (image === "const" || image === "close") return image;
    this.failAt(startOffset, `unknown attribute '${image}'`);
    return undefined;
  }
}
