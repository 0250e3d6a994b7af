/** `cjson` and `cjson.safe`: the interface of Lua CJSON 2.1.0. Each instance has its own settings. */
import { Guard, type Ending } from "../../interpreter/calling/protection.js";
import { Cell } from "../../interpreter/model/frame.js";
import { CLOSURE_BYTES, countAllocation } from "../../runtime/allocation.js";
import { Table } from "../../runtime/table.js";
import type { Value } from "../../runtime/values.js";
import { JSON_NULL } from "../json/null.js";
import { addMembers } from "../library.js";
import { NativeFunction, pay, Price } from "../native.js";
import type { NativeBody, NativeCall, Outcome } from "../native.js";
import { decode, encode, type Configuration } from "./cjson-codec.js";

const DEFAULTS: Configuration = {
  convertsSparse: false,
  sparseRatio: 2,
  sparseSafe: 10,
  encodeDepth: 1000,
  decodeDepth: 1000,
  precision: 14,
  keepsBuffer: true,
  encodesInvalid: false,
  decodesInvalid: true,
};

/** One argument of a settings function: the setting's name, and how to read the argument. */
type Parameter = [
  keyof Configuration,
  (call: NativeCall, position: number) => Configuration[keyof Configuration],
];

function integerFrom(least: number, most = 2 ** 31 - 1): Parameter[1] {
  return (call, position) => {
    const value = call.int32(position);
    if (value >= least && value <= most) return value;
    // The C module blames the first argument, whichever is out of range.
    throw call.badArgument(1, `expected integer between ${least} and ${most}`);
  };
}

function switchOr(...others: "null"[]): Parameter[1] {
  return (call, position) => {
    const given = call.arg(position);
    if (typeof given === "boolean") return given;
    const choice = call.option(position, ["off", "on", ...others]);
    return choice === "null" ? choice : choice === "on";
  };
}

/** Makes a settings function, which applies its non-nil arguments and returns the current values. */
function configuring(settings: Cell<Configuration>, ...parameters: Parameter[]): NativeBody {
  return (call) => {
    if (call.args.length > parameters.length)
      throw call.badArgument(parameters.length + 1, "found too many arguments");
    return parameters.map(([name, read], index) => {
      if (call.arg(index + 1) !== undefined)
        settings.set({ ...settings.value, [name]: read(call, index + 1) });
      return settings.value[name];
    });
  };
}

function ofOneArgument(body: NativeBody): NativeBody {
  return (call) => {
    if (call.args.length !== 1) throw call.badArgument(1, "expected 1 argument");
    return body(call);
  };
}

const AS_MESSAGE: Ending = {
  returned: (results) => results,
  failed: (failure) => [undefined, failure.value],
};

function protecting(body: NativeBody): NativeBody {
  const unsafe = new NativeFunction(body);
  return (call) => new Guard(call, call.machine.nativeSite, AS_MESSAGE).call(unsafe, call.args);
}

/** What the functions of one instance share. */
export interface Instance {
  isSafe: boolean;
  settings: Cell<Configuration>;
}

export function createInstance(isSafe: boolean): Table {
  const settings = new Cell(DEFAULTS);
  const instance = { isSafe, settings };
  const guard = isSafe ? protecting : (body: NativeBody) => body;
  const converting = (convert: (call: NativeCall, settings: Configuration) => Outcome) =>
    ofOneArgument(guard((call) => convert(call, settings.value)));
  const bodies: Record<string, NativeBody> = {
    encode: converting(encode),
    decode: converting(decode),
    encode_sparse_array: configuring(
      settings,
      ["convertsSparse", switchOr()],
      ["sparseRatio", integerFrom(0)],
      ["sparseSafe", integerFrom(0)],
    ),
    encode_max_depth: configuring(settings, ["encodeDepth", integerFrom(1)]),
    decode_max_depth: configuring(settings, ["decodeDepth", integerFrom(1)]),
    encode_number_precision: configuring(settings, ["precision", integerFrom(1, 14)]),
    encode_keep_buffer: configuring(settings, ["keepsBuffer", switchOr()]),
    encode_invalid_numbers: configuring(settings, ["encodesInvalid", switchOr("null")]),
    decode_invalid_numbers: configuring(settings, ["decodesInvalid", switchOr()]),
    new: () => createInstance(isSafe),
  };
  const all: Record<string, Value> = {};
  for (const key in bodies)
    all[key] = new NativeFunction(bodies[key], undefined, undefined, { instance, key });
  Object.assign(all, { null: JSON_NULL, _NAME: "cjson", _VERSION: "2.1.0" });
  pay(Price.service);
  // An estimate of the instance's memory, at four closures per member.
  countAllocation(4 * CLOSURE_BYTES * Object.keys(all).length);
  return addMembers(new Table(), all);
}

export const createCjson = (): Table => createInstance(false);

export const createSafeCjson = (): Table => createInstance(true);
