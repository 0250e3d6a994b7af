/** Where Luau's `string` and `utf8` differ from Lua 5.4's. */
import { members } from "../../library.js";
import type { NativeCall } from "../../native.js";
import { formatting } from "../../string/format.js";
import { packing } from "../../string/pack.js";
import { gmatch, gsub } from "../../string/search.js";
import { rep } from "../../string/string.js";
import { encode } from "../../utf8.js";
import { LUAU_FORMAT } from "./format.js";

const withFirstTwo = (call: NativeCall) => call.withArguments(call.args.slice(0, 2));

export const luauString = () =>
  members({
    format: formatting(LUAU_FORMAT),
    gmatch: (call) => gmatch(withFirstTwo(call), true),
    gsub: (call) => gsub(call, true),
    // The sizes that differ between platforms are fixed at 32 bits.
    ...packing({ wordSize: 4, maxSize: 2 ** 30, refusesLargeSizes: true }),
    rep: (call) => rep(withFirstTwo(call)),
  });

export const luauUtf8 = () =>
  members({
    char: (call) => encode(call, 0x10ffff),
    charpattern: "[\0-\x7F\xC2-\xF4][\x80-\xBF]*",
  });
