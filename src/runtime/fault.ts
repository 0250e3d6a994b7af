/**
 * A Lua error from code that does not know where it is in the script. Whoever called that code adds
 * the position. It is no `Error`, because capturing a JavaScript stack is slow and of no use here.
 */
export class Fault {
  /** What the host threw, if that is where this came from. */
  cause: unknown = undefined;

  /** @param positioned false where Lua leaves the position out if a library function is running */
  constructor(
    readonly message: string,
    readonly positioned = true,
  ) {}
}
