import codeCache from "../bin/code-cache.js";

const trial = `local t = { 1, x = "a" } for k, v in pairs(t) do if k ~= 1 then io.write((v .. 1):rep(0)) end end`;
process.exitCode = await codeCache.load("./cli.cjs").main(["-E", "-e", trial]);
codeCache.save();
