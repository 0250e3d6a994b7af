import { numberFrom } from "../interpreter/model/dialect.js";
import { toDouble } from "../runtime/numbers.js";
import { Table } from "../runtime/table.js";
import { NO_VALUES } from "../runtime/values.js";
import { members, type Members } from "../stdlib/library.js";
import type { NativeCall } from "../stdlib/native.js";
import { commandFunction, flawIn, type Commander } from "./commands.js";
import { errorTable, failureWith, refusal, upToZero } from "./errors.js";
import { paidDigestOf } from "./sha1.js";

function integerAt(call: NativeCall, position: number): number | undefined {
  const number = numberFrom(call.dialect, call.arg(position));
  return number === undefined ? undefined : Math.trunc(toDouble(number));
}

function ofOneString(make: (text: string) => Table) {
  return (call: NativeCall) =>
    call.args.length === 1 && typeof call.arg(1) === "string"
      ? make(call.string(1))
      : errorTable("ERR wrong number or type of arguments");
}

export const redisLibrary = (commander: Commander): Members =>
  members({
    call: commandFunction(commander, true),
    pcall: commandFunction(commander, false),
    error_reply: ofOneString((text) => errorTable(upToZero(text).replace(/^-/, ""))),
    status_reply: ofOneString((ok) => Table.of({ ok })),
    sha1hex(call) {
      if (call.args.length !== 1) throw refusal(call, "wrong number of arguments");
      const isText = ["string", "number"].includes(typeof call.arg(1));
      return paidDigestOf(call, isText ? call.string(1) : "");
    },
    setresp(call) {
      if (call.args.length !== 1) throw refusal(call, "redis.setresp() requires one argument.");
      const version = integerAt(call, 1);
      if (version === 3) throw refusal(call, "RESP3 is not supported, only RESP2.");
      if (version !== 2) throw refusal(call, "RESP version must be 2 or 3.");
      return NO_VALUES;
    },

    // There is no log, replica, access control or debugger, so these only check their arguments.
    log(call) {
      if (call.args.length < 2) throw refusal(call, "redis.log() requires two arguments or more.");
      const level = integerAt(call, 1);
      if (level === undefined) throw refusal(call, "First argument must be a number (log level).");
      if (!(level >= 0 && level <= 3)) throw refusal(call, "Invalid debug level.");
      return NO_VALUES;
    },
    set_repl(call) {
      if (call.args.length !== 1) throw refusal(call, "redis.set_repl() requires two arguments.");
      const flags = integerAt(call, 1) ?? 0;
      if (flags >= 0 && flags <= 3) return NO_VALUES;
      throw refusal(
        call,
        "Invalid replication flags. Use REPL_AOF, REPL_REPLICA, REPL_ALL or REPL_NONE.",
      );
    },
    acl_check_cmd(call) {
      const flaw = flawIn(call);
      if (flaw) throw failureWith(call, flaw);
      return true;
    },
    replicate_commands: () => true,
    breakpoint: () => false,
    debug: () => NO_VALUES,

    LOG_DEBUG: 0,
    LOG_VERBOSE: 1,
    LOG_NOTICE: 2,
    LOG_WARNING: 3,
    REPL_NONE: 0,
    REPL_AOF: 1,
    REPL_SLAVE: 2,
    REPL_REPLICA: 2,
    REPL_ALL: 3,
    REDIS_VERSION: "7.0.15",
    REDIS_VERSION_NUM: 0x07_00_0f,
  });
