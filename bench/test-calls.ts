// Every test at its defaults, on whatever it needs made from one pattern.
import * as ppstat from "ppstat";
import { pattern, type Pattern, type Sample } from "ppstat";
import type { TestName } from "../src/methods/table.js";

/** The pattern's own types if it has any, and otherwise three by turns. */
function typed({ x, y, window, marks }: Pattern): Pattern {
  const type = marks?.type ?? Array.from(x, (_, index) => "abc"[index % 3]);
  return pattern({ x, y, marks: { type } }, window);
}

const bare = ({ x, y, window }: Pattern): Pattern => pattern({ x, y }, window);

/** Each lacks another eighth of the points. */
function samplesFrom({ x, y, window }: Pattern): Sample[] {
  return Array.from({ length: 8 }, (_, sample) => {
    const isKept = (_: number, index: number): boolean => index % 8 !== sample;
    return { pattern: pattern({ x: x.filter(isKept), y: y.filter(isKept) }, window), group: sample % 2 };
  });
}

type Call = (points: Pattern, options: { seed: number }) => () => unknown;

function on<Data>(dataFrom: (points: Pattern) => Data, test: (data: Data, options: { seed: number }) => unknown): Call {
  return (points, options) => {
    const data = dataFrom(points);
    return () => test(data, options);
  };
}

export const CALLS: Record<TestName, Call> = {
  diagnose: on(bare, ppstat.diagnose),
  stationarity: on(bare, ppstat.stationarityTest),
  uniformity: on(bare, ppstat.uniformityTest),
  summary: on(bare, ppstat.summaryTest),
  "inter-event": on(bare, ppstat.interEventTest),
  "clark-evans": on(bare, ppstat.clarkEvansTest),
  hopkins: on(bare, ppstat.hopkinsTest),
  quadrat: on(bare, ppstat.quadratTest),
  zonal: on(bare, ppstat.zonalTest),
  compare: on(samplesFrom, ([first, second], options) => ppstat.compareSpectra(first.pattern, second.pattern, options)),
  colocation: on(typed, ppstat.colocationTest),
  association: on(typed, ppstat.associationTest),
  "relative-risk": on(typed, (points, options) =>
    ppstat.relativeRisk(points, { from: points.marks!.type[0]!, ...options }),
  ),
  covariate: on(bare, (points, options) => ppstat.covariateTest(points, { covariate: "x", ...options })),
  groups: on(samplesFrom, ppstat.groupTest),
  combined: on(bare, ppstat.combinedTest),
};
