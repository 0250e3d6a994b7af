/** Thrown for code that is to stay with the tree-walker. */
export class Unsupported {}

/** Some tens of milliseconds. Four times what the largest function in Teal's compiler takes. */
const MAX_EFFORT = 1_000_000;

/**
 * The work of compiling one function or loop, through all its attempts, where 1 is about the time to
 * write and parse a character of JavaScript. It is capped because a script can make it huge.
 */
export class Effort {
  spent = 0;

  spend(amount: number): void {
    if ((this.spent += amount) > MAX_EFFORT) throw new Unsupported();
  }
}
