#!/usr/bin/env node
// CommonJS, because Node's ES module loader would add a quarter to the time of starting.
require("node:module").enableCompileCache?.();
require("../dist/cli.cjs").main().then(process.exit);
