import { availableParallelism } from "node:os";
import { defineConfig } from "vitest/config";

export default defineConfig({
  test: {
    include: ["tests/**/*.test.ts"],
    // Most tests wait on a compiler process, so these are guards against hangs and no more.
    testTimeout: 180_000,
    hookTimeout: 600_000,
    maxWorkers: availableParallelism(),
    maxConcurrency: 2,
  },
});
