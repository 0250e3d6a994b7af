// The code ships as CommonJS, with thin ES modules in front of it. That gives `import` and
// `require` the same classes, and it is faster: V8 treats a top-level `const` or class as a
// constant, but not once it is exported from an ES module, or rewritten to `var` as esbuild's
// bundler does.
import { existsSync } from "node:fs";
import commonjs from "@rollup/plugin-commonjs";
import { nodeResolve } from "@rollup/plugin-node-resolve";
import esbuild from "rollup-plugin-esbuild";

const entries = {
  index: "src/embed/index.ts",
  node: "src/node/index.ts",
  conformance: "src/conformance/index.ts",
  cli: "src/cli/main.ts",
  
};

export default {
  input: Object.fromEntries(Object.entries(entries).filter(([, file]) => existsSync(file))),
  external: [/^node:/],
  plugins: [nodeResolve(), commonjs(), esbuild({ target: "es2023" })],
  output: {
    dir: "dist",
    format: "cjs",
    entryFileNames: "[name].cjs",
    chunkFileNames: "[name]-chunk.cjs",
    dynamicImportInCjs: false,
    sourcemap: true,
  },
};
