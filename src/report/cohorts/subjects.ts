// Each subject as a point, at the distance where one curve's effect was read.
import { sum } from "d3-array";
import type { ComparedSubject } from "../../methods/groups/details.js";
import { markup, type Content } from "../markup.js";
import { domainOf, heldIn, line, symbols, type Chart, type Frame, type Key } from "../plots/chart.js";
import { betweenName, distanceText, groupsInOrder, intervalText, numberOf, signedPercent } from "./comparisons.js";
import { colourKeyOf, ratioLabel, unitLine, type Shown } from "./shown.js";
import { INK, MUTED, PAPER } from "../plots/theme.js";
import { linesOf, valueLine } from "../plots/readouts.js";

interface Point {
  readonly subject: ComparedSubject;
  readonly x: number;
  readonly ratio: number;
  readonly weight: number;
}

const LARGEST_RADIUS = 6.5;
const SMALLEST_RADIUS = 1.5;
/** A subject with less than this share of the greatest weight may lie anywhere, and does not stretch the axis. */
const LEAST_WEIGHT_ON_SCALE = 0.03;
/** In a group's column, which is 1 wide: the width of its points, and how far right of the middle its mean stands. */
const [SPREAD, MEAN_OFFSET] = [0.4, 0.34];

/** A subject has one place in every group's column, so that the lines of a paired design do not cross by chance. */
function placesOf({ result, subjects }: Shown): number[] {
  if (result.options.numeric) return subjects.map(numberOf);
  const groups = groupsInOrder(result);
  const namesIn = (group: string): string[] => [
    ...new Set(subjects.filter((each) => result.options.paired || each.group === group).map(({ subject }) => subject)),
  ];
  const columns = groups.map(namesIn);
  return subjects.map(({ subject, group }) => {
    const column = groups.indexOf(group);
    return column + SPREAD * ((columns[column].indexOf(subject) + 0.5) / columns[column].length - 0.5);
  });
}

function pointsOf(shown: Shown): Point[] {
  const { ratios, weights } = shown.finding;
  const places = placesOf(shown);
  return shown.subjects.flatMap((subject, k) =>
    ratios[k] === null ? [] : { subject, x: places[k], ratio: ratios[k], weight: weights[k] },
  );
}

function joins(frame: Frame, points: readonly Point[]): Content {
  return [...new Set(points.map(({ subject }) => subject.subject))].map((name) => {
    const own = points.filter(({ subject }) => subject.subject === name).sort((a, b) => a.x - b.x);
    const [xs, ys] = [own.map(({ x }) => x), own.map(({ ratio }) => ratio)];
    return line(frame, xs, ys, { colour: "#b8c0c8", shape: "line" }, 0.8);
  });
}

/** What the test estimated, with the values that the axis must hold for it. */
interface Estimates {
  readonly key: Key;
  readonly values: readonly number[];
  draw(frame: Frame): Content;
}

function groupMeans({ result, comparison, finding }: Shown): Estimates {
  const at = result.r.indexOf(comparison.effectAt);
  const groups = groupsInOrder(result);
  const key: Key = { label: "Mean, with 95% interval", colour: INK, shape: "dot", variant: 2 };
  const means = finding.curves.flatMap(({ group, mean, lower, upper }) =>
    mean[at] === null ? [] : { x: groups.indexOf(group) + MEAN_OFFSET, mean: mean[at], ends: [lower[at]!, upper[at]!] },
  );
  return {
    key,
    values: means.flatMap(({ ends }) => ends),
    draw: (frame) =>
      means.map(({ x, mean, ends }) => [
        line(frame, [x, x], ends, { colour: INK, shape: "line" }, 1.4),
        symbols([[frame.x(x), frame.y(mean)]], key, 3.5),
      ]),
  };
}

