// The code ships as CommonJS, with thin ES modules in front of it. That gives `import` and
// `require` the same classes, and it is faster: V8 treats a top-level `const` or class as a
// constant, but not once it is exported from an ES module, or rewritten to `var` as esbuild's
// bundler does.
import fs from "node:fs";
import commonjs from "@rollup/plugin-commonjs";
import { nodeResolve } from "@rollup/plugin-node-resolve";
import { dts } from "rollup-plugin-dts";
import esbuild from "rollup-plugin-esbuild";

const entries = {
  index: "src/embed/index.ts",
  node: "src/node/index.ts",
  conformance: "src/conformance/index.ts",
};

/** Adds the ES module in front of each entry, and the licences of the bundled packages. */
const packaging = {
  name: "packaging",
  buildStart: () => fs.rmSync("dist", { recursive: true, force: true }),
  generateBundle(_, bundle) {
    const emit = (fileName, source) => this.emitFile({ type: "asset", fileName, source });
    for (const name of Object.keys(entries)) {
      const names = bundle[`${name}.cjs`].exports.join(", ");
      emit(`${name}.js`, `import api from "./${name}.cjs";\nexport const { ${names} } = api;\n`);
      emit(`${name}.d.ts`, `export * from "./${name}.cjs";\n`);
    }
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

/** What two packages do as they load, for features that are not used here, at a cost to every start. */
const UNUSED_WORK = {
  "commander/lib/command.js": "require('node:child_process')",
  "picocolors/picocolors.js": "p.stdout",
};

const withoutUnusedWork = {
  name: "without-unused-work",
  transform(code, id) {
    const work = UNUSED_WORK[id.split("node_modules/").at(-1)];
    return work ? { code: code.replace(work, "undefined"), map: null } : null;
  },
};

export default [
  {
    input: { ...entries, cli: "src/cli/main.ts" },
    external: [/^node:/],
    plugins: [
      withoutUnusedWork,
      nodeResolve(),
      commonjs(),
      esbuild({ target: "es2023" }),
      packaging,
    ],
    output: {
      dir: "dist",
      format: "cjs",
      entryFileNames: "[name].cjs",
      chunkFileNames: "[name]-chunk.cjs",
      dynamicImportInCjs: false,
      // A name from another chunk is a property to V8, so the evaluator must not be split.
      manualChunks: (id) => (id.endsWith(entries.index) ? "core" : undefined),
      sourcemap: true,
    },
  },
  {
    input: entries,
    plugins: [dts()],
    output: { dir: "dist", entryFileNames: "[name].d.cts", chunkFileNames: "[name]-types.d.cts" },
  },
];
