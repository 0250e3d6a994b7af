import type { ParserMethod } from "chevrotain";
import { retype } from "../lexer/lexer.js";
import * as Token from "../lexer/tokens.js";
import type * as ast from "./ast.js";
import { TokenStream } from "./token-stream.js";

export abstract class TypeGrammar extends TokenStream {
  protected abstract readonly expression: ParserMethod<[limit?: number], ast.Expression>;

  /** annotation ::= [':' type] */
  protected annotation(index: number, rule = this.type): ast.Type | undefined {
    if (!this.seesType(Token.Colon)) return undefined;
    return this.option(index, () => {
      this.consume(index, Token.Colon);
      return this.subrule(index, rule);
    });
  }

  /** type ::= typeOrPack, where that is not a pack */
  protected readonly type: ParserMethod<[], ast.Type> = this.RULE("type", () => {
    const type = this.SUBRULE(this.typeOrPack);
    if (isPack(type)) this.failAt(type.span.start, "type expected, got a type pack");
    return type;
  });

  /** typeOrPack ::= ['|' | '&'] optionalType {('|' | '&') optionalType} */
  protected readonly typeOrPack: ParserMethod<[], ast.Type> = this.RULE(
    "typeOrPack",
    (): ast.Type => {
      this.descend();
      const start = this.offset;
      let operator = this.OPTION(() => this.CONSUME(Token.TypeOperator).image);
      const types = [this.SUBRULE(this.optionalType)];
      this.MANY(() => {
        if (operator !== undefined && operator !== this.LA(1).image) {
          this.fail("mixing union and intersection types needs parentheses");
        }
        operator = this.CONSUME1(Token.TypeOperator).image;
        types.push(this.SUBRULE1(this.optionalType));
      });
      this.ascend();
      if (types.length === 1) return types[0];
      const kind = operator === "|" ? "UnionType" : "IntersectionType";
      return { kind, types, span: this.spanFrom(start) };
    },
  );

  /** optionalType ::= simpleType {'?'} */
  private readonly optionalType: ParserMethod<[], ast.Type> = this.RULE("optionalType", () => {
    const start = this.offset;
    let type = this.SUBRULE(this.simpleType);
    this.MANY(() => {
      this.CONSUME(Token.Question);
      if (type.kind !== "OptionalType")
        type = { kind: "OptionalType", type, span: this.spanFrom(start) };
    });
    return type;
  });

  /**
   * simpleType ::= singleton | 'typeof' '(' expression ')' | namedType | tableType
   *              | functionTypeOrPack | '...' type
   */
  private readonly simpleType: ParserMethod<[], ast.Type> = this.RULE("simpleType", () => {
    const start = this.offset;
    if (this.LA(1).image === "typeof" && this.peek(2) === Token.LeftParen) {
      retype(this.LA(1), Token.Typeof);
    }
    return this.OR<ast.Type>({
      ERR_MSG: "type expected",
      DEF: [
        { ALT: () => this.SUBRULE(this.namedType) },
        { ALT: () => this.SUBRULE(this.tableType) },
        { ALT: () => this.SUBRULE(this.functionTypeOrPack) },
        {
          ALT: () => {
            const value = this.OR1<ast.SingletonType["value"]>([
              { ALT: () => this.nilLiteral() },
              { ALT: () => this.booleanLiteral(Token.True) },
              { ALT: () => this.booleanLiteral(Token.False) },
              { ALT: () => this.stringLiteral() },
            ]);
            return { kind: "SingletonType", value, span: this.spanFrom(start) };
          },
        },
        {
          ALT: () => {
            this.CONSUME(Token.Typeof);
            const opener = this.CONSUME(Token.LeftParen);
            const expression = this.SUBRULE(this.expression);
            this.close(Token.RightParen, opener);
            return { kind: "TypeofType", expression, span: this.spanFrom(start) };
          },
        },
        {
          ALT: () => {
            this.CONSUME(Token.Ellipsis);
            const type = this.SUBRULE(this.type);
            return { kind: "VariadicType", type, span: this.spanFrom(start) };
          },
        },
      ],
    });
  });

  /** namedType ::= Name '...' | Name ['.' Name] ['<' typeArguments] */
  private readonly namedType: ParserMethod<[], ast.Type> = this.RULE("namedType", (): ast.Type => {
    const start = this.offset;
    const first = this.CONSUME(Token.Name).image;
    const isPack = this.OPTION(() => this.CONSUME(Token.Ellipsis));
    if (isPack && !this.RECORDING_PHASE) {
      return { kind: "GenericPack", name: first, span: this.spanFrom(start) };
    }
    const second = this.OPTION1(() => {
      this.CONSUME(Token.Dot);
      return this.CONSUME1(Token.Name).image;
    });
    // In `Box<<T>(T) -> T>` the second `<` opens the generics of a function type.
    if (this.peek() === Token.ShiftLeft) this.splitToken(Token.Less, Token.Less);
    const typeArguments = this.OPTION2(() => {
      this.CONSUME(Token.Less);
      return this.SUBRULE(this.typeArguments);
    });
    return {
      kind: "TypeReference",
      module: second === undefined ? undefined : first,
      name: second ?? first,
      arguments: typeArguments ?? [],
      span: this.spanFrom(start),
    };
  });

  /** typeArguments ::= [typeOrPack {',' typeOrPack}] '>' */
  protected readonly typeArguments: ParserMethod<[], ast.Type[]> = this.RULE(
    "typeArguments",
    () => {
      const types: ast.Type[] = [];
      this.MANY_SEP({ SEP: Token.Comma, DEF: () => types.push(this.SUBRULE(this.typeOrPack)) });
      this.closeAngle();
      return types;
    },
  );

