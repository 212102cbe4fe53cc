// The remedies of docs/upgrading.md for 0.1.0/superseded.ts, and the uses that rule out restoring those lines.
import assert from "node:assert/strict";
import { diagnose, pattern, rectangle, zonalTest } from "ppstat";
import type { Diagnosis, PointsInput, StudyResult, SummaryFunction, ZonalOptions, ZonalResult } from "ppstat";
import type { Condition, LoadedGroup, LoadedPattern, ReadOptions } from "ppstat/io";
import type { Pool } from "ppstat/pool";
import { scatter } from "./support.js";

const trees = pattern(scatter(300, 12345), rectangle(0, 0, 1, 1));
const common = { seed: 1, simulations: 19 };

export const group = (pattern: LoadedPattern): LoadedGroup => ({
  name: "all",
  values: ["all"],
  rows: pattern.n,
  pattern,
});
export const label = ({ values, rows }: LoadedGroup): string => `${values.join()}: ${rows.toFixed()}`;

export const double = (methods: Omit<Pool, "curve" | "discrepancy">): number => methods.threads;
export const curveOn = (pool: Pool): Promise<SummaryFunction> => pool.curve(trees);

const zonal: ZonalResult = { ...zonalTest(trees, { ...common, zones: [3, 2] }), pValue: 0.5 };
assert.deepEqual([zonal.zoning[0], zonal.zoning[1]], [3, 2]);
const settings: Diagnosis["options"] = { ...diagnose(trees, common).options, headline: "zonal" };
assert.equal(settings.zonalCalibration.toUpperCase(), "FITTED");

const wanted = ({ where }: ReadOptions): Condition | undefined => where?.dbh;
assert.deepEqual(wanted({ where: { dbh: { ">": 30 } } }), { ">": 30 });

export const summary: SummaryFunction["summary"] = "mark-K";
export const version: StudyResult["formatVersion"] = 2;

const options: ZonalOptions = { frequencies: [1, 2] as const };
options.frequencies = [...(options.frequencies ?? []), 9];

const labelled: PointsInput = { x: [0], y: [0], marks: { species: ["oak"] } };
assert.deepEqual(pattern(labelled, trees.window).marks, { species: ["oak"] });
