import { availableParallelism } from "node:os";
import { defineConfig } from "vitest/config";

export default defineConfig({
  test: {
    include: ["test/**/*.test.ts"],
    testTimeout: 120_000,
    hookTimeout: 120_000,
    // The default leaves a core idle. Files share a process, so that the library is loaded and optimised once in each.
    maxWorkers: availableParallelism(),
    isolate: false,
  },
});
