/** Allows `ARGV[1]` requests in each window of `ARGV[2]` milliseconds. */
export const RATE_LIMITER = `
  local limit, window = tonumber(ARGV[1]), ARGV[2]
  local count = redis.call("INCR", KEYS[1])
  if count == 1 then redis.call("PEXPIRE", KEYS[1], window) end
  if count > limit then return { "wait", redis.call("PTTL", KEYS[1]) } end
  return { "go", limit - count }`;
