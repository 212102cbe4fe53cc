// Finds a point, and tells its row.
import { capitalised, figure, grouped } from "../../../core/words.js";
import type { Position } from "../../../geometry/window.js";
import { textOf } from "../../../io/tables/table.js";
import type { Field, Finding, Query } from "../messages.js";
import { textAt } from "./beneath.js";
import { DEFINED } from "./columns.js";
import type { Scene } from "./stage.js";

const NONE = -1;
const LONGEST_TEXT = 80;
/** More would cover the map. */
const MOST_FIELDS = 30;

/** Of several at one place, the one that is drawn on top. `towards` keeps to a quarter of the compass. */
function nearest({ shown, shades, palette }: Scene, [u, v]: Position, reach: number, towards?: Position): number {
  const { x, y } = shown;
  let [found, least] = [NONE, reach ** 2];
  for (let k = 0; k < x.length; k++) {
    const across = x[k] - u;
    const up = y[k] - v;
    const distance = across * across + up * up;
    if (distance > least || palette[shades[k]] === 0) continue;
    if (towards && (distance === 0 || across * towards[0] + up * towards[1] < Math.sqrt(distance / 2.001))) continue;
    found = k;
    least = distance;
  }
  return found;
}

/** After the last comes the first. */
function following({ shown, shades, palette, cloud }: Scene, from: number | undefined, step: 1 | -1): number {
  const total = cloud.x.length;
  const start = from ?? (step > 0 ? -1 : total);
  let [found, least] = [NONE, Infinity];
  for (let k = 0; k < shown.points.length; k++) {
    const gap = step * (shown.points[k] - start);
    const distance = gap > 0 ? gap : gap + total;
    if (distance >= least || palette[shades[k]] === 0) continue;
    found = k;
    least = distance;
  }
  return found;
}

function shortened(text: string): string {
  return text.length > LONGEST_TEXT ? `${text.slice(0, LONGEST_TEXT)}…` : text;
}

function rowOf({ cloud, columns, variable }: Scene, index: number): NonNullable<Finding["point"]> {
  const { stored, defined, axes, isOfBoxes } = cloud;
  const row = cloud.rows[index];
  const cells = new Map<number, string | number>();
  // The coordinates come first, and are shown even if their columns were not kept.
  if (!isOfBoxes) [cloud.x, cloud.y].forEach((values, axis) => cells.set(axes[axis], figure(values[index], 12)));
  if (defined) cells.set(DEFINED, defined.names[defined.codes[row]] ?? "");
  if (variable?.cells) cells.set(variable.index, variable.cells.at(row));
  for (const [column, kept] of stored.kept)
    if (cells.has(column) || cells.size < MOST_FIELDS) cells.set(column, kept.at(row));
  const fields = [...cells].map(([column, cell]): Field => {
    const text = Number.isNaN(cell) ? "" : textOf(cell);
    return [shortened(columns.nameOf(column).name), shortened(text) || "(missing)"];
  });
  return {
    index,
    title: `${capitalised(stored.table.placeName)} ${grouped(stored.places.at(row) as number)}`,
    fields,
    furtherColumns: stored.table.columns.length + (defined ? 1 : 0) - fields.length,
  };
}

export function inspect(scene: Scene, query: Query): Finding | undefined {
  const { shown, backdrop } = scene;
  const found =
    "step" in query
      ? following(scene, query.from, query.step)
      : "reach" in query
        ? nearest(scene, query.at, query.reach)
        : nearest(scene, query.at, Infinity, query.towards);
  if (found === NONE && !("reach" in query)) return undefined;
  const at: Position = found === NONE && "at" in query ? query.at : [shown.x[found], shown.y[found]];
  const value = backdrop && textAt(backdrop, at);
  if (found === NONE && value === undefined) return undefined;
  return {
    at,
    ...(found !== NONE && { point: rowOf(scene, shown.points[found]) }),
    ...(value !== undefined && { beneath: [backdrop!.name, value] }),
  };
}
