#!/usr/bin/env node
// CommonJS, because Node's ES module loader would add a quarter to the time of starting.
require("./code-cache.js").load("./cli.cjs").main(process.argv.slice(2)).then(process.exit);
