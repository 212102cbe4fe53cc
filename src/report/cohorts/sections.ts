// The tables that a reader is shown of a comparison of groups.
import { capitalised, counted, figure, grouped, lengthText, listed, percent } from "../../core/words.js";
import { subjectCountOf } from "../../methods/groups/design.js";
import { rejects } from "../../inference/p-values.js";
import type { ComparedSubject, CurveComparison, GroupEffect, PairComparison } from "../../methods/groups/details.js";
import { isBetweenTypes } from "../../methods/groups/options.js";
import type { GroupResult } from "../../methods/groups/test.js";
import { functionTitle, pValueText, type Section } from "../results/sections.js";
import {
  betweenName,
  byReference,
  clearestFirst,
  distanceWord,
  groupsInOrder,
  intervalText,
  isDescribed,
  isWeighted,
  READING_NAMES,
  REFERENCE_NAMES,
  signedPercent,
  type Cohort,
} from "./comparisons.js";

const MOST_LISTED = 20;
const CLEAREST_LISTED = 5;

function designRows(result: GroupResult): string[][] {
  if (!isWeighted(result)) return [["Method", "Hahn's, in which subjects count alike"]];
  const { subjects, options } = result;
  const blocks = new Set(subjects.flatMap(({ block }) => block ?? [])).size;
  const covariates = Object.keys(subjects[0].covariates ?? {});
  const design = [
    options.numeric ? "a slope on a number" : counted(groupsInOrder(result).length, "group"),
    `${counted(subjectCountOf(subjects), "subject")}, weighted by their precision`,
    ...(options.paired ? ["paired"] : []),
    ...(blocks > 0 ? [counted(blocks, "block")] : []),
  ];
  const { relativeTo = "window" } = options;
  const references = relativeTo === "both" ? Object.values(REFERENCE_NAMES) : [REFERENCE_NAMES[relativeTo]];
  return [
    ["Design", design.join("; ")],
    ...(covariates.length > 0 ? [["Allowing for", listed(covariates)]] : []),
    ...(isBetweenTypes(options) ? [["Relative to", listed(references)]] : []),
  ];
}

function settingsTable(result: GroupResult): Section {
  const { options, r, unit, pairs, untested = [], types = [] } = result;
  const family = `${counted(types.length, "type")}; ${counted(pairs?.length ?? 0, "pair")} tested`;
  return {
    rows: [
      ["Function", pairs ? `Cross-type ${options.summary}` : functionTitle(options.summary, options)],
      ["Range", `up to ${lengthText(r[r.length - 1], unit)}`],
      ...designRows(result),
      pairs
        ? ["Pairs", `${family}${untested.length > 0 ? `, and ${untested.length} too rare` : ""}`]
        : ["Statistic", figure(result.statistic)],
      [
        "Calibration",
        `${counted(options.simulations, "permutation")}${result.flipsSigns ? " and as many sign flips" : ""}, seed ${options.seed}`,
      ],
    ],
  };
}

function groupsTable(result: GroupResult): Section {
  if (!isWeighted(result))
    return {
      header: ["Group", "Subjects", "Samples"],
      rows: result.groups.map(({ group, subjects, samples }) => [group, String(subjects), String(samples)]),
    };
  return {
    header: [result.options.numeric ? "Number" : "Group", "Subjects", "Samples", "Points"],
    rows: groupsInOrder(result).map((group) => {
      const own = result.subjects.filter(({ curve }) => curve === group);
      const total = (key: "samples" | "n"): number => own.reduce((sum, subject) => sum + subject[key], 0);
      return [group, ...[own.length, total("samples"), total("n")].map(grouped)];
    }),
  };
}

const effectHeader = (result: GroupResult): string[] => ["Effect", "95% interval", capitalised(distanceWord(result))];

const effectCells = (effect: GroupEffect, distance: number, { unit }: GroupResult): string[] => [
  signedPercent(effect.effectSize),
  intervalText(effect),
  lengthText(distance, unit, 3),
];

const starred = (pValue: number, { options }: GroupResult): string =>
  `${pValueText(pValue)}${rejects(pValue, options.level) ? " *" : ""}`;

function legend({ options }: GroupResult, between: CurveComparison["between"] | undefined): string {
  const effects = options.numeric ? "effects are for each unit; " : between ? `${betweenName(between)}; ` : "";
  return `${effects}* is rejected at the ${percent(options.level)} level`;
}

/** Where the references disagree, the pair's own numbers do not show what was found. */
function readingText(pair: PairComparison, { options }: Cohort): string {
  const name = READING_NAMES[pair.reading];
  if (pair.reading === "differs" || pair.reading === "none") return name;
  const finders = byReference(pair).filter(([, { adjustedPValue }]) => rejects(adjustedPValue, options.level));
  return `${name} (${finders.map(([, { effectSize }]) => signedPercent(effectSize)).join(", ")})`;
}

