import type { NativeCall } from "../interpreter/calling/native-call.js";
import { countAllocation } from "../runtime/allocation.js";
import type { Identities } from "./identities.js";
import { HostValue, Keeping } from "./keeping.js";

/** What one call of a host function has been given, beyond numbers and short strings. */
export class Handover {
  /** The size of the copies. It is counted only under a memory limit. */
  bytes = 0;
  /** For each handle that was made for the call, what to do when it is over. */
  readonly endings: (() => void)[] = [];
  private hasNewObject = false;

  constructor(
    private readonly identities: Identities,
    private readonly memoryLimit: number,
  ) {}

  /** To be called when the function is done. Its first argument may have kept the copies. */
  end(call: NativeCall): void {
    for (const end of this.endings) end();
    const receiver = call.arg(1);
    countAllocation(this.bytes);
    if (this.bytes === 0 || !(receiver instanceof HostValue)) return;
    const isMember = !this.identities.inHost.has(call.callee);
    (receiver.keeping ??= this.keepingFor(receiver.object)).add(this.bytes, isMember);
  }

  /** So may an object or a function in its result that Lua has not seen before. */
  keptByNew(object: object): Keeping | undefined {
    if (this.bytes === 0) return undefined;
    const keeping = this.keepingFor(object);
    keeping.add(this.bytes, !this.hasNewObject);
    this.hasNewObject = true;
    return keeping;
  }

  private keepingFor(object: object): Keeping {
    return new Keeping(object, this.identities.inLua, this.memoryLimit);
  }
}
