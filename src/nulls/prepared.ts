// Gives a null's patterns the marks that a test reads, and does to them whatever the test did to the data.
import type { Warning } from "../core/errors.js";
import type { ProcessHandle } from "../core/kernels.js";
import { OptionError } from "../core/options.js";
import { counted, grouped, listed, quoted } from "../core/words.js";
import { Workspace, type Callback } from "../core/workspace.js";
import { placeOfLabel, typesOf, uploadMarked, type Coding } from "../estimators/marks/coded.js";
import { downloadMarks, uploadMarks, type Mark, type Marks } from "../geometry/marks.js";
import type { Pattern } from "../geometry/pattern.js";
import { hadRepeats, recordingOf, wereRepeatsDropped } from "../geometry/recording.js";
import { sharedPlaces } from "../geometry/repeats.js";
import { madeFrom, type Draws } from "../inference/draws.js";
import type { Null } from "./null.js";

function refuse(problem: string): never {
  throw new OptionError(["nullModel"], problem, "invalid-model");
}

/**
 * A built-in model calls its types A, B, …. If the test names others, the model's first stands for `from` and its second
 * for `to`. Returns the data's label for each of those, or nothing if the labels agree as they are.
 */
function standIns({ types: own }: Null, { types }: Coding): Map<string, string> {
  if (!own || !types || types.named.every((label) => own.labels.includes(label))) return new Map();
  return new Map(types.named.map((label, place) => [own.labels[place], label]));
}

/** The column of a null pattern's own marks that answers to the one that the test reads. Undefined if it has none of that kind. */
function columnFor({ mark, types }: Coding, marks: Marks, ofData: Mark): Mark | undefined {
  const isOfKind = (column: Mark): boolean =>
    column instanceof Float64Array ? !types || ofData instanceof Float64Array : types !== undefined;
  if (Object.hasOwn(marks, mark)) {
    if (types || isOfKind(marks[mark])) return marks[mark];
    refuse(
      `gives ${quoted(mark)} as labels, and the test reads numbers. Give numbers, or no marks: the data's are then dealt.`,
    );
  }
  const names = Object.keys(marks).filter((name) => isOfKind(marks[name]));
  if (names.length > 1)
    refuse(`gives the marks ${listed(names.map(quoted))}, and the test reads ${quoted(mark)}. Give one that name.`);
  return marks[names[0]];
}

function checkLabels(column: Mark, { mark, types }: Coding): void {
  const labels = [...new Set<string | number | null>(column)].filter((each) => each !== null && !Number.isNaN(each));
  if (!types || labels.length === 0 || labels.some((label) => placeOfLabel(types.all, label!) >= 0)) return;
  refuse(
    `gives marks such as ${quoted(labels[0])}, and none is a type of ${quoted(mark)}, such as ${quoted(types.named[0])}. ` +
      "Give the data's types, or no marks: the data's are then dealt.",
  );
}

/** Replaces any marks that a pattern was drawn with by their coded values, or by none if the test cannot read them. */
function recoded(
  workspace: Workspace,
  process: ProcessHandle,
  nullModel: Null,
  coding: Coding,
  ofData: Mark,
): ProcessHandle {
  const renamed = standIns(nullModel, coding);
  // The model's further types need a label that is none of the data's.
  const otherType = `not ${coding.types?.all.join()}`;
  const recode: Callback<"generateInHost"> = (_, points) => {
    const column = columnFor(coding, downloadMarks(workspace, points)!, ofData);
    if (!column) return uploadMarks(workspace, points, {});
    if (!nullModel.types) checkLabels(column, coding);
    const own =
      renamed.size > 0 ? (column as readonly string[]).map((label) => renamed.get(label) ?? otherType) : column;
    uploadMarks(workspace, points, { value: coding.valuesOf(own) });
  };
  return workspace.kernels.createRecodedInHost(process, workspace.lend(recode));
}

/** The same locations, with the data's marks dealt to them at random unless they have their own. */
export function withMarksOf(data: Pattern, draws: Draws): Draws {
  if (!data.marks) return draws;
  return {
    ...draws,
    ...madeFrom(data, `${draws.key}, with marks`),
    create: (workspace) =>
      workspace.kernels.createDealtColumns(draws.create(workspace), uploadMarked(workspace, data), false),
  };
}

