// npm run mutate -- [--survivors] [--thorough] [--workers N] [PATH…]. docs/mutation.md describes it.
import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { availableParallelism } from "node:os";
import { parseArgs } from "node:util";
import { findMutants, mutated } from "./mutants.js";
import { LEAST_SCORE, PARTS, RECORD, RECORD_MILLISECONDS } from "./settings.js";
import { shareOut, Worker } from "./workers.js";

const REPORT = "mutation/report.json";

const { values: flags, positionals: paths } = parseArgs({
  options: {
    survivors: { type: "boolean" },
    thorough: { type: "boolean" },
    workers: { type: "string", default: String(availableParallelism()) },
  },
  allowPositionals: true,
});
if (!/^[1-9]\d*$/.test(flags.workers)) throw new Error("--workers must be a whole number above 0.");
const started = performance.now();
const elapsed = () => `${Math.round((performance.now() - started) / 1000)} s`;
const isCaught = ({ status }) => ["failed", "timed out", "out of memory"].includes(status);

const { mutants, wording, sources } = await findMutants(paths);
if (mutants.length === 0) throw new Error(`Nothing is mutated in ${paths.join(" or ")}.`);
const report = existsSync(REPORT) ? JSON.parse(readFileSync(REPORT, "utf8")) : {};
const save = () => writeFileSync(REPORT, JSON.stringify(report, null, 1));
const pending = mutants.filter(({ key }) => !(flags.survivors && isCaught(report[key] ?? {})));

const workers = Array.from({ length: Number(flags.workers) }, () => new Worker());
const tests = (await workers[0].ask("list")).sort((a, b) => a.milliseconds - b.milliseconds);
const reaching = new Map(pending.map(({ id }) => [id, []]));
const fileOf = new Map(mutants.map(({ id, file }) => [id, file]));
/** For each test and file, the mutants that it reaches there, as one text. */
const routes = new Map();
await Promise.all(
  workers.map(async (worker, k) => {
    const own = tests.filter((_, place) => place % workers.length === k);
    const reached = await worker.ask("cover", { sources, tests: own });
    reached.forEach((ids, place) => {
      routes.set(own[place], {});
      for (const id of ids.filter((each) => fileOf.has(each) && own[place].serves?.test(fileOf.get(each)) !== false)) {
        reaching.get(id)?.push(own[place]);
        routes.get(own[place])[fileOf.get(id)] += ` ${id}`;
      }
    });
  }),
);
console.error(`${pending.length} mutants to try, with ${tests.length} tests (${elapsed()})`);

/**
 * Hundreds of recorded calls may reach a mutant, and most are alike to it. Those that take different routes through its
 * file go first, until the time is used. Leaving tests out can only lower a score.
 */
function testsFor({ id, file }) {
  const own = reaching.get(id).sort((a, b) => a.milliseconds - b.milliseconds);
  if (flags.thorough) return own;
  const recorded = own.filter((test) => test.file === RECORD);
  const cheapest = new Map(recorded.toReversed().map((test) => [routes.get(test)[file], test]));
  const isFirst = (test) => cheapest.get(routes.get(test)[file]) === test;
  let spent = 0;
  const chosen = new Set(
    [...recorded.filter(isFirst), ...recorded.filter((test) => !isFirst(test))].filter(
      ({ milliseconds }) => (spent += milliseconds) - milliseconds < RECORD_MILLISECONDS,
    ),
  );
  return own.filter((test) => test.file !== RECORD || chosen.has(test));
}

/** By file, the tests that caught its mutants, latest first. Neighbours tend to be caught by the same test. */
const catchers = new Map();
let done = 0;
await shareOut(workers, pending, async (worker, mutant) => {
  const { id, key, file } = mutant;
  const own = reaching.get(id);
  const likely = (catchers.get(file) ?? []).filter((test) => own.includes(test)).slice(0, 8);
  const order = [...new Set([...own.filter(({ title }) => title === report[key]?.by), ...likely, ...testsFor(mutant)])];
  const start = performance.now();
  const { status, place } =
    order.length === 0
      ? { status: "not reached" }
      : await worker.attempt({ sources: [[file, mutated(mutant)]], tests: order });
  if (status === "failed" && order[place])
    catchers.set(file, [...new Set([order[place], ...(catchers.get(file) ?? [])])]);
  report[key] = { status, by: order[place]?.title, milliseconds: Math.round(performance.now() - start) };
  if (++done % 250 > 0) return;
  console.error(`${done} of ${pending.length} (${elapsed()})`);
  save();
});
for (const worker of workers) worker.close();
save();

const brief = (code) => code.replace(/\s+/g, " ").replace(/^(.{70}).+/, "$1…");
for (const { key, file, line, original, replacement } of mutants) {
  const { status } = report[key];
  if (!isCaught({ status })) console.log(`${file}:${line} ${status}: ${brief(original)}  →  ${brief(replacement)}`);
}

const scores = {};
for (const part of [...Object.keys(PARTS), "all"]) {
  const outcomes = mutants.filter((mutant) => part === "all" || mutant.part === part).map(({ key }) => report[key]);
  if (outcomes.length === 0) continue;
  const [count, caught] = [
    (wanted) => outcomes.filter(({ status }) => status === wanted).length,
    outcomes.filter(isCaught).length,
  ];
  scores[part] = {
    mutants: outcomes.length,
    failed: count("failed"),
    "never ended": caught - count("failed"),
    survived: count("survived"),
    "not reached": count("not reached"),
    "score, %": Math.floor((1000 * caught) / outcomes.length) / 10,
  };
  if (caught < LEAST_SCORE * outcomes.length) process.exitCode = 1;
}
console.table(scores);
console.log(`${wording} mutants of wording were left out. It took ${elapsed()}.`);
if (process.exitCode) console.log(`Each part must score ${100 * LEAST_SCORE}% or more.`);
