// Coordinate reference systems, from EPSG codes and from the WKT of .prj files.
import proj4 from "proj4";
import { OptionError } from "../../core/options.js";
import { quoted } from "../../core/words.js";
import type { Position } from "../../geometry/window.js";
import { badFile } from "../tables/table.js";

export type Transform = (position: Position) => Position;

export interface System {
  /** For messages. */
  readonly name: string;
  readonly isGeographic: boolean;
  /** Of a planar system. */
  readonly unit: string | undefined;
  /** To and from degrees of WGS 84. Undefined for a local system, or a projection that is not known. */
  readonly globe: { readonly toDegrees: Transform; readonly fromDegrees: Transform } | undefined;
  /** Whether its coordinates are degrees from Greenwich as they stand. */
  readonly isPlainDegrees: boolean;
}

/** Web Mercator's codes before it had one from EPSG. */
const ALIASES: Record<string, string> = { 900913: "3857", 102100: "3857", 102113: "3857", 3785: "3857" };
const UNITS: [metres: number, name: string][] = [
  [1, "m"],
  [0.3048, "ft"],
  [1000, "km"],
  [0.9144, "yd"],
];

async function definitionOf(text: string): Promise<string | undefined> {
  if (/^\s*(\+proj=|\w+\s*\[|\{.*"coordinate_system")/.test(text)) return text;
  if (/CRS:?(84|83|27)/i.test(text)) return "EPSG:4326";
  const code = /(?:^|:|\/)(\d+)\s*$/.exec(text)?.[1];
  if (code === undefined) return undefined;
  const { definitions } = await import("#epsg");
  const known = ALIASES[code] ?? code;
  if (Object.hasOwn(definitions, known)) return definitions[known];
  throw new OptionError(
    ["coordinates"],
    `is needed: the coordinate system ${quoted(text)} is not known. Give "planar" if its unit is a length, or "lonlat" if it is the degree.`,
    "ambiguous-file",
  );
}

interface Parsed {
  projName?: string;
  units?: string;
  to_meter?: number;
  from_greenwich?: number;
  name?: string;
}

/** Throws if the text has a code that is not known. Any other name is taken for that of a local plane. */
export async function systemNamed(text: string): Promise<System> {
  const definition = await definitionOf(text);
  const name = quoted(
    /^\s*\w+\s*\[\s*"([^"]*)/.exec(text)?.[1] ?? text.replace(/^urn:ogc:def:crs:(\w+):[\d.]*:/, "$1:"),
  );
  try {
    if (definition === undefined) throw new RangeError();
    const parsed = new proj4.Proj(definition);
    const { projName, units = "", to_meter: metres = 1, from_greenwich: meridian } = parsed as Parsed;
    const isGeographic = projName === "longlat";
    // proj4 takes every angle for a degree.
    const factor = isGeographic && /grad|gon/i.test(units) ? 0.9 : 1;
    const converter = proj4(parsed, new proj4.Proj("WGS84"));
    const globe = {
      toDegrees: ([x, y]: Position): Position => converter.forward<[number, number]>([factor * x, factor * y]),
      fromDegrees([x, y]: Position): Position {
        const [u, v] = converter.inverse([x, y]);
        return [u / factor, v / factor];
      },
    };
    const unit = isGeographic ? undefined : UNITS.find(([size]) => Math.abs(metres / size - 1) < 1e-4)?.[1];
    return { name, isGeographic, unit, globe, isPlainDegrees: isGeographic && factor === 1 && !meridian };
  } catch {
    const isGeographic = /^\s*GEO[GD]/i.test(text);
    return { name, isGeographic, unit: undefined, globe: undefined, isPlainDegrees: isGeographic };
  }
}

export const degrees = (): Promise<System> => systemNamed("CRS84");

/** Within this share, a system's lengths are good enough as they are. */
const MOST_STRETCH = 0.02;

/** How much the system overstates lengths at a place, if that is enough to matter. Web Mercator doubles them at 60°. */
export function stretchAt({ globe, unit }: System, [x, y]: Position): number | undefined {
  const metres = UNITS.find(([, name]) => name === unit)?.[0];
  if (!globe || !metres) return undefined;
  try {
    const [longitude, latitude] = globe.toDegrees([x, y]);
    const local = proj4("WGS84", `+proj=laea +lat_0=${latitude} +lon_0=${longitude} +datum=WGS84`);
    const stretches = [[x + 100 / metres, y] as const, [x, y + 100 / metres] as const].map(
      (end) => 100 / Math.hypot(...local.forward([...globe.toDegrees(end)])),
    );
    // A stretch of thousands means that the coordinates are not in this system at all.
    return stretches.find((stretch) => Math.abs(stretch - 1) > MOST_STRETCH && Math.abs(Math.log(stretch)) < 3);
  } catch {
    return undefined;
  }
}

/** Undefined if the two agree at the place, which is in the first system. */
export function transformBetween(from: System, to: System, place: Position): Transform | undefined {
  if (from.name === to.name && from.unit === to.unit && (!from.globe || !to.globe)) return undefined;
  const [source, target] = [from.globe, to.globe];
  const refuse = (): never => {
    throw badFile(`Coordinates in ${from.name} cannot be turned into ${to.name} here. Export all files in one system.`);
  };
  if (!source || !target) return from.isGeographic === to.isGeographic && !source && !target ? undefined : refuse();
  const transform: Transform = (position) => {
    try {
      const moved = target.fromDegrees(source.toDegrees(position));
      return moved.every(Number.isFinite) ? moved : refuse();
    } catch {
      return refuse();
    }
  };
  const [x, y] = transform(place);
  return Math.hypot(x - place[0], y - place[1]) < (to.isGeographic ? 1e-7 : 0.01) ? undefined : transform;
}
