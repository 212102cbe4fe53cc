// The .dat files of R's package spatial: a count, a title, "xl xu yl yu scale", and the points.
import { counted } from "../../core/words.js";
import { rectangle } from "../../geometry/window.js";
import { isNumeric } from "../tables/numbers.js";
import { badFile, tableOfRows, type Table } from "../tables/table.js";

const wordsOf = (line = ""): string[] => line.trim().split(/\s+/).filter(Boolean);

export function isPpdata(start: string): boolean {
  const [count, title, limits] = start.split("\n", 3).map(wordsOf);
  return (
    /^\d+$/.test(count.join(" ")) &&
    limits?.length === 5 &&
    limits.every(isNumeric) &&
    !(title.length === 5 && (title.every(isNumeric) || title.includes("x")))
  );
}

export function readPpdata(text: string): Table {
  const lines = text.split("\n");
  const [x0, x1, y0, y1, scale] = wordsOf(lines[2]).map(Number);
  if (!(scale > 0)) throw badFile("In line 3, the scale must be above 0. Correct it.");
  const end = lines.findIndex((line, index) => index > 2 && line.trim().startsWith("-EO"));
  const values = lines
    .slice(3, end < 0 ? undefined : end)
    .flatMap((line, index) => wordsOf(line).map((word) => ({ word, place: index + 4 })));
  const points = Array.from({ length: Math.ceil(values.length / 2) }, (_, k) => values.slice(2 * k, 2 * k + 2));
  const rows = points.map((pair) =>
    pair.map(({ word }) => (Number.isFinite(Number(word)) ? Number(word) / scale : word)),
  );
  const message = `The file announces ${counted(Number(lines[0]), "point")} and holds ${rows.length}. All of those are used.`;
  const about = {
    format: "R spatial",
    columns: ["x", "y"],
    hasHeader: true,
    implies: "planar" as const,
    // Some files give the limits in reverse.
    window: rectangle(
      Math.min(x0, x1) / scale,
      Math.min(y0, y1) / scale,
      Math.max(x0, x1) / scale,
      Math.max(y0, y1) / scale,
    ),
    placeName: "line",
    warnings: Number(lines[0]) === rows.length ? [] : [{ code: "count-mismatch" as const, message }],
  };
  return tableOfRows(rows, about, (index) => points[index][0].place);
}
