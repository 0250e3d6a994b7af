/** `cmsgpack`: the interface of lua-cmsgpack 0.4.0. */
import { members } from "../stdlib/library.js";
import { pausable } from "../stdlib/native.js";
import { pack } from "./cmsgpack-pack.js";
import { unpack } from "./cmsgpack-unpack.js";

export const CMSGPACK = members({
  pack: pausable(pack),
  unpack: pausable((call) => unpack(call, 0, 0)),
  unpack_one: pausable((call) => unpack(call, 1, call.integer(2, 0) | 0)),
  unpack_limit: pausable((call) => unpack(call, call.integer(2) | 0, call.integer(3, 0) | 0)),
  _NAME: "cmsgpack",
  _VERSION: "lua-cmsgpack 0.4.0",
  _COPYRIGHT: "Copyright (C) 2012, Salvatore Sanfilippo",
  _DESCRIPTION: "MessagePack C implementation for Lua",
});
