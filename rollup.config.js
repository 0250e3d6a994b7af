// The code ships as CommonJS, with thin ES modules in front of it. That gives `import` and
// `require` the same classes, and it is faster: V8 treats a top-level `const` or class as a
// constant, but not once it is exported from an ES module, or rewritten to `var` as esbuild's
// bundler does.
import fs from "node:fs";
import path from "node:path";
import commonjs from "@rollup/plugin-commonjs";
import { nodeResolve } from "@rollup/plugin-node-resolve";
import { transform } from "esbuild";
import { dts } from "rollup-plugin-dts";
import esbuild from "rollup-plugin-esbuild";

const entries = {
  index: "src/embed/index.ts",
  redis: "src/redis/index.ts",
  node: "src/node/index.ts",
  jit: "src/jit/index.ts",
  tools: "src/tools/index.ts",
  snapshot: "src/snapshot/index.ts",
  conformance: "src/conformance/index.ts",
};

/** These must bundle for a browser. */
const PORTABLE = ["index", "jit", "redis", "tools", "snapshot"];

/** `npm run build -- --environment READABLE` keeps every name, for a profile. */
const isReadable = Boolean(process.env.READABLE);

const BUILTINS = "src/node/builtins.ts";
const LOADER = `import { createRequire } from "node:module";
import builtins from "./builtins.cjs";
builtins.useLoader(createRequire(process.execPath));
`;

/** Loaded at their first use, since they would take a twentieth of the time of starting. */
const SELDOM_USED = ["node:child_process"];

/** Loads Node's own modules through `BUILTINS`, which says why. */
const builtins = {
  name: "builtins",
  resolveId: (name) => (name.startsWith("node:") ? `\0${name}` : null),
  load(id) {
    if (!id.startsWith("\0node:") || id.includes("?")) return null;
    const module = `loadBuiltin("${id.slice(1)}")`;
    const lazily = `new Proxy({}, { get: (_, name) => ${module}[name] })`;
    const code = `import { loadBuiltin } from ${JSON.stringify(path.resolve(BUILTINS))};
export default ${SELDOM_USED.includes(id.slice(1)) ? lazily : module};`;
    return { code, syntheticNamedExports: true };
  },
};

/** Adds the ES module in front of each entry, and the licences of the bundled packages. */
const packaging = {
  name: "packaging",
  buildStart: () => fs.rmSync("dist", { recursive: true, force: true }),
  generateBundle(_, bundle) {
    const emit = (fileName, source) => this.emitFile({ type: "asset", fileName, source });
    for (const name of Object.keys(entries)) {
      const names = bundle[`${name}.cjs`].exports.join(", ");
      const loader = PORTABLE.includes(name) ? "" : `import "./loader.js";\n`;
      emit(
        `${name}.js`,
        `${loader}import api from "./${name}.cjs";\nexport const { ${names} } = api;\n`,
      );
      emit(`${name}.d.ts`, `export * from "./${name}.cjs";\n`);
    }
    emit("loader.js", LOADER);
    const packages = [...this.getModuleIds()].flatMap(
      (id) => id.match(/node_modules\/(?:@[^/]+\/)?[^/]+/) ?? [],
    );
    const licences = [...new Set(packages)].sort().map((folder) => {
      const file = fs.readdirSync(folder).find((name) => /^licen[cs]e/i.test(name));
      return `${folder.replace("node_modules/", "")}\n\n${fs.readFileSync(`${folder}/${file}`, "utf8")}`;
    });
    emit("THIRD-PARTY-LICENSES.txt", licences.join("\n\n"));
  },
};

const quickStart = {
  name: "quick-start",
  // Without comments, spaces and the names of locals, and in ASCII, the code is read several times faster.
  async renderChunk(code) {
    const result = await transform(code, {
      minifyWhitespace: true,
      minifyIdentifiers: !isReadable,
      lineLimit: 100,
      legalComments: "none",
      sourcemap: "external",
    });
    if (/[^\0-\x7f]/.test(result.code)) this.error("a regular expression is not in ASCII");
    return result;
  },
};

export default [
  {
    input: { ...entries, cli: "src/cli/main.ts", builtins: BUILTINS },
    // Rollup would take a package that is not installed for one that users have.
    onLog: (level, log, report) => report(log.code === "UNRESOLVED_IMPORT" ? "error" : level, log),
    plugins: [
      quickStart,
      builtins,
      // The debug adapter's `events` is the npm package, so that it runs in a browser.
      nodeResolve({ preferBuiltins: false }),
      commonjs({ requireReturnsDefault: true }),
      esbuild({ target: "es2023" }),
      packaging,
    ],
    output: {
      dir: "dist",
      format: "cjs",
      entryFileNames: "[name].cjs",
      chunkFileNames: "[name]-chunk.cjs",
      dynamicImportInCjs: false,
      minifyInternalExports: !isReadable,
      // A name from another chunk is a property to V8, so the evaluator must not be split.
      // Node scans an entry for its exports when an ES module imports it, so each is kept small.
      manualChunks: (id) =>
        id.endsWith(entries.index)
          ? "core"
          : id.endsWith("src/jit/sampling.ts")
            ? "compiler"
            : undefined,
      sourcemap: true,
    },
  },
  {
    input: entries,
    plugins: [dts()],
    output: { dir: "dist", entryFileNames: "[name].d.cts", chunkFileNames: "[name]-types.d.cts" },
  },
];
