import { LuaError } from "../embed/errors.js";
import { OptionChecker } from "../embed/option-names.js";
import type { Jit } from "../embed/options.js";
import { SamplingJit, type JitSettings } from "./sampling.js";

/** A compiler for hot functions and loops, for the option `jit` of `new Lua`. */
export interface JitCompiler extends Jit {
  /** The same, with other settings. */
  with(settings: JitSettings): JitCompiler;
}

const checker = new OptionChecker();

function compilerWith(settings: JitSettings): JitCompiler {
  return {
    kind: "jit",
    attach: (machine) => void (machine.jit = new SamplingJit(machine, settings)),
    with(others) {
      checker.check(others, ["eager", "print"], "jit.with");
      if (others.print !== undefined && typeof others.print !== "function")
        throw new LuaError("'print' must be a function");
      return compilerWith({ ...settings, ...others });
    },
  };
}

/** `new Lua({ jit })` compiles hot code to JavaScript. Results, errors and step counts stay the same. */
export const jit = compilerWith({});

export type { JitSettings };
