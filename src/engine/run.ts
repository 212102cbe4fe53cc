// Running an analysis on this thread. src/execution takes the same steps on others.
import { measureWhole } from "../inference/measurement.js";
import { cachedTable, tablesOnDemand } from "../inference/monte-carlo.js";
import { streamOfSeed } from "../inference/streams.js";
import { NO_PLUGINS } from "../inference/user-code.js";
import { acceptData, inFull, type Analysis, type Job } from "./analysis.js";
import { resolveOptions } from "./options.js";

export function runAnalysis<Data, Options extends object, Result>(
  analysis: Analysis<Data, Options, Result>,
  given: unknown,
  givenOptions: unknown,
  plugins = NO_PLUGINS,
): Result {
  const data = acceptData(analysis, given);
  const options = resolveOptions(analysis, givenOptions, plugins, data);
  return runJob(analysis.start(data, options, plugins), options.seed);
}

export function runJob<Result>(job: Job<Result>, seed: number): Result {
  const { simulations, demand, finish } = job.resume(measureWhole(job.measurement));
  // The loop below would give the same, but adds a few percent to the time of a small estimate.
  if (simulations.length === 0) return finish([]);
  const key = streamOfSeed(seed);
  return finish(
    tablesOnDemand(
      simulations,
      (tables) => (demand?.(tables, false) ?? simulations.map(inFull)).map(({ now }) => now),
      key,
      (model, rows) => (model.cacheKey && rows === model.simulations ? cachedTable(model, key) : undefined),
    ),
  );
}
