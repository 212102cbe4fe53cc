// What a reader is shown of one test on each group of a file.
import { questionsOf, type GroupedCurves, type GroupedResult } from "../../analyses/across-samples.js";
import { distinctWarnings, type Warning } from "../../core/errors.js";
import { counted, figure, percent } from "../../core/words.js";
import { rejects } from "../../inference/p-values.js";
import { warningsOfSamples } from "../../methods/groups/warnings.js";
import { pValueText, type Section } from "./sections.js";

export function groupLabel(name: string): string {
  return name === "" ? "(blank)" : name;
}

export function groupWarnings({ groups }: GroupedResult | GroupedCurves): Warning[] {
  const tested = groups.flatMap(({ group, result }) =>
    result ? [{ name: groupLabel(group), warnings: result.warnings, result }] : [],
  );
  const warnings = warningsOfSamples(tested);
  const first = tested[0].result;
  if (!("test" in first)) return warnings;
  if (first.monteCarloError > 0 && (2 * tested.length) / (first.options.simulations + 1) > first.options.level) {
    const message = `With ${counted(tested.length, "group")}, adjusted p-values may be unable to reach the level. Use at least ${Math.ceil((2 * tested.length) / first.options.level)} simulations.`;
    warnings.push({ code: "too-few-simulations", message });
  }
  return distinctWarnings(warnings);
}

export function groupSections({ by, groups }: GroupedResult): Section[] {
  const { level, seed } = groups.flatMap(({ result }) => result ?? [])[0].options;
  const questions = questionsOf(groups);
  const marked = (pValue: number | null): string =>
    `${pValueText(pValue)}${pValue !== null && rejects(pValue, level) ? " *" : ""}`;
  const rows = groups.flatMap(({ group, result, effectSize, adjustedPValue, adjustedPValues }) => {
    if (!result) return [];
    const values =
      questions.length > 0
        ? questions.map((name) => marked(adjustedPValues[name]))
        : [
            effectSize === null ? "" : `${effectSize < 0 ? "" : "+"}${figure(effectSize, 2)}`,
            pValueText(result.pValue),
            marked(adjustedPValue),
          ];
    return [[groupLabel(group), String(result.n), ...values]];
  });
  return [
    {
      heading: `P-values adjusted across groups by Holm's method; * is rejected at the ${percent(level)} level (seed ${seed})`,
      header: [by, "Points", ...(questions.length > 0 ? questions : ["Effect", "Its own p", "Adjusted p"])],
      rows,
    },
    {
      heading: "Groups that could not be tested",
      rows: groups.flatMap(({ group, n, error }) =>
        error ? [[groupLabel(group), counted(n, "point"), error.message]] : [],
      ),
    },
  ].filter((section) => section.rows.length > 0);
}
