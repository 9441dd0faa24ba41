import js from "@eslint/js";
import { defineConfig } from "eslint/config";
import typescript from "typescript-eslint";

/** Each may import only those before it. */
const PHASES = [
  "syntax",
  "std",
  "check",
  "compatibility",
  "ir",
  "analysis",
  "representation",
  "passes",
  "output",
  "emit",
  "api",
  "project",
  "driver",
  "node",
  "plugin",
  "inspector",
  "cli",
];
/** The library's types and the arithmetic on paths import nothing, so every phase may use them. */
const SHARED = "driver/(api|paths)\\.js";
const NEEDS_NODE = ["node", "plugin", "inspector", "cli"];

/** These write what the passes have decided, and decide nothing about the program themselves. */
const ONLY_FOLLOWS_PLAN = ["output", "emit", "api"];

const noAnalysis = {
  regex: "^(\\.\\./)+(analysis|passes)/",
  message: "Decide it in a pass, and read the tree or the plan here.",
};
const noNode = { regex: "^node:", message: "This code also runs in a browser." };

function restrictImports(files, patterns, ignores = []) {
  return { files, ignores, rules: { "no-restricted-imports": ["error", { patterns }] } };
}

const phaseRules = PHASES.slice(0, -1).map((phase, index) =>
  restrictImports(
    [`src/${phase}/**`],
    [
      {
        regex: `^(\\.\\./)+(?!${SHARED})(${PHASES.slice(index + 1).join("|")})/`,
        message: "A phase depends only on those before it.",
      },
      ...(ONLY_FOLLOWS_PLAN.includes(phase) ? [noAnalysis] : []),
      ...(NEEDS_NODE.includes(phase) ? [] : [noNode]),
    ],
  ),
);

export default defineConfig(
  { ignores: [".zig-cache", "dist", "fixtures"] },
  js.configs.recommended,
  typescript.configs.recommended,
  {
    rules: {
      "@typescript-eslint/no-unused-vars": ["error", { argsIgnorePattern: "^_" }],
    },
  },
  phaseRules,
  restrictImports(
    ["prelude/**"],
    [{ regex: "^(?!\\.)|/src/", message: "The prelude is copied beside generated code, alone." }],
    ["prelude/node.ts"],
  ),
);
