export type { RedisReply, RedisString } from "./reply.js";
export { RedisScripts, type RedisScriptsOptions } from "./scripts.js";
