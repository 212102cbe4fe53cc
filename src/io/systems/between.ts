// From one coordinate system to another, with what the user should know of it.
import type { Warning } from "../../core/errors.js";
import { figure, quoted } from "../../core/words.js";
import type { Position } from "../../geometry/window.js";
import { badFile } from "../tables/table.js";
import { areOneDatum, changeAt, isUnnamed, likelyShift } from "./datums.js";
import { areAlike, keyOf, WGS84, type Datum, type Definition } from "./definition.js";
import { identity, type Transform } from "./plane.js";
import { metresBetween } from "./shifts.js";
import { registry } from "./registry.js";
import { systemNamed, type System } from "./systems.js";

export interface Passage {
  /** Undefined if nothing is to be moved. A place beyond a projection's reach becomes NaN. */
  readonly transform: Transform | undefined;
  /** How far off it may be, in metres, if the datum changes by a shift whose accuracy is stated. */
  readonly doubt?: number | undefined;
  /** About what is not known. */
  readonly warnings: readonly Warning[];
}

const UNMOVED: Passage = { transform: undefined, warnings: [] };

/** A doubt of more gets a warning of its own. This is the accuracy that EPSG states for NAD83. */
const TRUSTED_METRES = 4;

const REMEDY = "If that matters, reproject the files to one system in a GIS that has the country's grid shifts.";

function unknownShiftWarning(datum: Datum, place: Position): Warning {
  const likely = likelyShift(datum, place);
  const unmeasured = areAlike(datum.ellipsoid, WGS84.ellipsoid)
    ? "a few metres if it is a modern one, or else by hundreds"
    : "hundreds of metres";
  const reach = likely === undefined ? unmeasured : `up to about ${figure(Math.max(2, likely), 2)} m`;
  const name = isUnnamed(datum) ? "a datum that has no name" : `the datum ${quoted(datum.name)}`;
  const message = `No shift is known here for ${name}, so none was made, and places may be off by ${reach}. Give each file a system with a known datum, or reproject them to one.`;
  return { code: "uncertain-datum", message };
}

/** Between the degrees of two datums, by way of WGS 84. As in PROJ, there is no shift if either one's is unknown. */
export function datumPassage(from: Datum, to: Datum, place: Position): Passage {
  if (areOneDatum(from, to, place)) return UNMOVED;
  const [out, back] = [changeAt(from, place), changeAt(to, place)];
  if (!out || !back) return { transform: undefined, warnings: [unknownShiftWarning(out ? to : from, place)] };
  const doubt = out.doubt === undefined || back.doubt === undefined ? undefined : out.doubt + back.doubt;
  const reach =
    doubt === undefined ? "tens of metres or more, as its accuracy here is not stated" : `about ${figure(doubt, 2)} m`;
  const message = `The shift between the datums ${quoted(from.name)} and ${quoted(to.name)} may be off by ${reach}. ${REMEDY}`;
  const transform: Transform = (position) => back.fromDegrees(out.toDegrees(position));
  const isSure = doubt !== undefined && doubt <= TRUSTED_METRES;
  return { transform, doubt, warnings: isSure ? [] : [{ code: "uncertain-datum", message }] };
}

const isNear = (first: number, second: number): boolean =>
  Math.abs(first - second) <= 1e-9 * Math.max(1, Math.abs(first));

/** Whether they draw the same grid by the same words, whatever their datums. */
export function areWordedAlike(first: Definition, second: Definition): boolean {
  const [own, other] = [first, second].map(({ projection }) => projection ?? { method: "", parameters: {} });
  const valuesOf = (slot: string): [number, number] =>
    [own, other].map(({ parameters }) => parameters[slot] ?? Number(slot === "k_0")) as [number, number];
  return (
    keyOf(own.method) === keyOf(other.method) &&
    first.axes === second.axes &&
    isNear(first.unit, second.unit) &&
    Math.abs(first.meridian - second.meridian) < 1e-7 &&
    Object.keys({ ...own.parameters, ...other.parameters }).every((slot) => isNear(...valuesOf(slot)))
  );
}

/** For systems of which one or both cannot be placed on the globe. */
function withoutGlobe(from: System, to: System): Passage {
  const [own, other] = [from.definition, to.definition];
  const isOfOneDatum = own?.datum && other?.datum && areOneDatum(own.datum, other.datum, [0, 0]);
  if (own?.code !== undefined && own.code === other?.code) return UNMOVED;
  if (isOfOneDatum && areWordedAlike(own, other)) return UNMOVED;
  const isLocal = ({ globe, definition }: System): boolean => !globe && !definition?.datum;
  if (isLocal(from) && isLocal(to) && from.isGeographic === to.isGeographic && from.unit === to.unit) {
    const message = `Neither ${from.name} nor ${to.name} can be placed on the globe, so they were taken for one system. Check that they are.`;
    return own && own.name === other?.name
      ? UNMOVED
      : { transform: undefined, warnings: [{ code: "unknown-system", message }] };
  }
  const { name, problem = "it is a local plane" } = from.globe ? to : from;
  throw badFile(
    `Coordinates in ${from.name} cannot be turned into ${to.name}. As for ${name}, ${problem}. Export all files in one system, or give --coordinates planar if they are in one already.`,
  );
}

/** PROJ has changed its formulas for these, where they stand on an ellipsoid. */
const DISPUTED = /^(eqc|(laea|cea) \+R_A)$/;

