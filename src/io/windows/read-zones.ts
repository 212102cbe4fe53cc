// Named zones from a file of polygons, or as they are typed, in the coordinate system of a pattern.
import { PpstatError, type Warning } from "../../core/errors.js";
import { numberOrText } from "../../core/option-text.js";
import { OptionError, parseOptions } from "../../core/options.js";
import { counted, quoted } from "../../core/words.js";
import { boxOf, rectangle, type Position, type Window } from "../../geometry/window.js";
import { openImage } from "../formats/images/open-image.js";
import { fileOf, openTable, type Input } from "../open.js";
import { readSchema } from "../options.js";
import { checkLike, linkTo, type Like } from "../rasters/over-pattern.js";
import { couldBeDegrees, transformed } from "../systems/frame.js";
import { badFile, type InputFile, type Polygons } from "../tables/table.js";
import { inNamedFile, openWindow, type Outline } from "./read-window.js";
import { windowOfPolygons, withWarnings } from "./repair.js";

export interface ZoneFileOptions {
  /** The pattern, as `readPattern` gave it, into whose coordinate system the zones are brought. */
  like?: Like | undefined;
  /** The column that names the zones. By default it is the first of "name", "zone", "label" and "id" that the file has. */
  column?: string | undefined;
}

interface Drawn {
  readonly name?: string;
  readonly polygons: Polygons;
}

type Zones = { name?: string; window: Window }[];

const NAME_COLUMNS = ["name", "zone", "label", "id"];

/** Polygons with one name make one zone. In a file without names, each feature is a zone. */
async function drawnIn(file: InputFile, { polygons, bySample }: Outline, column: string | undefined): Promise<Drawn[]> {
  if (bySample) {
    const byName = new Map<string, Polygons>();
    for (const [key, own] of bySample.polygons) {
      const [name] = key.split("\0");
      byName.set(name, [...(byName.get(name) ?? []), ...own]);
    }
    const unnamed = byName.get("");
    if (unnamed)
      throw badFile(`It has ${counted(unnamed.length, "polygon")} with no name, beside named ones. Name them all.`);
    return Array.from(byName, ([name, own]) => ({ name, polygons: own }));
  }
  if (column !== undefined) throw badFile(`It has no column ${quoted(column)} to name the zones. Check the spelling.`);
  const table = (await openImage(file)) ? undefined : await openTable(file, parseOptions(readSchema(), {}), "window");
  return table?.shapes && table.shapes.length > 1 ? [...table.shapes] : polygons.map((part) => ({ polygons: [part] }));
}

/** A file that names no system is taken to be in that of the points' file. */
async function placed(drawn: readonly Drawn[], like: Like | undefined, outline?: Outline): Promise<Zones> {
  const vertices = drawn.flatMap(({ polygons }) => polygons.flat(2));
  if (!vertices.every((vertex) => Array.isArray(vertex) && Number.isFinite(vertex[0] + vertex[1])))
    throw badFile("It has a vertex that is not two finite numbers. Correct it.");
  const box = boxOf(vertices);
  const isDegrees = outline?.mayBeDegrees && couldBeDegrees(box) && like && !couldBeDegrees(like.window);
  const link = like && (await linkTo(like, outline?.crs ?? (isDegrees ? "CRS84" : undefined)));
  const label = (outline?.label ?? "Zones").replace(/^Window/, "Zones");
  const warnings: Warning[] = [
    ...(outline?.warnings ?? []).map(({ code, message }) => ({ code, message: message.replace(/^Window/, "Zones") })),
    ...(link?.warnings ?? []).map(({ code, message }) => ({ code, message: `${label}: ${message}` })),
  ];
  const zones: Zones = [];
  for (const [k, { name, polygons }] of drawn.entries()) {
    const moved = link?.ways ? transformed(polygons, box, link.ways.toPattern) : polygons;
    const window = await inNamedFile(`Zone ${name === undefined ? k + 1 : quoted(name)}`, () =>
      windowOfPolygons(moved),
    );
    zones.push({ ...(name !== undefined && { name }), window: withWarnings(window, k === 0 ? warnings : []) });
  }
  return zones;
}

/**
 * Reads zones for the zonal test from any file that can hold a window. Polygons that share a name make one zone.
 *
 * @example
 * const text = "name,x,y\nwest,0,0\nwest,200,0\nwest,0,200\neast,200,0\neast,200,200\neast,0,200";
 * const { conclusion } = zonalTest(trees, { ownZones: await readZones(text, { like: trees }), seed: 1 });
 */
export async function readZones(input: Input, { like, column }: ZoneFileOptions = {}): Promise<Zones> {
  checkLike(like, "A map of zones");
  const file = fileOf(input);
  const outline = await openWindow(file, {}, column === undefined ? NAME_COLUMNS : [column]).catch((error: unknown) => {
    throw error instanceof PpstatError
      ? new PpstatError(error.code, error.message.replace(/^Window file/, "Zones file"))
      : error;
  });
  return inNamedFile(outline.label.replace(/^Window/, "Zones"), async () =>
    placed(await drawnIn(file, outline, column), like, outline),
  );
}

/** From [name=]xmin,ymin,xmax,ymax or [name=]x,y for each zone, with semicolons between. */
export async function typedZones(text: string, like: Like): Promise<object[]> {
  checkLike(like, "A map of zones");
  const typed = text
    .split(";")
    .filter((each) => each.trim() !== "")
    .map((each) => {
      const [, name, list] = /^(?:(.*)=)?(.*)$/s.exec(each)!;
      const numbers = list.split(",").map(numberOrText) as number[];
      if (numbers.every(Number.isFinite) && [2, 4].includes(numbers.length))
        return { ...(name && { name: name.trim() }), numbers };
      throw new OptionError(
        ["ownZones"],
        `has ${quoted(each)}, which is not a file, a rectangle such as west=0,0,5,9 or a centre such as west=2,4. Put semicolons between zones.`,
      );
    });
  const toPattern = (await linkTo(like, undefined))?.ways?.toPattern;
  return Promise.all(
    typed.map(async ({ numbers, ...named }) => {
      const [xmin, ymin, xmax, ymax] = numbers;
      const corner: Position = [xmin, ymin];
      if (numbers.length === 2) return { ...named, centre: toPattern?.(corner) ?? corner };
      if (!toPattern) return { ...named, window: numbers };
      return (await placed([{ ...named, polygons: rectangle(xmin, ymin, xmax, ymax).parts as Polygons }], like))[0];
    }),
  );
}