/** The slope is a share of the mean of all, and passes through the subjects' centre of weight. */
function slopeLine({ finding }: Shown, points: readonly Point[]): Estimates {
  const total = sum(points, ({ weight }) => weight);
  const [centre, mean] = (["x", "ratio"] as const).map((key) => sum(points, (own) => own.weight * own[key]) / total);
  const xs = domainOf(
    points.map(({ x }) => x),
    0,
  );
  const values = xs.map((x) => mean * (1 + finding.effectSize * (x - centre)));
  const key: Key = { label: "Slope", colour: INK, shape: "line" };
  return { key, values, draw: (frame) => line(frame, xs, values, key, 1.4) };
}

function captionOf({ result, comparison, finding, subjects }: Shown, drawn: number): string {
  const [{ block, covariates }] = subjects;
  const effect = `${signedPercent(finding.effectSize)} (${intervalText(finding)})`;
  const absent = subjects.length - drawn;
  return [
    comparison.between ? `${betweenName(comparison.between)}: ${effect}.` : `${effect} for each unit.`,
    "A point's area is its subject's weight.",
    result.options.paired && "Lines join one subject.",
    (block ?? covariates) !== undefined && "The estimates allow for blocks and covariates; the points are as observed.",
    absent > 0 && `${absent} of ${subjects.length} ${absent === 1 ? "has" : "have"} no value here.`,
  ]
    .filter(Boolean)
    .join(" ");
}

export function subjectsPanel(shown: Shown): Chart {
  const { result, comparison, reference, unit, title } = shown;
  const { numeric, paired } = result.options;
  const points = pointsOf(shown);
  const heaviest = Math.max(...points.map(({ weight }) => weight));
  const estimates = numeric ? slopeLine(shown, points) : groupMeans(shown);
  const weighty = points.filter(({ weight }) => weight >= LEAST_WEIGHT_ON_SCALE * heaviest);
  const [low, high] = domainOf([...weighty.map(({ ratio }) => ratio), ...estimates.values], 0.07);
  const isOff = ({ ratio }: Point): boolean => ratio < low || ratio > high;
  const offKey: Key = { label: "Off the scale", colour: MUTED, shape: "dot", variant: 3, isHollow: true };
  const groups = groupsInOrder(result);
  const colourOf = colourKeyOf(result);
  return {
    name: `subjects-${reference}`,
    family: "subjects",
    title,
    x: numeric
      ? { label: "The subject's number", domain: domainOf(points.map(({ x }) => x)) }
      : {
          label: "",
          domain: [-0.45, groups.length - 0.45],
          marks: groups.map((group, k) => [k, group]),
        },
    y: { label: `${ratioLabel(result)} ${distanceText(result, comparison.effectAt, unit)}`, domain: [low, high] },
    keys: [estimates.key, ...(points.some(isOff) ? [offKey] : [])],
    caption: captionOf(shown, points.length),
    readouts: (frame) =>
      points.map(({ subject, x, ratio, weight }) => ({
        x: frame.x(x),
        y: heldIn(frame, [low, high]).y(ratio),
        text: linesOf(
          `${subject.subject} (${subject.group})`,
          valueLine(ratioLabel(result), ratio),
          valueLine("Weight", weight),
        ),
      })),
    draw(frame) {
      const held = heldIn(frame, [low, high]);
      const discs = points.map((point) => {
        const [x, y] = [held.x(point.x), held.y(point.ratio)];
        const radius = Math.max(SMALLEST_RADIUS, LARGEST_RADIUS * Math.sqrt(point.weight / heaviest));
        return isOff(point)
          ? symbols([[x, y]], offKey)
          : markup`<circle cx="${x}" cy="${y}" r="${radius}" fill="${colourOf(point.subject.curve).colour}" fill-opacity="0.7" stroke="${PAPER}" stroke-width="0.6"><title>${point.subject.subject}</title></circle>`;
      });
      return [unitLine(frame, result, [low, high]), paired && joins(held, points), discs, estimates.draw(frame)];
    },
  };
}
