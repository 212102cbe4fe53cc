// Runs tests against one mutant at a time. It is a process of its own, since a mutant may use up the memory.
import { on } from "node:events";
import { readFileSync } from "node:fs";
import { setImmediate } from "node:timers/promises";
import { runInThisContext } from "node:vm";
import { cleanUp, compile, load, prepare, useKernels } from "./modules.js";
import { TESTS } from "./settings.js";

for (const { file } of TESTS) await prepare(file);
useKernels(readFileSync("build/ppstat.wasm"));

/** Unlike a timer, this stops a loop that never yields, in WebAssembly too. */
function within(milliseconds, work) {
  globalThis.timedWork = work;
  return runInThisContext("timedWork()", { timeout: Math.ceil(milliseconds) });
}

const compiledAll = (sources) => new Map(sources.map(([path, source]) => [path, compile(path, source)]));

/** Vitest fails a run in which a promise is rejected unseen. */
let hasRejection = false;
process.on("unhandledRejection", () => (hasRejection = true));

const JOBS = {
  /** Each test with its time, on the unchanged code. */
  list() {
    const testsOf = load(new Map());
    return TESTS.flatMap(({ file, titles, serves }) =>
      testsOf(file).flatMap(({ title, run }, index) => {
        if (titles?.test(title) === false) return [];
        const start = performance.now();
        try {
          run();
        } catch (cause) {
          throw new Error(`${file}: "${title}" fails with no mutation.`, { cause });
        }
        return { file, index, title, serves, milliseconds: performance.now() - start };
      }),
    );
  },

  /** The mutants that each test reaches. Each test starts afresh, or a cache would hide what it relies on. */
  cover({ sources, tests }) {
    const instrumented = compiledAll(sources);
    return tests.map(({ file, index }) => {
      globalThis.__stryker__ = {};
      load(instrumented)(file)[index].run();
      return Object.keys(globalThis.__stryker__.mutantCoverage?.static ?? {}).map(Number);
    });
  },

  /** Stops at the first test that fails. */
  async attempt({ sources, tests }) {
    hasRejection = false;
    const testsOf = load(compiledAll(sources));
    for (const [place, { file, index, milliseconds }] of tests.entries()) {
      try {
        // A timeout counts as caught, so the limit leaves room for a busy machine and for empty caches.
        within(4000 + 10 * milliseconds, () => testsOf(file)[index].run());
      } catch (error) {
        return { status: error?.code === "ERR_SCRIPT_EXECUTION_TIMEOUT" ? "timed out" : "failed", place };
      }
    }
    await setImmediate();
    return { status: hasRejection ? "failed" : "survived" };
  },
};

const messages = on(process, "message");
process.send("ready");
for await (const [{ job, ...details }] of messages) {
  const answer = await JOBS[job](details);
  await setImmediate();
  cleanUp();
  process.send(answer);
}
