// Points outside the window, and points that repeat a location.
import { PpstatError, type Warning } from "../core/errors.js";
import { counted, figure, listed, quoted } from "../core/words.js";
import { withWorkspace } from "../core/workspace.js";
import { mapAxes, placeText, type Coordinates, type RowNamer } from "./coordinates.js";
import { keepRows } from "./marks.js";
import { spacingOf } from "./measures.js";
import { byContent, disagreements, keepersOf, sharedPlaces } from "./repeats.js";
import { downloadPoints, uploadPoints, uploadWindow } from "./upload.js";
import type { Window } from "./window.js";

export interface Cleaning {
  outside: "error" | "drop";
  duplicates: "keep" | "drop" | "jitter";
  keeper: "lot" | "first";
  jitter?: number | undefined;
}

/** The indices, in ascending order, of the points outside the window and of those that repeat an earlier one. */
export function inspect(points: Coordinates, window: Window): { outside: Int32Array; duplicates: Int32Array } {
  return withWorkspace((workspace) => {
    const { kernels } = workspace;
    const [uploaded, indices] = [uploadPoints(workspace, points, window), workspace.ints(points.x.length)];
    return {
      outside: workspace.readInts(indices, kernels.findOutside(uploaded, uploadWindow(workspace, window), indices)),
      duplicates: workspace.readInts(indices, kernels.findDuplicates(uploaded, indices)),
    };
  });
}

/** Moves some points at random within the window, in place. The seed is fixed, so a file always reads the same. */
export function jitter(points: Coordinates, window: Window, indices: Int32Array, radius: number): void {
  const moved = withWorkspace((workspace) => {
    const uploaded = uploadPoints(workspace, points, window);
    workspace.kernels.jitterPoints(
      uploaded,
      uploadWindow(workspace, window),
      workspace.uploadInts(indices),
      indices.length,
      radius,
      0,
    );
    return downloadPoints(uploaded, window);
  });
  for (const index of indices) [points.x[index], points.y[index]] = [moved.x[index], moved.y[index]];
}

export function outsideError(points: Coordinates, outside: Int32Array, nameRow: RowNamer): PpstatError {
  const [first] = outside;
  return new PpstatError(
    "outside-window",
    `${counted(outside.length, "point lies", "points lie")} outside the window; the first is ${placeText(points, first)} in ` +
      `${nameRow(first)}. Check the window and its units, or leave such points out with outside: "drop" (--outside drop).`,
  );
}

/** Of the rows that share a location, those to drop or move, and what the user should know of that choice. */
function surplusRows(
  points: Coordinates,
  window: Window,
  { duplicates: treatment, keeper }: Cleaning,
  duplicates: Int32Array,
): { rows: Int32Array; note: string; keeper?: Cleaning["keeper"] } {
  if (!points.marks || treatment === "keep") return { rows: duplicates, note: "" };
  const isInside = new Set(duplicates);
  const places = sharedPlaces(points, window).filter((rows) => isInside.has(rows[1]));
  const mixed = disagreements(points.marks, places);
  const choice =
    keeper === "first"
      ? "The first was kept, which misleads tests of marks if the file is sorted by them."
      : 'One was picked by lot, whatever their order. If they are different things, use duplicates: "keep".';
  const note =
    mixed.places > 0 && treatment === "drop"
      ? ` At ${counted(mixed.places, "location")} the rows differ in ${listed(mixed.names.map(quoted), "or")}. ${choice}`
      : "";
  if (keeper === "first") return { rows: duplicates, note, keeper };
  const keepers = new Set(keepersOf(points, places));
  const rows = places.flat().filter((row) => !keepers.has(row));
  // Jitter takes its random numbers in this order.
  return { rows: Int32Array.from(rows.sort(byContent(points))), note, ...(mixed.places > 0 && { keeper }) };
}

/** May change `points`. */
export function cleaned(
  points: Coordinates,
  window: Window,
  options: Cleaning,
  nameRow: RowNamer,
): Coordinates & { unjittered?: Coordinates & { radius: number }; keeper?: Cleaning["keeper"]; warnings: Warning[] } {
  const found = inspect(points, window);
  if (found.outside.length > 0 && options.outside === "error") throw outsideError(points, found.outside, nameRow);
  const isDropped = new Uint8Array(points.x.length);
  for (const index of found.outside) isDropped[index] = 1;
  const duplicates = found.duplicates.filter((index) => !isDropped[index]);

  const warnings: Warning[] = [];
  const locations = points.x.length - found.outside.length - duplicates.length;
  const radius = options.jitter ?? 0.01 * spacingOf(window, locations);
  const given = duplicates.length > 0 &&
    options.duplicates === "jitter" && { ...mapAxes(points, (values) => values.slice()), radius };
  if (found.outside.length > 0) {
    const message = `${counted(found.outside.length, "point")} outside the window went unused, first ${nameRow(found.outside[0])}.`;
    warnings.push({ code: "dropped-outside", message });
  }
  const surplus = duplicates.length > 0 ? surplusRows(points, window, options, duplicates) : undefined;
  if (surplus) {
    const outcome = {
      keep: 'They are kept. Unless rounding explains them they may count as clustering; if they are one thing recorded twice, use duplicates: "drop" (--duplicates drop).',
      drop: `They were left out${points.marks ? ", with their marks" : ""}.`,
      jitter: `They were moved at random by up to ${figure(radius, 2)}.`,
    }[options.duplicates];
    const message = `${counted(duplicates.length, "point repeats", "points repeat")} an earlier one, first in ${nameRow(duplicates[0])}, so there ${locations === 1 ? "is" : "are"} ${counted(locations, "location")}. ${outcome}${surplus.note}`;
    warnings.push({ code: "duplicate-points", message });
    if (options.duplicates === "drop") for (const index of surplus.rows) isDropped[index] = 1;
    if (options.duplicates === "jitter") jitter(points, window, surplus.rows, radius);
  }
  const { marks } = points;
  const notes = { ...(surplus?.keeper && { keeper: surplus.keeper }), warnings };
  if (!isDropped.includes(1))
    return { ...mapAxes(points), ...(marks && { marks }), ...(given && { unjittered: given }), ...notes };
  const isKept = (row: number): boolean => !isDropped[row];
  const kept = (values: Float64Array): Float64Array => values.filter((_, row) => isKept(row));
  return {
    ...mapAxes(points, kept),
    ...(marks && { marks: keepRows(marks, isKept) }),
    ...(given && { unjittered: { ...mapAxes(given, kept), radius } }),
    ...notes,
  };
}
