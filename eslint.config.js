import js from "@eslint/js";
import globals from "globals";
import typescript from "typescript-eslint";

/** What each folder of `src/` may import, besides itself. */
const core = ["lexer", "parser", "runtime", "interpreter"];
const layers = {
  lexer: [],
  runtime: [],
  parser: ["lexer"],
  check: ["lexer", "parser"],
  interpreter: ["lexer", "parser", "runtime"],
  stdlib: core,
  embed: [...core, "stdlib"],
  node: [...core, "stdlib", "embed"],
  conformance: [...core, "stdlib", "embed", "node"],
  cli: [...core, "stdlib", "embed", "node", "conformance", "check"],
};
const withOperatingSystem = ["node", "conformance", "cli"];

function rulesOfLayer([layer, allowed]) {
  const others = Object.keys(layers).filter((other) => other !== layer && !allowed.includes(other));
  const patterns = others.map((other) => ({
    regex: `^(\\.\\./)+${other}/`,
    message: `src/${layer} may not import src/${other}.`,
  }));
  const isPortable = !withOperatingSystem.includes(layer);
  if (isPortable) patterns.push({ regex: "^node:", message: "This must bundle for a browser." });
  return {
    files: [`src/${layer}/**`],
    rules: {
      "no-restricted-imports": ["error", { patterns }],
      "no-restricted-globals": ["error", ...(isPortable ? ["process", "Buffer", "require"] : [])],
    },
  };
}

export default typescript.config(
  { ignores: ["dist"] },
  js.configs.recommended,
  typescript.configs.recommended,
  {
    languageOptions: { globals: globals.node },
    rules: {
      eqeqeq: "error",
      "no-eval": "error",
      "no-new-func": "error",
      // Lua strings are bytes, control characters included.
      "no-control-regex": "off",
      "@typescript-eslint/no-unused-vars": ["error", { argsIgnorePattern: "^_" }],
    },
  },
  { files: ["bin/**"], rules: { "@typescript-eslint/no-require-imports": "off" } },
  Object.entries(layers).map(rulesOfLayer),
);
