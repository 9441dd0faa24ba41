import { availableParallelism } from "node:os";
import { defineConfig } from "vitest/config";

export default defineConfig({
  test: {
    include: ["tests/**/*.test.ts"],
    globalSetup: "tests/support/tools.ts",
    // Most tests wait on a compiler process, so these are guards against hangs and no more.
    testTimeout: 180_000,
    hookTimeout: 600_000,
    maxWorkers: availableParallelism(),
    maxConcurrency: 2,
    // Some tests compile in their own process. This stays under the usual 8 MB limit of the system.
    execArgv: ["--stack-size=7000"],
    server: { deps: { external: [/\/dist\//] } },
  },
});
