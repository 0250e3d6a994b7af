import { builtinModules } from "node:module";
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
  hints: core,
  embed: [...core, "stdlib", "hints"],
  tools: [...core, "stdlib", "hints", "embed", "check"],
  snapshot: [...core, "stdlib", "embed", "check"],
  redis: [...core, "stdlib", "embed"],
  jit: [...core, "embed"],
  node: [...core, "stdlib", "hints", "embed", "jit", "tools"],
  conformance: [...core, "stdlib", "embed", "node"],
  cli: ["runtime", "node", "conformance", "tools"],
};
const withOperatingSystem = ["node", "conformance", "cli"];

/** The folders of `src/interpreter/`, lowest first. A value comes only from a lower one; a type from any. */
// prettier-ignore
const interpreterLayers = [
  "model", "dialects", "control", "memory", "calling", "operations", "nodes", "builder", "debugging",
];

/** The files of `src/embed/` that carry values across, likewise, and for types too. */
const embedOrder = [
  "identities",
  "boundary",
  "handle",
  "handles",
  "arguments",
  "host-calls",
  "exposed",
  "classes",
  "to-host",
  "to-lua",
  "bridge",
];

const commandLine = {
  regex: "/runtime/(?!strings|fault)|/node/(session/(?!index)|lua|dialects|host|loading|module-)",
  message: "The command line uses the public API and src/node/session/index.ts.",
};

/** A dialect is asked for a feature, never for its name. */
const NAME = "Literal[value=/^lua(u|5\\d?)?$/]";
const comparisons = [
  `BinaryExpression > ${NAME}`,
  `SwitchCase > ${NAME}`,
  `CallExpression[callee.property.name=/^(includes|startsWith|has)$/] ${NAME}`,
].map((selector) => ({
  selector,
  message: "Give the dialect's profile a field, or override the function in its folder.",
}));

const catchAll = {
  selector:
    "SwitchStatement[discriminant.property.name='kind']:has(SwitchCase > Literal) > SwitchCase[test=null]",
  message: "List every kind, so that the linter shows where a new one needs a case.",
};

const lateImport = {
  selector: "ImportExpression",
  message: "The order of imports is checked only for those at the top of a file.",
};

function restricting(files, layer, ...more) {
  const allowed = [layer, ...layers[layer]];
  const others = Object.keys(layers).filter((other) => !allowed.includes(other));
  const patterns = others.map((other) => ({
    regex: `^(\\.\\./)+${other}/`,
    message: `src/${layer} may not import src/${other}.`,
  }));
  const isPortable = !withOperatingSystem.includes(layer);
  const builtins = `^(node:|(${builtinModules.join("|")})$)`;
  if (isPortable) patterns.push({ regex: builtins, message: "This must bundle for a browser." });
  return {
    files: [`src/${files}`],
    rules: {
      "@typescript-eslint/no-restricted-imports": ["error", { patterns: [...patterns, ...more] }],
      "no-restricted-syntax": [
        "error",
        catchAll,
        ...comparisons,
        ...(layer === "cli" ? [] : [lateImport]),
      ],
      "no-restricted-globals": ["error", ...(isPortable ? ["process", "Buffer", "require"] : [])],
    },
  };
}

const importRules = [
  ...Object.keys(layers).map((layer) => restricting(`${layer}/**`, layer)),
  restricting("cli/**", "cli", commandLine),
  ...interpreterLayers.map((folder, index) =>
    restricting(`interpreter/${folder}/**`, "interpreter", {
      regex: `^(\\.\\./)+(interpreter/)?(${["[^/]+\\.js$", ...interpreterLayers.slice(index + 1).map((name) => `${name}/`)].join("|")})`,
      allowTypeImports: true,
      message: `That is above src/interpreter/${folder}.`,
    }),
  ),
  ...embedOrder.slice(0, -1).map((file, index) =>
    restricting(`embed/${file}.ts`, "embed", {
      regex: `^\\./(${embedOrder.slice(index + 1).join("|")})\\.js$`,
      message: `That is above src/embed/${file}.ts.`,
    }),
  ),
];

export default typescript.config(
  { ignores: ["**/dist"] },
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
  { files: ["bin/**", "editors/**"], rules: { "@typescript-eslint/no-require-imports": "off" } },
  {
    files: ["playground/src/**"],
    rules: {
      "no-restricted-imports": [
        "error",
        { patterns: [{ regex: "/(src|dist)/", message: "Use the package's entries." }] },
      ],
      "no-restricted-properties": [
        "error",
        ...["innerHTML", "outerHTML", "insertAdjacentHTML"].map((property) => ({
          property,
          message: "A script's text is only ever shown as text.",
        })),
      ],
    },
  },
  {
    files: ["src/**", "playground/src/**"],
    languageOptions: { parserOptions: { projectService: true } },
    rules: {
      "@typescript-eslint/switch-exhaustiveness-check": [
        "error",
        { considerDefaultExhaustiveForUnions: true },
      ],
    },
  },
  importRules,
);