/** With more than two groups, a pair has a further row for any other two that differ. */
export function pairsTable(result: Cohort, shown: readonly PairComparison[], title: string): Section {
  const namesGroups = !result.options.numeric && groupsInOrder(result).length > 2;
  const isPilot = result.options.change !== undefined;
  const rows = shown.flatMap((pair) => {
    const { from, to, between, subjectsNeeded: needed } = pair;
    const others = pair.contrasts.filter((each) => each.reject && !isDescribed(pair, each.between));
    return [
      [
        ...[from, to, ...(namesGroups ? [betweenName(between!)] : [])],
        ...effectCells(pair, pair.effectAt, result),
        ...[pValueText(pair.pValue), starred(pair.adjustedPValue, result), pValueText(pair.falseDiscoveryRate)],
        readingText(pair, result),
        ...(isPilot ? [needed ? `${grouped(needed.amongAll)} (${grouped(needed.alone)} alone)` : ""] : []),
      ],
      ...others.map((each) => [
        ...[from, to, betweenName(each.between)],
        ...effectCells(each, each.effectAt, result),
        ...["", starred(each.adjustedPValue, result), "", READING_NAMES.differs],
        ...(isPilot ? [""] : []),
      ]),
    ];
  });
  return {
    heading: `${title}; ${legend(result, namesGroups ? null : shown[0].between)}`,
    header: [
      ...["Type", "With", ...(namesGroups ? ["Groups"] : [])],
      ...effectHeader(result),
      ...["Its own p", "Adjusted p", "FDR", "Reading", ...(isPilot ? ["Subjects needed"] : [])],
    ],
    rows,
  };
}

/** The pairs that some reference finds, or else the few clearest. */
export function shortPairsTable(result: Cohort): Section {
  const sorted = clearestFirst(result.pairs);
  const found = sorted.filter(({ reading }) => reading !== "none");
  if (found.length === 0) {
    const shown = sorted.slice(0, CLEAREST_LISTED);
    return pairsTable(result, shown, shown.length < sorted.length ? `The ${shown.length} clearest pairs` : "The pairs");
  }
  const which = found.length > MOST_LISTED ? `The first ${MOST_LISTED} of ${found.length} pairs` : "The pairs";
  return pairsTable(result, found.slice(0, MOST_LISTED), `${which} with a finding`);
}

function comparisonTables(result: GroupResult, comparison: CurveComparison): Section[] {
  const { between, contrasts, effectAt, subjectsNeeded } = comparison;
  const ofTypes = isBetweenTypes(result.options);
  return [
    {
      heading: `The effect; ${legend(result, between)}`,
      header: [...(ofTypes ? ["Relative to"] : []), ...effectHeader(result), "p"],
      rows: byReference(comparison).map(([reference, finding]) => [
        ...(ofTypes ? [REFERENCE_NAMES[reference]] : []),
        ...effectCells(finding, effectAt, result),
        starred(finding.adjustedPValue, result),
      ]),
    },
    {
      heading: "Every two groups",
      header: ["Groups", ...effectHeader(result), "Adjusted p"],
      rows: (contrasts.length > 1 ? contrasts : []).map((each) => [
        betweenName(each.between),
        ...effectCells(each, each.effectAt, result),
        starred(each.adjustedPValue, result),
      ]),
    },
    { rows: subjectsNeeded ? [["Subjects needed", grouped(subjectsNeeded.alone)]] : [] },
  ];
}

export function designTables(result: GroupResult): Section[] {
  return [settingsTable(result), groupsTable(result)];
}

export function pooledSections(result: GroupResult): Section[] {
  return [...designTables(result), ...(result.comparison ? comparisonTables(result, result.comparison) : [])];
}

export function subjectsTable({ subjects, options }: Cohort): Section {
  const [{ block, covariates = {} }] = subjects;
  const names = Object.keys(covariates);
  const about = (own: ComparedSubject): string[] => [
    ...(own.block === undefined ? [] : [own.block]),
    ...names.map((name) => String(own.covariates![name])),
  ];
  return {
    header: [
      ...["Subject", options.numeric ? "Number" : "Group"],
      ...(block === undefined ? [] : ["Block"]),
      ...[...names, "Samples", "Points"],
    ],
    rows: subjects.map((own) => [own.subject, own.group, ...about(own), grouped(own.samples), grouped(own.n)]),
  };
}

export function samplesTable({ samples }: Cohort): Section {
  return {
    header: ["Sample", "Subject", "Group", "Points"],
    rows: samples.map(({ name, subject, group, n }) => [name, subject, group, grouped(n)]),
  };
}

export function typesTable({ types, untested }: Cohort): Section {
  const partnersOf = (type: string): string[] =>
    untested.flatMap(({ from, to }) => (from === type ? to : to === type ? from : []));
  return {
    header: ["Type", "Points", "Lacking in", "Not tested with"],
    rows: types.map(({ type, count, lackingIn }) => {
      const partners = partnersOf(type);
      return [type, grouped(count), lackingIn.join(", "), partners.length < types.length ? partners.join(", ") : "any"];
    }),
  };
}
