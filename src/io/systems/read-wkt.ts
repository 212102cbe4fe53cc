// Coordinate systems in well-known text: OGC's versions 1 and 2, and ESRI's.
import { quoted } from "../../core/words.js";
import { axesOf, DEGREE, NotUnderstood, type Datum, type Definition } from "./definition.js";
import { helmertOf } from "./read-shift.js";
import { kindOfSlot, projectionOf, slotOf } from "./methods.js";
import { readProjString } from "./read-proj-string.js";

interface Node {
  readonly keyword: string;
  /** Texts, numbers and bare words. */
  readonly values: string[];
  readonly children: Node[];
}

/** ESRI lists a vertical system after the horizontal one, and only the first is read. */
function treeOf(text: string): Node {
  const open: Node[] = [];
  const token = /[\s,]*(?:(\w+)\s*[[(]|([\])])|"((?:[^"]|"")*)"|([^\s,"[\]()]+))/y;
  for (let found; (found = token.exec(text));) {
    const [, keyword, closing, quotedText, word] = found;
    if (keyword) {
      const node: Node = { keyword: keyword.toUpperCase(), values: [], children: [] };
      open.at(-1)?.children.push(node);
      open.push(node);
    } else if (!closing) open.at(-1)?.values.push(word ?? quotedText.replaceAll('""', '"'));
    else if (open.length === 1) return open[0];
    else open.pop();
  }
  throw new NotUnderstood("brackets that are not closed");
}

const childrenOf = (node: Node, keyword: RegExp): Node[] => node.children.filter((each) => keyword.test(each.keyword));
const childOf = (node: Node, keyword: RegExp): Node | undefined => childrenOf(node, keyword)[0];

function needed(node: Node, keyword: RegExp, what: string): Node {
  const child = childOf(node, keyword);
  if (!child) throw new NotUnderstood(`no ${what}`);
  return child;
}

function numberIn({ keyword, values }: Node, place: number): number {
  const value = values[place]?.trim() ? Number(values[place]) : NaN;
  if (!Number.isFinite(value)) throw new NotUnderstood(`${quoted(values[place] ?? "")} for a number in ${keyword}`);
  return value;
}

/** In metres or radians. */
function unitIn(node: Node): number | undefined {
  const unit = childOf(node, /UNIT$/);
  return unit && numberIn(unit, 1);
}

const unitOfAxes = (system: Node): number | undefined => unitIn(system) ?? childrenOf(system, /^AXIS$/).map(unitIn)[0];

/** The size of a degree is written in few digits. */
const inDegrees = (radians: number): number => (Math.abs(radians / DEGREE - 1) < 1e-7 ? 1 : radians / DEGREE);

function codeOf(node: Node): string | undefined {
  return childOf(node, /^(ID|AUTHORITY)$/)
    ?.values.slice(0, 2)
    .join(":");
}

function datumOf(geographic: Node): Datum {
  const datum = needed(geographic, /^(DATUM|GEODETICDATUM|TRF|ENSEMBLE)$/, "datum");
  const ellipsoid = needed(datum, /^(SPHEROID|ELLIPSOID)$/, "ellipsoid");
  const shift = childOf(datum, /^TOWGS84$/);
  return {
    name: datum.values[0] ?? "",
    code: /^EPSG:(\d+)$/i.exec(codeOf(datum) ?? "")?.[1],
    ellipsoid: { radius: numberIn(ellipsoid, 1) * (unitIn(ellipsoid) ?? 1), inverseFlattening: numberIn(ellipsoid, 2) },
    shift: shift && shift.values.map((_, place) => numberIn(shift, place)),
  };
}

const PARIS = { degrees: 2.33722917, grads: 2.5969213 };

/** Writers of WKT 1 give it in degrees, though a few give Paris in the system's grads. */
function meridianOf(geographic: Node): number {
  const meridian = childOf(geographic, /^PRIMEM(ERIDIAN)?$/);
  if (!meridian) return 0;
  const value = numberIn(meridian, 1);
  if (geographic.keyword === "GEOGCS") return Math.abs(value - PARIS.grads) < 1e-6 ? PARIS.degrees : value;
  return value * inDegrees(unitIn(meridian) ?? unitOfAxes(geographic) ?? DEGREE);
}

