/** The part of the resolver that knows which `global` declarations are in scope. */
import type * as ast from "./ast.js";
import type { Variable } from "./resolver.js";

/** The name under which `global *` is kept. */
export const ALL = "*";

interface Declaration {
  name: string;
  isConst: boolean;
  /** The local of this name that was visible at the declaration. A later local shadows the global. */
  hidden: Variable | undefined;
  shadowed: Declaration | undefined;
}

export class GlobalScopes {
  private readonly visible = new Map<string, Declaration | undefined>();
  private readonly declared: Declaration[] = [];

  /** @param localNamed gives the innermost local of a name */
  constructor(private readonly localNamed: (name: string) => Variable | undefined) {}

  /** How many declarations are in scope. With none, every free name is a global. */
  get height(): number {
    return this.declared.length;
  }

  declare(name: string, attribute: ast.GlobalAttribute): void {
    const [hidden, shadowed] = [this.localNamed(name), this.visible.get(name)];
    const declaration = { name, isConst: attribute === "const", hidden, shadowed };
    this.visible.set(name, declaration);
    this.declared.push(declaration);
  }

  forgetFrom(height: number): void {
    while (this.declared.length > height) {
      const { name, shadowed } = this.declared.pop()!;
      this.visible.set(name, shadowed);
    }
  }

  /** The declaration of `name`, unless a local has shadowed it. */
  named(name: string): Declaration | undefined {
    const declaration = this.height > 0 ? this.visible.get(name) : undefined;
    return declaration && declaration.hidden === this.localNamed(name) ? declaration : undefined;
  }

  /** The declaration of a free name, or else `global *`. */
  covering(name: string): Declaration | undefined {
    return this.named(name) ?? this.named(ALL);
  }
}
