import { percent } from "../../core/words.js";
import { labelOf } from "../../study/results/labels.js";
import type { StudyRow } from "../../study/results/result.js";
import { markup } from "../markup.js";
import { domainOf, line, MUTED, PALETTE, seriesKey, symbols, type Key, type Chart } from "./chart.js";

/** More curves than there are colours go in further panels. */
const CURVES_TO_A_PANEL = PALETTE.length - 1;

function groupedBy<Item>(items: readonly Item[], keyOf: (item: Item) => string): [string, Item[]][] {
  const groups = new Map<string, Item[]>();
  for (const item of items)
    groups
      .set(keyOf(item), groups.get(keyOf(item)) ?? [])
      .get(keyOf(item))
      ?.push(item);
  return [...groups];
}

/** The last of a model's numeric parameters that were varied, which goes along the x axis. */
function axisOf({ parameters }: StudyRow): string | undefined {
  return Object.keys(parameters).findLast((key) => typeof parameters[key] === "number");
}

function familyOf(row: StudyRow): string {
  const axis = axisOf(row);
  return axis === undefined
    ? ""
    : labelOf(row.model, Object.fromEntries(Object.entries(row.parameters).filter(([key]) => key !== axis)));
}

function powerPanel(family: string, rows: readonly StudyRow[], curves: [string, StudyRow[]][], level: number): Chart {
  const axis = axisOf(rows[0]);
  // Models with no numeric grid share a panel, side by side.
  const models = groupedBy(rows, (row) => labelOf(row.model, row.parameters)).map(([name]) => name);
  const xOf = (row: StudyRow): number =>
    axis === undefined ? models.indexOf(labelOf(row.model, row.parameters)) : Number(row.parameters[axis]);
  const isSlanted = models.some((name) => name.length > 56 / models.length);
  const longest = 24;
  const marks = models.map(
    (name, place) => [place, isSlanted && name.length > longest ? `${name.slice(0, longest - 1)}…` : name] as const,
  );
  const domain = axis === undefined ? ([-0.5, models.length - 0.5] as const) : domainOf(rows.map(xOf), 0.06);
  const keys = curves.map(([label], k): Key => ({
    ...seriesKey(label, k),
    shape: axis === undefined ? "dot" : "line",
  }));
  const nominal: Key = { label: `${percent(level)} level`, colour: MUTED, shape: "dashed" };
  return {
    name: "power",
    title: family === "" ? "Rejection rates" : `Rejection rates: ${family}`,
    x: axis === undefined ? { label: "Model", domain, marks, isSlanted } : { label: axis, domain },
    y: { label: "Patterns rejected (%)", domain: [0, 102] },
    keys: [...keys, nominal],
    caption: "Bars are 95% Wilson intervals.",
    draw: (frame) => [
      line(frame, domain, [100 * level, 100 * level], nominal),
      curves.map(([, own], k) => {
        const points = own.filter(({ rate }) => rate !== null).sort((a, b) => xOf(a) - xOf(b));
        // Curves are nudged apart, so that their bars do not hide each other.
        const nudged = {
          ...frame,
          x: (value: number) => frame.x(value) + (axis === undefined ? 7 : 3) * (k - (curves.length - 1) / 2),
        };
        const y = (share: number | null): number => frame.y(100 * (share ?? 0));
        return [
          axis !== undefined &&
            points.length > 1 &&
            line(
              nudged,
              points.map(xOf),
              points.map(({ rate }) => 100 * (rate ?? 0)),
              keys[k],
            ),
          points.map((row) => [
            markup`<path d="M${nudged.x(xOf(row))} ${y(row.lower)}V${y(row.upper)}" stroke="${PALETTE[k]}"/>`,
            symbols([[nudged.x(xOf(row)), y(row.rate)]], keys[k]),
          ]),
        ];
      }),
    ],
  };
}

/** At the level nearest to 5%. */
export function powerPanels(all: readonly StudyRow[]): Chart[] {
  const level = all.reduce(
    (best, row) => (Math.abs(row.level - 0.05) < Math.abs(best - 0.05) ? row.level : best),
    Infinity,
  );
  return groupedBy(
    all.filter((row) => row.level === level),
    familyOf,
  ).flatMap(([family, rows]) => {
    const curves = groupedBy(rows, (row) => labelOf(row.test, row.options));
    const panels = Math.ceil(curves.length / CURVES_TO_A_PANEL);
    const size = Math.ceil(curves.length / panels);
    return Array.from({ length: panels }, (_, k) =>
      powerPanel(family, rows, curves.slice(k * size, (k + 1) * size), level),
    );
  });
}