const directionsIn = (system: Node): string[] => childrenOf(system, /^AXIS$/).map(({ values }) => values[1] ?? "");

function geographicOf(system: Node): Definition {
  const space = childOf(system, /^CS$/)?.values[0] ?? "ellipsoidal";
  if (!/^ellipsoidal$/i.test(space)) throw new NotUnderstood("axes through the Earth's centre");
  if (childOf(system, /^DERIVINGCONVERSION$/)) throw new NotUnderstood("a rotated pole, or another derived grid");
  return {
    name: system.values[0] ?? "",
    code: codeOf(system),
    datum: datumOf(system),
    meridian: meridianOf(system),
    projection: undefined,
    unit: inDegrees(unitOfAxes(system) ?? DEGREE),
    axes: axesOf(directionsIn(system)),
  };
}

function projectedOf(system: Node): Definition {
  const base = geographicOf(needed(system, /^(GEOGCS|BASEGEO[GD]CRS)$/, "geographic system"));
  const unit = unitOfAxes(system) ?? 1;
  const about = { ...base, name: system.values[0] ?? "", code: codeOf(system), unit };
  // GDAL adds a PROJ string where WKT 1 cannot say it all, as for Web Mercator.
  const extension = childrenOf(system, /^EXTENSION$/).find(({ values }) => values[0] === "PROJ4");
  if (extension) {
    const { projection, axes } = readProjString(extension.values[1] ?? "");
    if (!projection) throw new NotUnderstood("a PROJ string with no projection");
    return { ...about, projection, axes };
  }
  const conversion = childOf(system, /^CONVERSION$/) ?? system;
  const parameters = childrenOf(conversion, /^PARAMETER$/).map((parameter) => {
    const [slot, own] = [slotOf(parameter.values[0] ?? ""), unitIn(parameter)];
    const size = { length: own ?? unit, angle: own ? inDegrees(own) : base.unit, ratio: own ?? 1 }[kindOfSlot(slot)];
    return [slot, numberIn(parameter, 1) * size];
  });
  const { axes = axesOf(directionsIn(system)), ...projection } = projectionOf(
    needed(conversion, /^(METHOD|PROJECTION)$/, "projection").values[0] ?? "",
    Object.fromEntries(parameters),
  );
  return { ...about, projection, axes };
}

function boundOf(system: Node): Definition {
  const [source, target] = [/^SOURCECRS$/, /^TARGETCRS$/].map((keyword) =>
    systemOf(needed(needed(system, keyword, "source and target"), /CRS$/, "source and target")),
  );
  const change = needed(system, /^ABRIDGEDTRANSFORMATION$/, "transformation");
  const values = childrenOf(change, /^PARAMETER$/).map((each): [string, number] => {
    const [name, value] = [each.values[0], numberIn(each, 1)];
    // This form gives the scale as a ratio.
    return [name, /^scale/i.test(name) ? (value - 1) * 1e6 : value];
  });
  const shift = helmertOf(childOf(change, /^METHOD$/)?.values[0] ?? "", values, target);
  return { ...source, datum: source.datum && { ...source.datum, shift } };
}

function systemOf(system: Node): Definition {
  const { keyword, values } = system;
  if (/^(PROJCS|PROJ(ECTED)?CRS)$/.test(keyword)) return projectedOf(system);
  if (/^(GEOGCS|GEO(G|D|GRAPHIC|DETIC)CRS)$/.test(keyword)) return geographicOf(system);
  if (keyword === "BOUNDCRS") return boundOf(system);
  if (/^(COMPD_CS|COMPOUNDCRS|COORDINATEMETADATA)$/.test(keyword))
    return systemOf(needed(system, /(CS|CRS)$/, "horizontal system"));
  if (!/^(LOCAL_CS|ENG(INEERING)?CRS)$/.test(keyword)) throw new NotUnderstood(`the kind ${keyword}`);
  const unit = unitOfAxes(system) ?? NaN;
  return { name: values[0] ?? "", datum: undefined, meridian: 0, projection: undefined, unit, axes: "en" };
}

export const readWkt = (text: string): Definition => systemOf(treeOf(text));
