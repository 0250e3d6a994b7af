import type * as ast from "../parser/ast.js";
import { walk } from "./walk.js";

/** Aliases can be circular, so they are followed only this far. */
const MAX_DEPTH = 16;
/** `any`, `unknown`, and what is likely to be a generic. */
const OPEN_TYPE = /^(?:any|unknown|[A-Z])$/;

export class Aliases {
  private readonly scopes: { alias: ast.TypeAlias; span: ast.Span }[] = [];

  constructor(chunk: ast.Chunk) {
    walk(chunk, (node, parent) => {
      if (node.kind === "TypeAlias") this.scopes.push({ alias: node, span: parent!.span });
    });
  }

  requiredFields(type: ast.Type | undefined, depth = 0): string[] {
    if (type === undefined || depth > MAX_DEPTH) return [];
    if (type.kind === "IntersectionType")
      return type.types.flatMap((member) => this.requiredFields(member, depth + 1));
    if (type.kind !== "TableType") return this.requiredFields(this.follow(type), depth + 1);
    return type.members.flatMap(({ name, type: member }) =>
      name === undefined || this.allowsNil(member, 0) ? [] : [name],
    );
  }

  private follow(type: ast.Type): ast.Type | undefined {
    if (type.kind !== "TypeReference" || type.module) return undefined;
    const { start } = type.span;
    const inReach = this.scopes.filter(
      ({ alias, span }) => alias.name.name === type.name && span.start <= start && start < span.end,
    );
    const nearest = inReach.findLast(({ alias }) => alias.span.start <= start) ?? inReach.at(0);
    return nearest?.alias.type;
  }

  private allowsNil(type: ast.Type, depth: number): boolean {
    if (depth > MAX_DEPTH || type.kind === "OptionalType" || type.kind === "TypeofType")
      return true;
    if (type.kind === "SingletonType") return type.value.kind === "Nil";
    if (type.kind === "UnionType")
      return type.types.some((member) => this.allowsNil(member, depth + 1));
    if (type.kind !== "TypeReference") return false;
    const target = this.follow(type);
    if (target) return this.allowsNil(target, depth + 1);
    return type.module === undefined && OPEN_TYPE.test(type.name);
  }
}
