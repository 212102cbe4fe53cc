// Charts on one sheet, with the size and the words that the user asked for.
import { OptionError } from "../../core/options.js";
import { listed, quoted } from "../../core/words.js";
import { markup, Markup } from "../markup.js";
import { captionBlock, titleBlock } from "./blocks.js";
import type { Chart } from "./chart.js";
import { panelOf } from "./panel.js";
import { PIXELS, WIDE_PANEL } from "./size.js";
import { pixelsOf, type Style } from "./style.js";
import type { Readout } from "./readouts.js";
import { darkRules, PAPER } from "./theme.js";

/** A panel is laid out anew at widths in this range, so that its text keeps its size. Beyond them it is scaled. */
const PANEL_WIDTH = { usual: 520, least: 300, most: 700 };
const SMALL_PANEL = { usual: 260, least: 150, most: 700, toARow: 4 };
/** Words that do not fit a given height are made smaller by these factors in turn, from 9 points to 7. */
const SHRINKINGS = [1, 1.1, 1.2, 1.3];

function restyled(charts: readonly Chart[], { title, caption, xLabel, yLabel }: Style): Chart[] {
  const names = [...new Set(charts.map(({ name, family, isOneOfMany }) => quoted(isOneOfMany ? family : name)))];
  if ((xLabel || yLabel) && names.length > 1) {
    const problem = `would label unlike axes. Pick one figure: ${listed(names, "or")}.`;
    throw new OptionError([xLabel ? "xLabel" : "yLabel"], problem);
  }
  // Several panels keep their own words, under the sheet's, unless those are left out.
  const own = (given: string | undefined, usual = ""): string =>
    given === "" || (charts.length === 1 && given) ? given : usual;
  return charts.map((chart) => ({
    ...chart,
    title: own(title, chart.title),
    caption: own(caption, chart.caption),
    x: { ...chart.x, label: xLabel ?? chart.x.label },
    y: { ...chart.y, label: yLabel ?? chart.y.label },
  }));
}

function rowsOf(charts: readonly Chart[], columns: number): Chart[][] {
  const rows: Chart[][] = [];
  for (const chart of charts) {
    const last = rows.at(-1);
    if (last && last.length < columns && !last[0].isWide && !chart.isWide) last.push(chart);
    else rows.push([chart]);
  }
  return rows;
}

function withoutAxes(chart: Chart): Chart {
  return { ...chart, x: { ...chart.x, label: "", marks: [] }, y: { ...chart.y, label: "", marks: [] } };
}

/** How many panels go in a row of a sheet, and the width that each is laid out at. */
function columnsOf(charts: readonly Chart[], areSmall: boolean, wanted: number | undefined): [number, number] {
  const alone = charts.length === 1 && charts[0].isWide && { usual: WIDE_PANEL, most: WIDE_PANEL };
  const { usual, least, most, toARow } = areSmall ? SMALL_PANEL : { ...PANEL_WIDTH, ...alone, toARow: 2 };
  const columns = Math.max(1, Math.min(charts.length, toARow, Math.floor((wanted ?? Infinity) / least)));
  return [columns, wanted ? Math.max(least, Math.min(most, wanted / columns)) : usual];
}

export interface Sheet {
  readonly svg: string;
  readouts(): Readout[];
}

/** The panels in rows, each `each` wide, under the sheet's title and over its caption. `limit` is the height to fill. */
function arranged(rows: readonly Chart[][], columns: number, each: number, words: readonly string[], limit?: number) {
  const [width, [title, caption]] = [columns * each, words];
  const heading = titleBlock(title, width);
  const outside = heading.height + captionBlock(caption, width, 0).height;
  let bottom = heading.height;
  const placed = rows.flatMap((row) => {
    const panels = row.map((chart) =>
      panelOf(chart, chart.isWide ? width : each, limit && Math.floor((limit - outside) / rows.length)),
    );
    const top = bottom;
    bottom += Math.max(...panels.map(({ height }) => height));
    return panels.map((panel, column) => ({ ...panel, chart: row[column], left: column * each, top }));
  });
  const notes = captionBlock(caption, width, bottom);
  return { width, heading, placed, notes, needed: bottom + notes.height };
}

/** At the first of `SHRINKINGS` at which it has the height that was asked for. */
function fitted(charts: readonly Chart[], areSmall: boolean, style: Style) {
  const [wanted, high] = [style.width, style.height].map((size) => (size === undefined ? undefined : pixelsOf(size)));
  const [columns, each] = columnsOf(charts, areSmall, wanted);
  const rows = rowsOf(charts, columns);
  const words = [style.title, style.caption].map((own) => (charts.length > 1 && own) || "");
  let least = Infinity;
  for (const shrinking of SHRINKINGS) {
    const scale = (wanted ?? columns * each) / (columns * each * shrinking);
    const limit = high && high / scale;
    const sheet = arranged(rows, columns, each * shrinking, words, limit);
    if (!limit || sheet.needed <= limit + 0.5) return { ...sheet, scale, height: limit ?? sheet.needed };
    least = sheet.needed * scale;
  }
  // Some margins grow with the height, so the advice has a little to spare.
  least *= 1.05;
  const problem = `leaves no room for the axes. Use at least ${Math.ceil(least)} pixels (${Math.ceil(least / PIXELS.mm)}mm), or leave out the title and caption.`;
  throw new OptionError(["height"], problem);
}

/** A standalone document with the panels in rows. */
export function sheetOf(given: readonly Chart[], style: Style = {}): Sheet {
  const areSmall = given.length > 1 && given.every(({ isOneOfMany }) => isOneOfMany);
  const charts = restyled(areSmall ? given.map(withoutAxes) : given, style);
  const { width, height, scale, heading, placed, notes } = fitted(charts, areSmall, style);
  const size = markup`width="${scale * width}" height="${scale * height}" viewBox="0 0 ${width} ${height}"`;
  const name = style.title || given.map((chart) => chart.title).join("; ");
  const rules = style.theme !== "light" && markup`<style>${new Markup(darkRules())}</style>`;
  const paper = markup`<title>${name}</title>${rules}<rect width="${width}" height="${height}" fill="${PAPER}"/>`;
  const bodies = placed.map(({ left, top, body }) => markup`<g transform="translate(${left} ${top})">${body}</g>`);
  return {
    svg: markup`<svg xmlns="http://www.w3.org/2000/svg" ${size} class="ppstat" role="img" font-family="Helvetica, Arial, sans-serif" font-size="12">${paper}${heading.body}${bodies}${notes.body}</svg>\n`
      .source,
    readouts: () =>
      placed.flatMap(({ chart, frame, left, top }) =>
        (chart.readouts?.(frame) ?? []).map((each) => ({ ...each, x: left + each.x, y: top + each.y })),
      ),
  };
}
