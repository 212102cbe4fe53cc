// The size of every combination. SWEEP picks some by a regular expression on "form / null / state", and SWEEP_CORES
// limits the processes: SWEEP="^clark-evans / .* / rounded" npm run validate -- sweep
// The states in three dimensions are picked by SWEEP="in space".
import { availableParallelism } from "node:os";
import { claim, some } from "../support.js";
import { COMBINATIONS, whyInexact, type Combination } from "./crossing.js";
import { refusalOf } from "./refusals.js";
import { isInSpace } from "./regions.js";
import { faultIn, isExact, printFaults, printOutliers, printRates, type Measured } from "./summary.js";
import { LEVEL } from "./tally.js";
import { chanceOfOutlier, isOutlier, MOST_ERRORS } from "./verdict.js";
import { talliesOf } from "./workers.js";

const IN_PLANE = { exact: 400, approximate: 100, fitted: 30 };
/** Each domain in space has as many combinations as a few planar states, so their pooled rates are sharp all the same. */
const IN_SPACE = { exact: 80, approximate: 40, fitted: 10 };
/** An outlier is settled on patterns that it has not seen, and an exact one on this many times as many. */
const SETTLING = { times: 5, firstReplicate: 1_000_000 };

function patternsFor(combination: Combination): number {
  const { exact, approximate, fitted } = isInSpace(combination.state.region) ? IN_SPACE : IN_PLANE;
  if (isExact({ combination })) return exact;
  return combination.nullModel.isFitted ? fitted : approximate;
}

function settlingPatternsFor(combination: Combination): number {
  return patternsFor(combination) * (isExact({ combination }) ? SETTLING.times : 1);
}

async function measure(combinations: readonly Combination[], cores: number): Promise<Measured[]> {
  const sample = (chosen: readonly Combination[], countOf: typeof patternsFor, firstReplicate: number) =>
    talliesOf(
      chosen.map((each) => ({ name: each.name, patterns: countOf(each), firstReplicate })),
      cores,
    );
  const firsts = await sample(combinations, patternsFor, 0);
  const outliers = combinations.filter((each, k) => !firsts[k].fault && isOutlier(each, firsts[k]));
  const seconds = await sample(outliers, settlingPatternsFor, SETTLING.firstReplicate);
  return combinations.map((combination, k) => ({
    combination,
    first: firsts[k],
    second: seconds[outliers.indexOf(combination)],
  }));
}

const isConfirmed = ({ combination, second }: Measured): boolean => !!second && isOutlier(combination, second);

function verdictOf(row: Measured): string {
  if (!isConfirmed(row)) return "not confirmed";
  return isExact(row) ? "WRONG SIZE" : `too high, and approximate: ${whyInexact(row.combination)}`;
}

async function sweep(wanted: readonly Combination[], inSpace: boolean): Promise<void> {
  const cores = Number(process.env.SWEEP_CORES ?? availableParallelism());
  if (!Number.isInteger(cores) || cores < 1) throw new Error("SWEEP_CORES must be a whole number above 0.");
  const chosen = wanted.filter(({ state }) => isInSpace(state.region) === inSpace);
  if (chosen.length === 0) return;
  const patterns = inSpace ? IN_SPACE : IN_PLANE;
  const rows = await measure(some(chosen.filter((each) => !refusalOf(each))), cores);
  const [faulty, sound] = [rows.filter(faultIn), rows.filter((row) => !faultIn(row))];
  const exact = sound.filter(isExact);

  console.log(
    `${chosen.length} combinations, of which ${chosen.length - rows.length} are refused by design. The level is ${100 * LEVEL}%. ` +
      `Each exact one has ${patterns.exact} patterns, each approximate one ${patterns.approximate}, and each fit ${patterns.fitted}.\n`,
  );
  printRates("Null", sound, ({ nullModel }) => nullModel.name);
  printRates("Test", sound, ({ form }) => form.test.name);
  printRates("State", sound, ({ state }) => state.name);
  printOutliers(
    sound.filter(({ second }) => second),
    verdictOf,
  );
  printFaults(faulty);

  const expected = exact.reduce((sum, row) => sum + chanceOfOutlier(row.combination, row.first.patterns), 0);
  const flagged = sound.filter((row) => !isExact(row) && isConfirmed(row));
  console.log(
    `${exact.filter(({ second }) => second).length} exact combinations were beyond ${MOST_ERRORS} standard errors at first, ` +
      `where chance gives ${expected.toFixed(2)}. ${flagged.length} of ${sound.length - exact.length} approximate ones are well above the level.`,
  );
  claim(`all ${rows.length} combinations give p-values (${faulty.length} do not)`, faulty.length === 0);
  const wrong = exact.filter(isConfirmed).length;
  if (exact.length > 0)
    claim(
      `all ${exact.length} exact sizes are within ${MOST_ERRORS} standard errors of the level, at first or on the fresh sample (${wrong} are not)`,
      wrong === 0,
    );
}

export async function run(): Promise<void> {
  const wanted = some(COMBINATIONS.filter(({ name }) => new RegExp(process.env.SWEEP ?? "").test(name)));
  await sweep(wanted, false);
  await sweep(wanted, true);
}
