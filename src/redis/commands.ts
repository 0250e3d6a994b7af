import { MAX_HOST_ARGUMENTS } from "../embed/arguments.js";
import { textOfThrown } from "../embed/host.js";
import { isError, isPromise } from "../embed/kinds.js";
import { waitFor } from "../interpreter/calling/promises.js";
import { isAscii } from "../runtime/strings.js";
import type { Table } from "../runtime/table.js";
import type { Value } from "../runtime/values.js";
import { pay, Price, type NativeBody, type NativeCall } from "../stdlib/native.js";
import { errorTable, failureWith } from "./errors.js";
import { commandError, fromReply } from "./from-reply.js";
import { HostBug, isBug } from "./host-bug.js";
import { formatExactly } from "./numbers.js";
import type { RedisString } from "./reply.js";
import { toWord } from "./words.js";

export type Commander = (command: string, ...args: RedisString[]) => unknown;

export const NOT_ALLOWED = "ERR This Redis command is not allowed from script";
const UNKNOWN = "ERR Unknown Redis command called from script";

/** Commands that concern a connection or the server, would block, or would run a script. */
const FORBIDDEN = new Set(
  `acl auth bgrewriteaof bgsave client config debug discard eval eval_ro evalsha evalsha_ro exec failover
  fcall fcall_ro function hello latency module monitor multi psubscribe psync punsubscribe quit replconf
  replicaof reset role save script shutdown slaveof ssubscribe subscribe sunsubscribe sync unsubscribe
  unwatch watch blmove blpop brpop brpoplpush bzpopmax bzpopmin wait`.split(/\s+/),
);

/** Given at least this many arguments, these commands raise their own arity error, not the server's. */
// prettier-ignore
const LEAST_ARGUMENTS = new Map([
  ["hmset", 3], ["hset", 3], ["mset", 2], ["msetnx", 2], ["ping", 0], ["xadd", 4],
]);

/** The server words two errors differently for a script than for a client. */
function asForScript(message: string, argumentCount: number): string {
  if (/^ERR unknown (sub)?command /.test(message)) return UNKNOWN;
  const name = /^ERR wrong number of arguments for '(.*)' command$/.exec(message)?.[1];
  return name !== undefined && argumentCount < (LEAST_ARGUMENTS.get(name) ?? Infinity)
    ? "ERR Wrong number of args calling Redis command from script"
    : message;
}

/** An error table if the arguments are not a valid command. */
export function flawIn({ args }: NativeCall): Table | undefined {
  if (args.length === 0)
    return errorTable("ERR Please specify at least one argument for this redis lib call");
  if (args.some((word) => typeof word !== "string" && typeof word !== "number"))
    return errorTable("ERR Lua redis lib command arguments must be strings or integers");
  return args.length > MAX_HOST_ARGUMENTS ? errorTable("ERR too many arguments") : undefined;
}

function wordsOf(call: NativeCall): string[] {
  const words = call.args.map((word) =>
    typeof word === "number" ? formatExactly(word) : (word as string),
  );
  const bytes = words.reduce((sum, word) => sum + word.length, 0);
  call.reserve(bytes);
  pay(Price.step + bytes);
  return words;
}

/** @param raises whether an error is raised, or else returned */
export function commandFunction(commander: Commander, raises: boolean): NativeBody {
  function fail(call: NativeCall, error: Table, cause?: unknown): Value {
    if (raises) throw failureWith(call, error, cause);
    return error;
  }

  function rejected(call: NativeCall, reason: unknown): Value {
    if (isBug(reason)) throw new HostBug(reason);
    pay(Price.error);
    const message = asForScript(textOfThrown(reason), call.args.length - 1);
    return fail(call, commandError(message), reason);
  }

  const answered = (call: NativeCall, reply: unknown) =>
    isError(reply) ? rejected(call, reply) : fromReply(call, reply);

  return (call) => {
    const flaw = flawIn(call);
    if (flaw) return fail(call, flaw);
    const [name, ...args] = wordsOf(call);
    if (!isAscii(name)) return fail(call, commandError(UNKNOWN));
    if (FORBIDDEN.has(name.toLowerCase())) return fail(call, commandError(NOT_ALLOWED));
    const words = args.map(toWord);
    let reply: unknown;
    try {
      reply = commander(name, ...words);
    } catch (thrown) {
      return rejected(call, thrown);
    }
    if (!isPromise(reply)) return answered(call, reply);
    return waitFor(call, reply, (settled) =>
      settled.status === "rejected"
        ? rejected(call, settled.reason)
        : answered(call, settled.value),
    );
  };
}
