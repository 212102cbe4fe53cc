import { availableParallelism } from "node:os";
import { defineConfig } from "vitest/config";

/** These start a browser, Redis or GDAL, run the command many times, or wait for seconds. */
const WITH_SERVICES = [
  "page",
  "page-*",
  "anndata-page",
  "bundlers",
  "queue",
  "queue-workers",
  "endless-plugins",
  "plugin-strays",
  "plugin-late-helpers",
  "gdal-vectors",
  "gdal-rasters",
  "proj-systems",
].map((name) => `test/${name}.test.ts`);

export default defineConfig({
  test: {
    testTimeout: 120_000,
    hookTimeout: 120_000,
    // The default leaves a core idle. Files share a process, so that the library is loaded and optimised once in each.
    maxWorkers: availableParallelism(),
    isolate: false,
    setupFiles: ["test/support/setup.ts"],
    projects: [
      { extends: true, test: { name: "node", include: ["test/**/*.test.ts"], exclude: WITH_SERVICES } },
      { extends: true, test: { name: "services", include: WITH_SERVICES } },
    ],
  },
});
