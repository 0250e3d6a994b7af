/** Telling a bug in the host's `call` from an error reply. */
import { isError } from "../embed/kinds.js";
import { Halt } from "../interpreter/model/failure.js";

/** What JavaScript itself throws at faulty code. */
const BUG_CLASSES = [TypeError, ReferenceError, RangeError, SyntaxError, EvalError, URIError];

/** Ends the script past every `pcall`, so that the host gets `error` as it is. */
export class HostBug extends Halt {
  constructor(readonly error: unknown) {
    super();
  }
}

/** The name is checked too, for an error from another JavaScript realm, such as a test runner's. */
export function isBug(thrown: unknown): boolean {
  return (
    isError(thrown) && BUG_CLASSES.some((bug) => thrown instanceof bug || thrown.name === bug.name)
  );
}

export function unwrapped(thrown: unknown): unknown {
  return thrown instanceof HostBug ? thrown.error : thrown;
}