/** A model draws patterns like the data as they were given, so each is coded and loses points as the data did. */
function codedDraws(nullModel: Null, data: Pattern, coding: Coding, fewest: number): Draws {
  const draws = nullModel.given(() => data);
  const ofData = data.marks![coding.mark];
  const withGaps = { ...data, marks: { value: coding.valuesOf(ofData) } };
  const { fewestOfType = [] } = coding;
  return {
    ...draws,
    ...madeFrom(coding.points, `${draws.key}, coded`),
    create(workspace) {
      const { kernels } = workspace;
      const drawn = draws.create(workspace);
      const coded = nullModel.mayHaveMarks ? recoded(workspace, drawn, nullModel, coding, ofData) : drawn;
      const dealt = kernels.createDealtColumns(coded, uploadMarked(workspace, withGaps), true);
      return kernels.createAtLeastOfTypes(dealt, fewest, workspace.uploadInts(fewestOfType), fewestOfType.length);
    },
  };
}

/** For a test that reads marks: by `coding`, or without one as they are. Its patterns need `fewest` points. */
export function preparedLikeData(nullModel: Null, data: Pattern, coding: Coding | undefined, fewest: number): Null {
  if (coding && !nullModel.isPointForPoint) {
    const roles = [...standIns(nullModel, coding)].map(([own, label]) => `${quoted(own)} stands for ${quoted(label)}`);
    return {
      ...nullModel,
      hypothesis: nullModel.hypothesis + (roles.length > 0 ? ` Its type ${listed(roles)}.` : ""),
      given: () => codedDraws(nullModel, data, coding, fewest),
    };
  }
  const points = coding?.points ?? data;
  const draws = (): Draws => nullModel.given(() => points);
  return { ...nullModel, given: nullModel.isAboutMarks ? draws : () => withMarksOf(points, draws()) };
}

/** Dropping fewer than this share of the points hardly changes how the types lie. */
const FEW_DROPPED = 0.02;

/** Chance gives an excess of more than this many standard errors about once in a thousand times. */
const SURE_EXCESS = 3.1;

/** Random labels give each repeat a type of its own. Stems of one tree, or visits of one patient, have the same. */
export function warningsOfLikeRepeats(data: Pattern, { mark }: Coding): Warning[] {
  if (!hadRepeats(data)) return [];
  const { labels, counts } = typesOf(data, mark);
  const column = data.marks![mark];
  const places = sharedPlaces(data.unjittered ?? data, data.window).map((rows) =>
    rows.map((row) => column[row]).filter((label) => label !== null && !Number.isNaN(label)),
  );
  const shared = places.filter((own) => own.length > 1);
  const total = counts.reduce((sum, count) => sum + count, 0);
  const chances = shared.map(({ length }) => counts.reduce((sum, count) => sum + (count / total) ** length, 0));
  const expected = chances.reduce((sum, chance) => sum + chance, 0);
  const variance = chances.reduce((sum, chance) => sum + chance * (1 - chance), 0);
  const alike = shared.filter((own) => new Set(own).size === 1).length;
  if (labels.length < 2 || alike - 0.5 <= expected + SURE_EXCESS * Math.sqrt(variance)) return [];
  const message =
    `Repeats share their type: the points have one ${quoted(mark)} at ${grouped(alike)} of ${counted(shared.length, "location")} with several, where random labels give about ${grouped(Math.round(expected))}. ` +
    'That alone makes the types less mixed. If they are one thing, such as the stems of a tree, use duplicates: "drop" (--duplicates drop).';
  return [{ code: "unreliable-calibration", message }];
}

/** Where a null's types may not be comparable with the data's. */
export function warningsOfTypes(nullModel: Null, data: Pattern, coding: Coding): Warning[] {
  if (!coding.types) return [];
  if (nullModel.keepsLocations) return warningsOfLikeRepeats(data, coding);
  if (!(nullModel.types ?? nullModel.shiftsTypes)) return [];
  const from = quoted(coding.types.named[0]);
  const isUnlikeData = nullModel.shiftsTypes === true || data.keeper === "first";
  const lostMany =
    isUnlikeData && wereRepeatsDropped(data) && recordingOf(data, "auto").expectedRepeats > FEW_DROPPED * data.n;
  const effectOfDropping = nullModel.shiftsTypes
    ? "No two types now share a location, though shifted ones do, so they may seem to keep apart."
    : "The order of the rows decided which type kept a location, and the model's own types may lose otherwise, which can mislead G and J.";
  const messages = [
    nullModel.types?.areAlike === false &&
      standIns(nullModel, coding).size > 0 &&
      `The model's share was taken to be that of ${from}, the type that the test looks from. If it is another's, the p-value is wrong: give that of ${from}, or call the data's types A, B and so on.`,
    lostMany && `Repeats that come from rounding were dropped. ${effectOfDropping} Use duplicates: "keep".`,
  ];
  return messages.flatMap((message) => (message ? { code: "unreliable-calibration" as const, message } : []));
}