function formulaWarnings({ name, definition }: System): Warning[] {
  const { projection, datum } = definition!;
  const message = `Programs compute the projection of ${name} in two ways, which differ by up to 30 km. The one for a sphere was used. If in doubt, have the program that made the file export it in degrees.`;
  const isDisputed = DISPUTED.test(projection?.method ?? "") && datum!.ellipsoid.inverseFlattening > 0;
  return isDisputed ? [{ code: "unknown-system", message }] : [];
}

function meridianWarnings({ name, definition }: System, metres: number): Warning[] {
  const message = `${name} is not counted from Greenwich, and PROJ makes no shift of datum for some such systems. One was made here, so a file that PROJ reprojected may be ${figure(metres, 2)} m off.`;
  const isInDoubt = definition!.meridian !== 0 && !definition!.datum!.shift && metres > TRUSTED_METRES;
  return isInDoubt ? [{ code: "uncertain-datum", message }] : [];
}

/** GDAL takes a withdrawn code for its successor, and PROJ does not. */
function successorOf({ text, definition }: System): { system: System; warning: Warning } | undefined {
  const code = /[[{]/.test(text) ? undefined : registry.successors[definition?.code ?? ""];
  const message = `EPSG has withdrawn ${definition?.code} as faulty, and GDAL takes it for ${code}, which may lie far from it. Check which of the two the file is in, and name that one.`;
  return code ? { system: systemNamed(code), warning: { code: "unknown-system", message } } : undefined;
}

/** Descriptions round their parameters, and formulas differ in their last terms. */
const SAME_METRES = 0.05;
/** Two grids may cross at one place, so they are compared at others too. */
const PROBES: readonly Position[] = [
  [0, 0],
  [0.05, 0.02],
  [-0.02, -0.05],
];

function passageAsWritten(from: System, to: System, place: Position): Passage {
  if (from.text === to.text) return UNMOVED;
  const [source, target] = [from.globe, to.globe];
  if (!source || !target) return withoutGlobe(from, to);
  const [own, other] = [from.definition!, to.definition!];
  const degrees = source.toDegrees(place);
  // A datum with no name is most likely the other file's, if all else is the same.
  const mayBeOne =
    [own, other].some(({ datum }) => isUnnamed(datum!) && !datum!.shift) &&
    areAlike(own.datum!.ellipsoid, other.datum!.ellipsoid, 1);
  const isOnGlobe = Math.abs(degrees[1]) <= 90;
  if (areWordedAlike(own, other) && (mayBeOne || areOneDatum(own.datum!, other.datum!, isOnGlobe ? degrees : [0, 0])))
    return UNMOVED;
  if (!isOnGlobe) throw beyondReach(from, to, place);
  const shift = datumPassage(own.datum!, other.datum!, degrees);
  const { transform: shifted = identity } = shift;
  const isUnmoved = PROBES.every(([east, north]) => {
    const probe: Position = [degrees[0] + east, Math.max(-90, Math.min(90, degrees[1] + north))];
    const written = source.fromDegrees(probe);
    return metresBetween(target.toDegrees(written), shifted(source.toDegrees(written))) < SAME_METRES;
  });
  if (isUnmoved) return mayBeOne ? UNMOVED : { transform: undefined, warnings: shift.warnings };
  return {
    ...shift,
    warnings: [
      ...shift.warnings,
      ...[from, to].flatMap((each) => [
        ...formulaWarnings(each),
        ...meridianWarnings(each, metresBetween(degrees, shifted(degrees))),
      ]),
    ],
    transform: (position) => target.fromDegrees(shifted(source.toDegrees(position))),
  };
}

/** `place` is in the first system, and chooses among a datum's shifts. */
export function passageBetween(from: System, to: System, place: Position): Passage {
  const passage = passageAsWritten(from, to, place);
  const [own, other] = [from, to].map(successorOf);
  if (!passage.transform || !(own ?? other)) return passage;
  const warnings = [own, other].flatMap((each) => each?.warning ?? []);
  const isOne = !passageAsWritten(own?.system ?? from, other?.system ?? to, place).transform;
  return isOne ? { transform: undefined, warnings } : { ...passage, warnings: [...passage.warnings, ...warnings] };
}

function beyondReach(from: System, to: System, [x, y]: Position): Error {
  return badFile(
    `The place (${figure(x, 7)}, ${figure(y, 7)}) in ${from.name} has no counterpart in ${to.name}. Check that each file names its true system.`,
  );
}

/** The same transform, which throws at a place beyond a projection's reach. */
export function strictly(transform: Transform, from: System, to: System): Transform {
  return (position) => {
    const moved = transform(position);
    if (moved.every(Number.isFinite)) return moved;
    throw beyondReach(from, to, position);
  };
}

/** `what` begins the sentence, as in "The window". */
export function passageWarnings(
  what: string,
  from: System,
  to: System,
  { transform, doubt, warnings }: Passage,
): Warning[] {
  const accuracy = doubt && warnings.length === 0 ? ` The shift of datum is good to about ${figure(doubt, 2)} m.` : "";
  const message = `${what} was reprojected from ${from.name} to the points' system, ${to.name}.${accuracy}`;
  return [...(transform ? [{ code: "projected" as const, message }] : []), ...warnings];
}
