// The changes to WGS 84 that PROJ offers for a system when it has no grids, each as seven parameters.
import proj4 from "proj4";
import type { Position } from "../../src/geometry/window.js";
import { DEGREE, WGS84, type Ellipsoid } from "../../src/io/systems/definition.js";
import { ellipsoidText } from "../../src/io/systems/plane.js";
import { changeBy, metresBetween, shiftAt, shiftOfRow, spanOf } from "../../src/io/systems/shifts.js";
import { INSTALLATIONS, run } from "./database.js";

const ARC_SECOND = DEGREE / 3600;

function geocentric(ellipsoid: Ellipsoid, place: number[]): number[] {
  const shape = ellipsoidText(ellipsoid);
  return proj4(`+proj=longlat ${shape}`, `+proj=geocent ${shape}`, place);
}

/** Small rotations and changes of scale add up along a chain of steps. */
function turnOf(steps: readonly string[]): number[] {
  return ["rx", "ry", "rz", "s"].map((key) =>
    steps.reduce((sum, step) => {
      const value = Number(new RegExp(`\\+${key}=(\\S+)`).exec(step)?.[1] ?? 0);
      const isReversed = step.includes("+inv ") !== (key !== "s" && step.includes("coordinate_frame"));
      return sum + (isReversed ? -value : value);
    }, 0),
  );
}

/**
 * The translation is whatever takes the middle of the area where PROJ takes it. For one step of Helmert's that is the
 * published one, and it stands in for chains, for rotations about another centre, and for offsets in degrees.
 */
function helmertOf(pipeline: string, area: number[], ellipsoid: Ellipsoid, meridian: number): number[] {
  const steps = pipeline
    .split("+step")
    .filter((step) => !/proj=(pipeline|axisswap|unitconvert|push|pop|noop)/.test(step));
  if (!steps.some((step) => /proj=(cart|geogoffset)/.test(step))) return [0, 0, 0];
  const [west, south, east, north] = area;
  const middle = [(west + east + (east < west ? 360 : 0)) / 2, (south + north) / 2, 0];
  const command = `-d 12 +proj=pipeline +step ${steps.join("+step")}`.trim().split(/\s+/);
  const output = run("cct", command, `${middle[0] - meridian} ${middle[1]} 0\n`);
  const target = geocentric(WGS84.ellipsoid, output.trim().split(/\s+/, 3).map(Number));
  const [x, y, z] = geocentric(ellipsoid, middle);
  const turn = turnOf(steps);
  const [rx, ry, rz] = turn.map((seconds) => seconds * ARC_SECOND);
  const turned = [x - rz * y + ry * z, rz * x + y - rx * z, -ry * x + rx * y + z];
  const translation = target.map((each, k) => Number((each - (1 + turn[3] / 1e6) * turned[k]).toFixed(3)));
  if (!translation.every(Number.isFinite)) throw new Error(`cct gave ${output} for ${pipeline}`);
  return turn.some(Boolean) ? [...translation, ...turn.map((each) => Number(each.toFixed(6)))] : translation;
}

interface Offer {
  readonly text: string;
  readonly pipeline: string;
  readonly area: number[];
}

/** None if that edition lacks the system. */
function offersOf(code: string, prefix: string): Offer[] {
  const options = "-t EPSG:4326 --spatial-test intersects --grid-check discard_missing -o PROJ,WKT2:2019 --single-line";
  const output = unlessLacking(prefix, () => run("projinfo", ["-s", code, ...options.split(" ")], "", prefix)) ?? "";
  return output.split(/^-+$/m).flatMap((text) => {
    const pipeline = /^\+proj=.*/m.exec(text)?.[0];
    const bounds = [...text.matchAll(/BBOX\[(.*?)\]/g)].at(-1)?.[1];
    if (!pipeline || !bounds || /ballpark/i.test(text)) return [];
    const [south, west, north, east] = bounds.split(",").map(Number);
    return [{ text, pipeline, area: [west, south, east, north] }];
  });
}

/** An older edition's programs fail on a newer code. */
function unlessLacking(prefix: string, work: () => string): string | undefined {
  try {
    return work();
  } catch (error) {
    if (prefix === INSTALLATIONS[0]) throw error;
  }
}

const SHARES = [0.03, 0.15, 0.3, 0.5, 0.7, 0.85, 0.97];

function placesIn({ area }: Offer): Position[] {
  const [west, south, , north] = area;
  return SHARES.flatMap((across) =>
    SHARES.map((up): Position => [((west + across * spanOf(area) + 180) % 360) - 180, south + up * (north - south)]),
  );
}

function placedBy(prefix: string, code: string, places: readonly Position[]): Position[] {
  const input = places.map(([x, y]) => `${y} ${x}\n`).join("");
  const lines = unlessLacking(prefix, () => run("cs2cs", ["-d", "10", code, "EPSG:4326"], input, prefix))
    ?.trim()
    .split("\n");
  return (lines ?? []).map((line) => line.split(/\s+/, 2).map(Number)).map(([y, x]) => [x, y]);
}

/** Each with the furthest that any of the installations disagrees, at places for which it would be chosen. */
export function shiftsOfSystem(code: string, ellipsoid: Ellipsoid, meridian: number, unit: number): number[][] {
  const offers = offersOf(code, INSTALLATIONS[0]).filter(({ pipeline }) => !pipeline.includes("+grids="));
  if (offers.length === 0) return [];
  const rows = offers.map(({ text, pipeline, area }) => {
    const [accuracy, isOffshore] = [/, ([\d.]+) m, /.exec(text)?.[1] ?? -1, /^\S+, .*- offshore/m.test(text)];
    return [Number(accuracy), 0, Number(isOffshore), ...area, ...helmertOf(pipeline, area, ellipsoid, meridian)];
  });
  const shifts = rows.map(shiftOfRow);
  const places = [...offers, ...INSTALLATIONS.slice(1).flatMap((prefix) => offersOf(code, prefix))].flatMap(placesIn);
  const written = places.map(([x, y]): Position => [(x - meridian) / unit, y / unit]);
  for (const prefix of INSTALLATIONS) {
    placedBy(prefix, code, written).forEach((theirs, k) => {
      const shift = shiftAt(shifts, places[k]);
      if (!shift) return;
      const apart = metresBetween(changeBy(shift.helmert, ellipsoid).toDegrees(places[k]), theirs);
      const row = rows[shifts.indexOf(shift)];
      if (apart > row[1]) row[1] = Math.round(apart);
    });
  }
  return rows;
}
