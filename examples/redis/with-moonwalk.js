// Has Moonwalk run the scripts of an ioredis-mock client: withMoonwalk(new RedisMock())
import RedisMock from "ioredis-mock";
import { RedisScripts } from "moonwalk-lua/redis";

/** The mock gives a status as a plain string, which a script must get as `{ ok = … }`. */
const ANSWERS_OK = /^(?:p?setex|h?mset|l?set|ltrim|rename|select|flushdb|flushall)$/;
const isStatus = (command, reply) =>
  reply === "OK" ? ANSWERS_OK.test(command) : command === "type" || command === "ping";

/**
 * The mock's commands, by name. A client's methods give promises, so other commands could come in the
 * middle of a script. These are the synchronous functions behind them, which a pipeline is built from.
 */
const COMMANDS = new Map();
RedisMock.Pipeline.prototype.copyCommands.call({
  redis: { customCommands: {} },
  _createCommand: (name, command) => COMMANDS.set(name, command),
});

/** Runs a command for a script, and gives the reply that a server would. */
function runCommand(redis, name, args) {
  const command = name.toLowerCase();
  if (!COMMANDS.has(command)) throw new Error(`ERR unknown command '${name}'`);
  const words = args.map((word) => (typeof word === "string" ? word : Buffer.from(word)));
  // The mock's `get` would spoil bytes that are not UTF-8.
  const reply = COMMANDS.get(command === "get" ? "getBuffer" : command).apply(redis, words);
  if (command === "hgetall") return Object.entries(reply).flat();
  return isStatus(command, reply) ? { ok: reply } : reply;
}

/** A script's reply as ioredis gives it. `decode` makes the result from the `Buffer` of a string. */
function forClient(reply, decode) {
  if (Array.isArray(reply)) return reply.map((each) => forClient(each, decode));
  if (typeof reply === "bigint") return Number(reply);
  const text = reply?.ok ?? reply;
  return typeof text === "string" || text instanceof Uint8Array ? decode(Buffer.from(text)) : reply;
}

/** Adds a method and its `Buffer` variant to a client and its pipelines. Each takes a callback too. */
function define(redis, name, run) {
  const decoders = { [name]: String, [`${name}Buffer`]: (bytes) => bytes };
  for (const [method, decode] of Object.entries(decoders)) {
    const answer = async (args) => forClient(run(...args.flat().map((each) => each ?? "")), decode);
    redis[method] = redis.customCommands[method] = (...args) => {
      const callback = typeof args.at(-1) === "function" ? args.pop() : undefined;
      const reply = answer(args);
      if (callback) reply.then((value) => callback(null, value), callback);
      return reply;
    };
  }
}

/**
 * @param options for `RedisScripts`, such as `limits` and `extraFlags`
 * @param sources the scripts by their SHA-1, which a client shares with its duplicates
 */
export function withMoonwalk(redis, options = {}, sources = new Map()) {
  const call = (name, ...args) => runCommand(redis, name, args);
  const scripts = new RedisScripts({ ...options, call });

  function load(source) {
    const sha = scripts.load(source);
    sources.set(sha, source);
    return sha;
  }

  function evaluate(source, keyCount, ...words) {
    if (!(keyCount >= 0 && keyCount <= words.length)) throw new Error("ERR bad number of keys");
    return scripts.evalSha(load(source), words.slice(0, keyCount), words.slice(keyCount));
  }

  define(redis, "eval", evaluate);
  define(redis, "evalsha", (sha, ...rest) => {
    const source = sources.get(String(sha).toLowerCase());
    if (source === undefined) throw new Error("NOSCRIPT No matching script. Please use EVAL.");
    return evaluate(source, ...rest);
  });
  define(redis, "script", (subcommand, ...args) => {
    if (/^load$/i.test(subcommand)) return load(args[0]);
    if (/^exists$/i.test(subcommand)) return args.map((sha) => Number(sources.has(sha)));
    if (!/^flush$/i.test(subcommand)) throw new Error(`ERR unknown subcommand '${subcommand}'`);
    sources.clear();
    return "OK";
  });
  // Without `numberOfKeys`, each call starts with the number.
  redis.defineCommand = (name, { lua, numberOfKeys }) => {
    const count = numberOfKeys === undefined ? [] : [numberOfKeys];
    define(redis, name, (...args) => evaluate(lua, ...count, ...args));
  };

  const duplicate = redis.duplicate.bind(redis);
  redis.duplicate = (override) => withMoonwalk(duplicate(override), options, sources);
  return redis;
}