  /** generics ::= '<' Name ['...'] ['=' typeOrPack] {',' …} '>' */
  protected readonly generics: ParserMethod<[], ast.Generic[]> = this.RULE("generics", () => {
    const generics: ast.Generic[] = [];
    this.CONSUME(Token.Less);
    this.AT_LEAST_ONE_SEP({
      SEP: Token.Comma,
      DEF: () => {
        const { image: name, startOffset } = this.CONSUME(Token.Name);
        const isPack = this.OPTION(() => this.CONSUME(Token.Ellipsis)) !== undefined;
        const fallback = this.OPTION1(() => {
          this.CONSUME(Token.Assign);
          return this.SUBRULE(this.typeOrPack);
        });
        const span = this.spanFrom(startOffset);
        generics.push({ kind: "Generic", name, isPack, default: fallback, span });
      },
    });
    this.closeAngle();
    return generics;
  });

  /** tableType ::= '{' [member {(',' | ';') member} [',' | ';']] '}' */
  private readonly tableType: ParserMethod<[], ast.Type> = this.RULE("tableType", (): ast.Type => {
    const members: ast.TableTypeMember[] = [];
    const opener = this.CONSUME(Token.LeftBrace);
    let separated = true;
    this.MANY({
      GATE: () => separated,
      DEF: () => {
        members.push(this.SUBRULE(this.tableTypeMember));
        separated = this.OPTION(() => this.CONSUME(Token.FieldSeparator)) !== undefined;
      },
    });
    this.close(Token.RightBrace, opener);
    return { kind: "TableType", members, span: this.spanFrom(opener.startOffset) };
  });

  /** member ::= ['read' | 'write'] [(Name | '[' type ']') ':'] type */
  private readonly tableTypeMember = this.RULE("tableTypeMember", (): ast.TableTypeMember => {
    const start = this.offset;
    const access = this.OPTION({
      GATE: () =>
        /^(read|write)$/.test(this.LA(1).image) &&
        [Token.Name, Token.LeftBracket, Token.LeftBrace].includes(this.peek(2)),
      DEF: () => this.CONSUME(Token.Name).image as "read" | "write",
    });
    let key = this.OPTION1(() => {
      const opener = this.CONSUME(Token.LeftBracket);
      const type = this.SUBRULE(this.type);
      this.close(Token.RightBracket, opener);
      this.CONSUME(Token.Colon);
      return type;
    });
    let name = key && !this.RECORDING_PHASE ? undefined : this.nameBeforeColon();
    if (key?.kind === "SingletonType" && key.value.kind === "String") {
      name = key.value.value;
      key = undefined;
    }
    const type = this.SUBRULE1(this.type);
    return { kind: "TableTypeMember", access, name, key, type, span: this.spanFrom(start) };
  });

  /** functionTypeOrPack ::= [generics] '(' [[Name ':'] typeOrPack {',' …}] ')' ['->' typeOrPack] */
  private readonly functionTypeOrPack: ParserMethod<[], ast.Type> = this.RULE(
    "functionTypeOrPack",
    (): ast.Type => {
      const start = this.offset;
      const generics = this.OPTION(() => this.SUBRULE(this.generics));
      const members: ast.TypePack["members"] = [];
      const opener = this.CONSUME(Token.LeftParen);
      this.MANY_SEP({
        SEP: Token.Comma,
        DEF: () =>
          members.push({ name: this.nameBeforeColon(), type: this.SUBRULE(this.typeOrPack) }),
      });
      this.close(Token.RightParen, opener);
      const pack: ast.TypePack = {
        kind: "TypePack",
        members,
        span: this.spanFrom(opener.startOffset),
      };
      const returnType = this.OPTION1(() => {
        this.CONSUME(Token.Arrow);
        return this.SUBRULE1(this.typeOrPack);
      });
      if (returnType) {
        const span = this.spanFrom(start);
        return {
          kind: "FunctionType",
          generics: generics ?? [],
          parameters: pack,
          returnType,
          span,
        };
      }
      if (generics || members.some(({ name }) => name !== undefined)) this.fail("'->' expected");
      return members.length === 1 && !isPack(members[0].type) ? members[0].type : pack;
    },
  );

  private nameBeforeColon(): string | undefined {
    return this.OPTION9({
      GATE: () => this.peek(2) === Token.Colon,
      DEF: () => {
        const name = this.CONSUME9(Token.Name).image;
        this.CONSUME9(Token.Colon);
        return name;
      },
    });
  }

  /** Consumes a `>`, which may be the first half of `>>` or `>=`. */
  protected closeAngle(): void {
    if (this.peek() === Token.ShiftRight) this.splitToken(Token.Greater, Token.Greater);
    if (this.peek() === Token.GreaterEqual) this.splitToken(Token.Greater, Token.Assign);
    this.CONSUME(Token.Greater);
  }

  protected nilLiteral(): ast.NilLiteral {
    return { kind: "Nil", span: this.spanFrom(this.CONSUME(Token.Nil).startOffset) };
  }

  protected booleanLiteral(type: typeof Token.True): ast.BooleanLiteral {
    const span = this.spanFrom(this.CONSUME(type).startOffset);
    return { kind: "Boolean", value: type === Token.True, span };
  }

  protected stringLiteral(): ast.StringLiteral {
    const token = this.CONSUME(Token.StringLiteral);
    return {
      kind: "String",
      value: token.payload as string,
      span: this.spanFrom(token.startOffset),
    };
  }
}

function isPack({ kind }: ast.Type): boolean {
  return kind === "TypePack" || kind === "VariadicType" || kind === "GenericPack";
}
