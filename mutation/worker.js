// Runs tests against one mutant at a time. It is a process of its own, since a mutant may use up the memory.
import { on } from "node:events";
import { setImmediate } from "node:timers/promises";
import { runInThisContext } from "node:vm";
import { cleanUp, compile, load, prepare, useKernels } from "./modules.js";
import { TESTS } from "./settings.js";

for (const { file } of TESTS) await prepare(file);
useKernels();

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
  async attempt({ sources, tests, patience = 1.5 }) {
    hasRejection = false;
    const testsOf = load(compiledAll(sources));
    for (const [place, { file, index, milliseconds }] of tests.entries()) {
      const [limit, start] = [2000 + 5 * milliseconds, process.cpuUsage()];
      try {
        within(patience * limit, () => testsOf(file)[index].run());
      } catch (error) {
        if (error?.code !== "ERR_SCRIPT_EXECUTION_TIMEOUT") return { status: "failed", place };
        // A timeout counts as caught, so it must be the mutant that used the time, and not a busy machine.
        if (process.cpuUsage(start).user / 1000 >= limit) return { status: "timed out", place };
        return JOBS.attempt({ sources, tests, patience: 2 * patience });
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
