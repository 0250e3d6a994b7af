/** Thrown for code that is to stay with the tree-walker. */
export class Unsupported {}

/** Some tens of milliseconds. It is four times what the largest function in Teal's compiler takes. */
const MAX_EFFORT = 1_000_000;

/**
 * The work of compiling one function or loop, through all its attempts, in about the time that a character
 * of JavaScript takes to write and to parse. A script can be written to make any part of that work huge.
 */
export class Effort {
  spent = 0;

  spend(amount: number): void {
    if ((this.spent += amount) > MAX_EFFORT) throw new Unsupported();
  }
}
