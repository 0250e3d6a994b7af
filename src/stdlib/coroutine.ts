import {
  closeThread,
  createCoroutine,
  isYieldable,
  resume,
  yieldThread,
} from "../interpreter/calling/coroutines.js";
import { AS_STATUS, type Ending } from "../interpreter/calling/protection.js";
import { Thread } from "../interpreter/control/thread.js";
import { Failure, positionOf } from "../interpreter/model/failure.js";
import { without, type Results } from "../runtime/values.js";
import { members } from "./library.js";
import { Fault, NativeFunction, type NativeCall, type Outcome } from "./native.js";

export function threadArgument(call: NativeCall, position: number): Thread {
  const value = call.arg(position);
  if (value instanceof Thread) return value;
  throw call.badType(position, "thread");
}

/** Passes on the results of a wrapped coroutine, or closes it and passes on its error. */
class Unwrapping implements Ending {
  constructor(
    private readonly call: NativeCall,
    private readonly thread: Thread,
  ) {}

  returned(results: Results): Outcome {
    return results;
  }

  failed(failure: Failure): Outcome {
    const { call, thread } = this;
    const { unwinding, nativeSite } = call.machine;
    const raise = ({ value, cause }: Failure) => {
      const positioned = typeof value === "string" ? positionOf(call.site) + value : value;
      return unwinding.fail(Object.assign(new Failure(positioned, call, nativeSite), { cause }));
    };
    return thread.failure === failure
      ? closeThread(call, thread, { returned: () => raise(failure), failed: raise })
      : raise(failure);
  }
}

export function wrap(call: NativeCall): Outcome {
  return resuming(createCoroutine(call.machine, call.function(1)));
}

export function resuming(thread: Thread): NativeFunction {
  return new NativeFunction(
    (resumer) => resume(resumer, thread, resumer.args, new Unwrapping(resumer, thread)),
    thread,
  );
}

export function close(call: NativeCall): Outcome {
  const thread = threadArgument(call, 1);
  if (thread.status === "running" || thread.status === "normal") {
    throw new Fault(call.dialect.wording.cannotClose(thread.status));
  }
  call.machine.run.tasks?.forget(thread);
  return closeThread(call, thread, AS_STATUS);
}

function yieldValues(call: NativeCall): Outcome {
  const { thread, dialect } = call.machine;
  if (thread.isMain && !dialect.mainYields)
    throw new Fault("attempt to yield from outside a coroutine", false);
  return yieldThread(call, call.args);
}

export const COROUTINE = members({
  close,
  create: (call) => createCoroutine(call.machine, call.function(1)),
  isyieldable: (call) =>
    isYieldable(call.machine, call.args.length > 0 ? threadArgument(call, 1) : call.machine.thread),
  resume: (call) => resume(call, threadArgument(call, 1), without(1, call.args), AS_STATUS),
  running: ({ machine }) => [machine.thread, machine.thread.isMain],
  status: (call) => threadArgument(call, 1).shownStatus,
  wrap,
  yield: yieldValues,
});
