/** Text, or bytes that need not be UTF-8. */
export type RedisString = string | Uint8Array;

/**
 * What a command or a script answers: an integer, a bulk string, nil, a status, or an array. An error
 * is thrown, unless it is inside an array.
 */
export type RedisReply =
  number | bigint | RedisString | null | { ok: string } | (RedisReply | Error)[];

/** How deep arrays may nest, to or from Lua. It also stops a cycle. */
export const MAX_REPLY_DEPTH = 1000;
