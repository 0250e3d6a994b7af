import { Bridge } from "../embed/bridge.js";
import { LuaError, LuaSyntaxError } from "../embed/errors.js";
import { createHost } from "../embed/host.js";
import { OptionChecker } from "../embed/option-names.js";
import { checkedLimits } from "../embed/options.js";
import type { Limits } from "../interpreter/control/budget.js";
import { Machine } from "../interpreter/machine.js";
import type { Prototype } from "../interpreter/model/closure.js";
import type { ResultConverter, RunSettings } from "../interpreter/run.js";
import { Table } from "../runtime/table.js";
import { first } from "../runtime/values.js";
import { NOT_ALLOWED } from "./commands.js";
import { scriptError } from "./errors.js";
import { unwrapped } from "./host-bug.js";
import type { RedisReply, RedisString } from "./reply.js";
import { digestOf } from "./sha1.js";
import { acceptedFlags, withoutShebang } from "./shebang.js";
import { toReply } from "./to-reply.js";
import { fromWord } from "./words.js";
import { exchangeInputs, openWorld, REDIS_LUA } from "./world.js";

/** For `new RedisScripts`. */
export interface RedisScriptsOptions {
  /**
   * Runs a command for `redis.call` or `redis.pcall`. It gives a `RedisReply`, or a promise of one,
   * and throws an error reply. A `TypeError`, a `ReferenceError` or the like is taken for a bug: it
   * ends the script, and is thrown as it is.
   */
  call(command: string, ...args: RedisString[]): unknown;
  /** For each run of a script. */
  limits?: Limits | undefined;
  /** Flags that a `#!lua` line may have besides those of Redis 7.0. They have no effect. */
  extraFlags?: readonly string[] | undefined;
}

/** A key or an argument. A number stands for its text, as it does for a client. */
type Input = RedisString | number | bigint;

interface Script {
  sha: string;
  prototype: Prototype;
  converter: ResultConverter<RedisReply>;
}

function checkedString(given: unknown, what: string): string {
  const bytes = fromWord(given);
  if (bytes === undefined) throw new LuaError(`${what} must be a string or a Uint8Array`);
  return bytes;
}

function checkedInput(given: unknown, what: string): string {
  const isNumber = typeof given === "number" || typeof given === "bigint";
  const bytes = isNumber ? String(given) : fromWord(given);
  if (bytes === undefined) throw new LuaError(`${what} must be a string, a number or a Uint8Array`);
  return bytes;
}

function checkedList(given: unknown, name: string): string[] {
  if (!Array.isArray(given)) throw new LuaError(`'${name}' must be an array`);
  return Array.from(given, (each, index) => checkedInput(each, `${name}[${index}]`));
}

/** Runs scripts as a Redis server does, with commands that the host supplies. */
export class RedisScripts {
  readonly #bridge: Bridge;
  readonly #settings: RunSettings;
  readonly #flags: readonly string[];
  readonly #bySource = new Map<string, Script>();
  readonly #bySha = new Map<string, Script>();
  /** Settles when the last asynchronous script has ended. */
  #queue: Promise<unknown> = Promise.resolve();

  constructor(options: RedisScriptsOptions) {
    const checker = new OptionChecker();
    checker.check(options, ["call", "limits", "extraFlags"], "new RedisScripts");
    if (typeof options.call !== "function") throw new LuaError("'call' must be a function");
    this.#flags = acceptedFlags(options.extraFlags);
    const machine = new Machine(REDIS_LUA, createHost({}));
    const limits = checkedLimits(options.limits);
    this.#settings = { realm: machine.ownRealm, limits };
    this.#bridge = new Bridge(machine, limits, false, checker);
    this.#bridge.inRealm(machine.ownRealm, () => openWorld(machine, options.call.bind(options)));
  }

  /** As `SCRIPT LOAD`: parses a script, keeps it, and gives its SHA-1. */
  load(source: RedisString): string {
    return this.#load(source).sha;
  }

