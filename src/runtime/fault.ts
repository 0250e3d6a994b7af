/**
 * A Lua error from code that does not know where it is in the script. Whoever called that code adds the
 * position. It is not an `Error`, because capturing a JavaScript stack is slow and of no use here.
 */
export class Fault {
  /** The host's exception, if one caused this. */
  cause: unknown = undefined;

  /** @param positioned false where Lua leaves the position out if a library function is running */
  constructor(
    readonly message: string,
    readonly positioned = true,
  ) {}
}
