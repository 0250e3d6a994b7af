/** `string.split`. */
import { breathe, resumable, type Steps } from "../../interpreter/calling/callbacks.js";
import { SUSPEND } from "../../interpreter/control/suspension.js";
import { substring } from "../../runtime/strings.js";
import { Table } from "../../runtime/table.js";
import { search, searchNearby, UNDECIDED } from "./plain-search.js";

const PIECES_PER_LOT = 4096;
const PIECE_BYTES = 40;
const UNITS_PER_PIECE = 8;

export const split = resumable(function* (call): Steps {
  const text = call.string(1);
  const separator = call.string(2, ",");
  call.reserve(text.length);
  const pieces = call.keep(new Table());
  const add = (start: number, end: number) => {
    call.toil(UNITS_PER_PIECE);
    pieces.append(substring(text, start, end));
    if (pieces.array.length % PIECES_PER_LOT === 0) call.reserve(PIECES_PER_LOT * PIECE_BYTES);
    call.machine.memory.noteString(end - start);
  };
  let start = 0;
  while (start < text.length) {
    let end = separator === "" ? start + 1 : searchNearby(text, separator, start);
    if (end === UNDECIDED) end = yield* search(call, text, separator, start);
    if (end < 0) break;
    add(start, end);
    start = end + separator.length;
    if (breathe(call) === SUSPEND) yield;
  }
  if (separator !== "") add(start, text.length);
  return pieces;
});