  /** As `EVAL`. */
  eval<Reply = RedisReply>(
    source: RedisString,
    keys: readonly Input[] = [],
    args: readonly Input[] = [],
  ): Reply {
    return this.#run(this.#load(source), this.#inputs(keys, args)) as Reply;
  }

  /** As `EVALSHA`. */
  evalSha<Reply = RedisReply>(
    sha: string,
    keys: readonly Input[] = [],
    args: readonly Input[] = [],
  ): Reply {
    return this.#run(this.#find(sha), this.#inputs(keys, args)) as Reply;
  }

  /**
   * As `eval`, but `call` may give promises. Scripts run one at a time, in the order of the calls. They
   * are not atomic for other users of the store, who may change it between two commands.
   */
  async evalAsync<Reply = RedisReply>(
    source: RedisString,
    keys: readonly Input[] = [],
    args: readonly Input[] = [],
  ): Promise<Reply> {
    return this.#runInTurn(this.#load(source), this.#inputs(keys, args)) as Promise<Reply>;
  }

  /** As `evalAsync`, for a script that has been loaded. */
  async evalShaAsync<Reply = RedisReply>(
    sha: string,
    keys: readonly Input[] = [],
    args: readonly Input[] = [],
  ): Promise<Reply> {
    return this.#runInTurn(this.#find(sha), this.#inputs(keys, args)) as Promise<Reply>;
  }

  #load(given: RedisString): Script {
    const source = checkedString(given, "source");
    const known = this.#bySource.get(source);
    if (known) return known;
    const { machine } = this.#bridge;
    const sha = digestOf(source);
    const script: Script = {
      sha,
      prototype: this.#compile(withoutShebang(source, this.#flags)),
      converter: {
        results: (results) => toReply(machine, first(results)),
        error: (failure) => scriptError(failure, sha),
      },
    };
    this.#bySource.set(source, script);
    this.#bySha.set(sha, script);
    return script;
  }

  #compile(source: string): Prototype {
    try {
      return this.#bridge.compile(source, "@user_script");
    } catch (error) {
      if (!(error instanceof LuaSyntaxError)) throw error;
      const reason = error.message.replace(/[\r\n]/g, " ");
      const message = `ERR Error compiling script (new function): ${reason}`;
      throw Object.assign(new LuaSyntaxError(message), error);
    }
  }

  #find(sha: string): Script {
    const script = this.#bySha.get(checkedString(sha, "sha").toLowerCase());
    if (script) return script;
    throw new LuaError("NOSCRIPT No matching script. Please use EVAL.");
  }

  #inputs(keys: readonly Input[], args: readonly Input[]): Table[] {
    const { machine } = this.#bridge;
    // A script started from inside `call` would deadlock with the script that sent the command.
    if (machine.run !== undefined) throw new LuaError(NOT_ALLOWED);
    const lists = [checkedList(keys, "keys"), checkedList(args, "args")];
    return this.#bridge.inRealm(machine.ownRealm, () => {
      for (const word of lists.flat()) machine.memory.noteString(word.length);
      return lists.map((list) => new Table(list.length > 0 ? list : undefined));
    });
  }

  #run({ prototype, converter }: Script, inputs: Table[]): RedisReply {
    const { machine } = this.#bridge;
    const previous = exchangeInputs(machine, inputs);
    try {
      return this.#bridge.run(prototype, [], this.#settings, converter);
    } catch (thrown) {
      throw unwrapped(thrown);
    } finally {
      exchangeInputs(machine, previous);
    }
  }

  /** As on a server, the next script starts only when this one has ended. */
  #runInTurn({ prototype, converter }: Script, inputs: Table[]): Promise<RedisReply> {
    const { machine } = this.#bridge;
    const reply = this.#queue.then(async () => {
      const previous = exchangeInputs(machine, inputs);
      try {
        return await this.#bridge.runAsync(prototype, [], this.#settings, converter);
      } catch (thrown) {
        throw unwrapped(thrown);
      } finally {
        exchangeInputs(machine, previous);
      }
    });
    this.#queue = Promise.allSettled([reply]);
    return reply;
  }
}
