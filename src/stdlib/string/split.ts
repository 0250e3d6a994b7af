/** `string.split`. */
import type { NativeCall } from "../../interpreter/calling/native-call.js";
import { substring } from "../../runtime/strings.js";
import { Table } from "../../runtime/table.js";
import type { Value } from "../../runtime/values.js";

export function split(call: NativeCall): Value {
  const text = call.string(1);
  const separator = call.string(2, ",");
  call.reserve(text.length);
  const pieces = new Table();
  const add = (start: number, end: number) => {
    pieces.append(substring(text, start, end));
    if (pieces.array.length % 4096 === 0) call.reserve(4096 * 40);
    call.machine.memory.noteString(end - start);
  };
  call.keep(pieces);
  let start = 0;
  if (separator === "") {
    for (; start < text.length; start++) add(start, start + 1);
    return pieces;
  }
  for (let end = text.indexOf(separator); end >= 0; end = text.indexOf(separator, start)) {
    add(start, end);
    start = end + separator.length;
  }
  add(start, text.length);
  return pieces;
}
