// One question's tests, from their simulations to one p-value.
import { PpstatError } from "../../core/errors.js";
import type { Demand } from "../../engine/analysis.js";
import type { PatternPlan } from "../../engine/patterns/definition.js";
import type { AssessedTest } from "../../engine/result.js";
import { combinedMeasures, type Extremeness } from "../../inference/combine.js";
import type { Data } from "../../inference/draws.js";
import type { NullTable } from "../../inference/null-table.js";
import { rejects } from "../../inference/p-values.js";
import { SequentialTest, type Stop } from "../../inference/sequential.js";
import type { StandIn } from "./stand-in.js";

export interface AssessedPart extends AssessedTest {
  readonly plan: PatternPlan;
  /** Set if it is simulated on fewer points than the data have. */
  readonly standIn: StandIn | undefined;
}

/** Its methods take the tables of all its parts, end to end. */
export class Combination {
  readonly nullCount: number;
  /** Undefined for a test that combines its own statistics, and runs in full. */
  private readonly sequential: SequentialTest | undefined;
  private tables: readonly NullTable[] = [];

  constructor(
    readonly parts: readonly AssessedPart[],
    data: Data,
    mayStop: boolean,
  ) {
    const [{ assessment: first, options }] = parts;
    const nulls = parts.flatMap(({ assessment }) => assessment.nulls);
    this.nullCount = nulls.length;
    const extremenessAt = (rows: number): Extremeness[] =>
      this.withTables(rows).flatMap(([{ assessment }, own]) => assessment.extremeness!(own));
    // A curve is ranked among the others, so a simulated one must take the data's place. Other values stand alone.
    const extremenessAmong = (from: number, count: number): Extremeness[] =>
      nulls.every(({ ofPatterns }) => ofPatterns)
        ? parts.flatMap(({ plan }, k) => {
            const table = this.tables[k];
            return plan.assess(table.range(from, 1).values, data).extremeness!([table.range(from + 1, count - 1)]);
          })
        : extremenessAt(from + count).map((values) => values.subarray(1 + from));
    this.sequential =
      first.extremeness &&
      new SequentialTest(
        {
          ...options,
          measures: (rows) => combinedMeasures(extremenessAt(rows)),
          measuresAmong: (from, count) => combinedMeasures(extremenessAmong(from, count)),
        },
        mayStop && nulls.length === parts.length,
      );
  }

  demand(tables: readonly NullTable[], forecasts: boolean): Demand[] {
    const available = this.take(tables);
    const now = this.sequential?.advance(available);
    const likely = forecasts ? this.sequential?.forecast(available) : now;
    return this.parts.flatMap(({ assessment }) =>
      assessment.nulls.map(({ simulations }) => ({ now: now ?? simulations, likely: likely ?? simulations })),
    );
  }

  /** For a study and for a result alike. Throws if there is no p-value. */
  decide(tables: readonly NullTable[]): Stop {
    const [{ assessment, options }] = this.parts;
    const stop = this.sequential?.outcome(this.take(tables)) ?? {
      pValue: assessment.pValue(tables),
      rows: options.simulations,
    };
    if (assessment.distrust && rejects(stop.pValue, options.level))
      throw new PpstatError("undefined-statistic", assessment.distrust);
    return stop;
  }

  /** Each part as it would be alone with `rows` simulations, and its own tables. */
  withTables(rows: number, tables = this.tables): [AssessedTest, NullTable[]][] {
    let end = 0;
    return this.parts.map((part) => {
      const own = tables.slice(end, (end += part.assessment.nulls.length));
      if (rows === part.options.simulations) return [part, own];
      return [{ ...part, options: { ...part.options, simulations: rows } }, own.map((table) => table.head(rows))];
    });
  }

  /** Returns the number of simulations that every part has. */
  private take(tables: readonly NullTable[]): number {
    this.tables = tables;
    return Math.min(...tables.map(({ rows }) => rows));
  }
}
