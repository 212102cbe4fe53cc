// What 0.1.0 allowed and 0.2.0 contradicts. Each marked line no longer compiles: see docs/upgrading.md.
import type { powerStudy, simulate } from "ppstat";
import type {
  Diagnosis,
  Model,
  PointsInput,
  Study,
  StudyResult,
  SummaryFunction,
  ZonalOptions,
  ZonalResult,
  TestResult,
} from "ppstat";
import type { LoadedGroup, LoadedPattern, ReadOptions } from "ppstat/io";
import type { Pool } from "ppstat/pool";

type Old = Pick<Pool, "threads" | "test" | "study" | "close">;
type Shown = Pick<ZonalResult, "anova" | "comparisons" | "frequencies" | "groups" | "isotropy" | "variance" | "zones">;
type Base = Pick<ZonalResult, keyof TestResult>;
type Settings = Diagnosis["options"];
type Summary = "L" | "K" | "G" | "F" | "J" | "pcf";

export const group = (pattern: LoadedPattern): LoadedGroup => ({ name: "all", pattern }); // superseded
export const double = (methods: Old): Pool => methods; // superseded
export const zonal = (base: Base, shown: Shown): ZonalResult => ({ ...base, ...shown }); // superseded
export const settings: Settings = { seed: 1, level: 0.05, simulations: 9, timeLimit: 1, headline: "zonal" }; // superseded
export const wanted = ({ where }: ReadOptions): string | number | undefined => where?.species; // superseded
export const summary = (curve: SummaryFunction): Summary => curve.summary; // superseded
export const version = (result: StudyResult): 1 => result.formatVersion; // superseded
export const extend = (options: ZonalOptions): unknown => options.frequencies?.push(9); // superseded
export const study = (given: Parameters<typeof powerStudy>[0]): Study => given; // superseded
export const model = (given: Parameters<typeof simulate>[0]): Model => given; // superseded
const labelled = { x: [0], y: [0], marks: ["oak"] };
export const points: PointsInput = labelled; // superseded
