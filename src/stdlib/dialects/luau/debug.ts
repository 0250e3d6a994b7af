/** Luau's `debug`. It exposes no value that a script could not reach anyway, so the sandbox has it. */
import { Closure } from "../../../interpreter/model/closure.js";
import { callerOf } from "../../../interpreter/model/frame.js";
import { declaredName, qualifiedName } from "../../../interpreter/model/names.js";
import { functionOf } from "../../../interpreter/model/stack.js";
import { FunctionValue, NO_VALUES, type Results, type Value } from "../../../runtime/values.js";
import { optionalThread, subjectAt, tracebackLevels, type Subject } from "../../debug/levels.js";
import { members } from "../../library.js";
import { pay, Price, type NativeCall } from "../../native.js";

const MAX_TRACEBACK_LINES = 1000;

/** The name that a function was declared with. */
function nameOf(call: NativeCall, callee: FunctionValue): string {
  if (!(callee instanceof Closure))
    return qualifiedName(call.machine, callee)?.split(".").at(-1) ?? "";
  return declaredName(callee.prototype) ?? "";
}

function describe(
  call: NativeCall,
  option: string,
  { callee, level, prototype, syntax }: Subject,
): Value[] | undefined {
  switch (option) {
    case "s":
      return [prototype?.chunk.shortName ?? "[C]"];
    case "l":
      return [level?.site.line ?? prototype?.syntax.span.line ?? -1];
    case "n":
      return [nameOf(call, callee)];
    case "a":
      return [syntax?.parameters.length ?? 0, syntax?.isVararg ?? true];
    default:
      return option === "f" ? [callee] : undefined;
  }
}

function info(call: NativeCall): Results {
  const [thread, position] = optionalThread(call);
  const given = call.arg(position);
  if (typeof given === "number" && given < 0)
    throw call.badArgument(position, "level can't be negative");
  if (typeof given !== "number" && !(given instanceof FunctionValue))
    throw call.badArgument(position, "function or level expected");
  const options = call.string(position + 1);
  const subject = subjectAt(call, thread, position);
  // The bottom level of a main thread is the host's call, which Luau does not show.
  const isHost = thread.isMain && subject?.level && !callerOf(subject.level.activation);
  if (subject === undefined || isHost) return NO_VALUES;
  const results: Value[] = [];
  for (let index = 0; index < options.length; index++) {
    const option = options[index];
    if (options.indexOf(option) < index) throw call.badArgument(position + 1, "duplicate option");
    const values = describe(call, option, subject);
    if (values === undefined) throw call.badArgument(position + 1, "invalid option");
    results.push(...values);
  }
  return results;
}

function traceback(call: NativeCall): string {
  const [thread, position] = optionalThread(call);
  const lines = call.arg(position) === undefined ? [] : [call.string(position)];
  for (const { activation, site } of tracebackLevels(call, thread, position + 1)) {
    if (site.prototype === undefined) continue;
    pay(Price.step);
    const name = nameOf(call, functionOf(activation));
    lines.push(`${site.prototype.chunk.shortName}:${site.line}${name && ` function ${name}`}`);
    if (lines.length === MAX_TRACEBACK_LINES) break;
  }
  pay(Price.copy * (lines.at(0)?.length ?? 0));
  return lines.map((line) => `${line}\n`).join("");
}

export const luauDebug = () => members({ info, traceback });
