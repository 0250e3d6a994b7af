import type { NativeCall } from "../interpreter/calling/native-call.js";
import { countAllocation } from "../runtime/allocation.js";
import type { Identities } from "./identities.js";
import { HostValue, Keeping } from "./keeping.js";

/** The memory and handles that were passed to one call of a host function. */
export class Handover {
  /** The size of the copies. It is counted only under a memory limit. */
  bytes = 0;
  /** Run when the call ends: one for each handle that was created for it. */
  readonly endings: (() => void)[] = [];
  private hasNewObject = false;

  constructor(
    private readonly identities: Identities,
    private readonly memoryLimit: number,
  ) {}

  /** Called when the function is done. Counts the copies against its receiver, which may keep them. */
  end(call: NativeCall): void {
    for (const end of this.endings) end();
    const receiver = call.arg(1);
    countAllocation(this.bytes);
    if (this.bytes === 0 || !(receiver instanceof HostValue)) return;
    const isMember = !this.identities.inHost.has(call.callee);
    (receiver.keeping ??= this.keepingFor(receiver.object)).add(this.bytes, isMember);
  }

  /** Counts the copies against a new object or function in the result, which may also keep them. */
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
