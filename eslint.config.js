import js from "@eslint/js";
import globals from "globals";
import tseslint from "typescript-eslint";
import { noImportCircles } from "./scripts/no-import-circles.js";

/** From the bottom up. A folder may import only from the layers below its own. */
const LAYERS = [
  ["core"],
  ["geometry"],
  ["inference"],
  ["estimators", "models"],
  ["fitting"],
  ["nulls"],
  ["engine"],
  ["methods"],
  ["analyses"],
  ["io", "study"],
  ["execution", "report"],
  ["benchmark"],
  ["cli", "web"],
];
const NODE_ONLY = ["src/cli/**", "src/execution/queue/**"];

const layerRules = LAYERS.flatMap((folders, level) =>
  folders.map((folder) => {
    const above = LAYERS.slice(level)
      .flat()
      .filter((name) => name !== folder);
    const patterns = above.map((name) => ({ regex: `^(\\.\\./)+${name}/`, message: "Imports run one way." }));
    return { files: [`src/${folder}/**`], rules: { "no-restricted-imports": ["error", { patterns }] } };
  }),
);

export default tseslint.config(
  { ignores: ["build"] },
  js.configs.recommended,
  tseslint.configs.recommended,
  { files: ["**/*.js", "**/*.cjs", "test/**", "bench/**"], languageOptions: { globals: globals.node } },
  { files: ["src/web/**/*.js"], languageOptions: { globals: { ...globals.browser, ...globals.serviceworker } } },
  {
    rules: {
      eqeqeq: "error",
      "@typescript-eslint/no-unused-vars": ["error", { ignoreRestSiblings: true, argsIgnorePattern: "^_" }],
    },
  },
  ...layerRules,
  {
    files: ["src/**"],
    plugins: { ppstat: { rules: { "no-import-circles": noImportCircles } } },
    rules: { "ppstat/no-import-circles": "error" },
  },
  {
    files: ["src/**"],
    ignores: NODE_ONLY,
    rules: {
      "@typescript-eslint/no-restricted-imports": [
        "error",
        { patterns: [{ regex: "^node:", message: "This code runs in browsers too." }] },
      ],
    },
  },
  // AssemblyScript has 64-bit integers, and its == never converts.
  { files: ["assembly/**"], rules: { "no-loss-of-precision": "off", eqeqeq: "off" } },
);
