// Projections and their parameters, by the names that EPSG, OGC and ESRI give them.
import { keyOf, type Parameters, type Projection } from "./definition.js";

/** The first of each is the one that is written. */
const PARAMETER_NAMES: Readonly<Record<string, readonly string[]>> = {
  lat_0: [
    "latitude_of_origin",
    "latitude of center",
    "latitude of natural origin",
    "latitude of projection centre",
    "central parallel",
  ],
  lon_0: [
    "central_meridian",
    "longitude of center",
    "longitude of origin",
    "longitude of natural origin",
    "longitude of false origin",
    "longitude of projection centre",
  ],
  latFalse: ["latitude of false origin"],
  lat_1: ["standard_parallel_1", "latitude of 1st standard parallel", "latitude of standard parallel"],
  lat_2: ["standard_parallel_2", "latitude of 2nd standard parallel"],
  k_0: [
    "scale_factor",
    "scale factor at natural origin",
    "scale factor at projection centre",
    "scale factor on initial line",
    "scale factor on pseudo standard parallel",
    "ellipsoid scaling factor",
  ],
  x_0: ["false_easting", "easting at false origin", "easting at projection centre"],
  y_0: ["false_northing", "northing at false origin", "northing at projection centre"],
  alpha: ["azimuth", "azimuth of initial line", "azimuth at projection centre", "co-latitude of cone axis"],
  gamma: ["rectified_grid_angle", "angle from rectified to skew grid", "xy plane rotation"],
  h_0: ["height", "projection plane origin height"],
  pseudoParallel: ["pseudo_standard_parallel_1", "latitude of pseudo standard parallel"],
  xScale: ["x_scale"],
  yScale: ["y_scale"],
  sphereType: ["auxiliary_sphere_type"],
};

const SLOTS = /* @__PURE__ */ new Map(
  Object.entries(PARAMETER_NAMES).flatMap(([slot, names]) => names.map((name) => [keyOf(name), slot] as const)),
);

/** A parameter that is not known keeps its own name. */
export const slotOf = (name: string): string => SLOTS.get(keyOf(name)) ?? keyOf(name);

export const nameOfSlot = (slot: string): string => PARAMETER_NAMES[slot]?.[0] ?? slot;

export function kindOfSlot(slot: string): "length" | "angle" | "ratio" {
  if (/^[xyh]_0$/.test(slot)) return "length";
  return /^(lat|lon|alpha|gamma|pseudo)/.test(slot) ? "angle" : "ratio";
}

export interface Converted extends Projection {
  /** Present if the method itself settles the directions of x and y. */
  readonly axes?: string;
}

/** Gives undefined for values that the method, as it is computed here, cannot have. */
type Convert = (parameters: Parameters) => Converted | undefined;

const ORIGIN = ["lat_0", "lon_0", "x_0", "y_0"];

/** A method that heeds these parameters. Any other must be idle. */
function taking(method: string, ...slots: string[]): Convert {
  return (given) => {
    const entries = Object.entries(given).filter(
      ([slot, value]) => value !== (slot === "k_0" ? 1 : 0) || slot === "gamma" || slot === "lat_2",
    );
    const isHeeded = ([slot]: [string, number]): boolean => ORIGIN.includes(slot) || slots.includes(slot);
    return entries.every(isHeeded) ? { method, parameters: Object.fromEntries(entries) } : undefined;
  };
}

function facing(axes: string, converted: Converted | undefined): Converted | undefined {
  return converted && { ...converted, axes };
}

const transverse = taking("tmerc", "k_0");
const conic = taking("lcc", "lat_1", "lat_2", "k_0");
const stereographic = taking("stere", "lat_ts", "k_0");

const southOriented: Convert = ({ x_0 = 0, y_0 = 0, ...rest }) =>
  facing("ws", transverse({ ...rest, x_0: -x_0, y_0: -y_0 }));

/** A standard parallel goes by another name in a cylinder. */
const cylinder =
  (method: string, ...slots: string[]): Convert =>
  ({ lat_1 = 0, ...rest }) =>
    taking(method, "lat_ts", ...slots)({ ...rest, lat_ts: lat_1 });

const mercator: Convert = (given) => (given.lat_0 ? undefined : cylinder("merc", "k_0")(given));

const lambert: Convert = (given) => conic({ lat_1: given.lat_0 ?? 0, ...given });

/** WKT 1 gives the parallel of true scale as the origin's. */
const polar: Convert = ({ lat_0 = 0, lat_1 = lat_0, ...rest }) =>
  Math.abs(lat_1) < 90 && (rest.k_0 ?? 1) !== 1
    ? undefined
    : stereographic({ ...rest, lat_0: lat_1 < 0 ? -90 : 90, lat_ts: Math.abs(lat_1) < 90 ? lat_1 : 0 });

const isRight = (angle: number | undefined): boolean => Math.abs((angle ?? 0) - 90) < 1e-4;

/** The general formula fails where the central line runs due east, as in Switzerland and Hungary. */
const oblique =
  (switches: string): Convert =>
  ({ alpha = 0, gamma = alpha, ...rest }) =>
    isRight(alpha) && isRight(gamma) && switches === ""
      ? taking("somerc", "k_0")(rest)
      : taking(`omerc${switches}`, "k_0", "alpha", "gamma")({ ...rest, alpha, gamma });

const KROVAK = { alpha: 30.2881397527778, pseudoParallel: 78.5 };
/** ESRI gives its axes by two scales and a rotation. */
const KROVAK_TURNS: Readonly<Record<string, string>> = { "-1 1 90": "en", "1 1 0": "sw" };

const krovak =
  (method: string, axes?: string): Convert =>
  ({ alpha = KROVAK.alpha, pseudoParallel = KROVAK.pseudoParallel, xScale, yScale = 1, gamma = 0, ...rest }) => {
    const turned = KROVAK_TURNS[`${xScale} ${yScale} ${gamma}`];
    const isUsual = Math.abs(alpha - KROVAK.alpha) + Math.abs(pseudoParallel - KROVAK.pseudoParallel) < 1e-5;
    const converted = isUsual && (xScale === undefined || turned) ? taking(method, "k_0")(rest) : undefined;
    const own = turned ?? axes;
    return own ? facing(own, converted) : converted;
  };

/** Names as OGC's WKT 1 has them come first, then EPSG's and ESRI's. */
const METHODS: readonly (readonly [names: readonly string[], convert: Convert])[] = [
  [
    ["Transverse_Mercator", "Gauss_Kruger", "Transverse_Mercator_Complex"],
    // ESRI turns the grid round by a negative scale.
    (given) => (given.k_0 < 0 ? southOriented({ ...given, k_0: -given.k_0 }) : transverse(given)),
  ],
  [["Transverse_Mercator_South_Orientated"], southOriented],
  [["Lambert_Conformal_Conic_2SP", "Lambert Conic Conformal (2SP)"], conic],
  [
    [
      "Lambert_Conformal_Conic_1SP",
      "Lambert Conic Conformal (1SP)",
      "Lambert Conic Conformal (1SP variant B)",
      "Lambert_Conformal_Conic",
      "Lambert Conic Conformal (2SP Michigan)",
    ],
    lambert,
  ],
  [["Albers_Conic_Equal_Area", "Albers Equal Area", "Albers"], taking("aea", "lat_1", "lat_2")],
  [["Equidistant_Conic"], taking("eqdc", "lat_1", "lat_2")],
  [["Colombia Urban", "IGAC_Plano_Cartesiano"], taking("col_urban", "h_0")],
  [["Cassini_Soldner", "Cassini"], taking("cass")],
  [["Hyperbolic Cassini-Soldner"], taking("cass +hyperbolic")],
  [
    [
      "Polar_Stereographic",
      "Polar Stereographic (variant A)",
      "Polar Stereographic (variant B)",
      "Stereographic_North_Pole",
      "Stereographic_South_Pole",
    ],
    polar,
  ],
  [["Stereographic"], stereographic],
  [["Oblique_Stereographic", "Double_Stereographic"], taking("sterea", "k_0")],
  [
    [
      "Hotine_Oblique_Mercator",
      "Hotine Oblique Mercator (variant A)",
      "Hotine_Oblique_Mercator_Azimuth_Natural_Origin",
      "Rectified_Skew_Orthomorphic_Natural_Origin",
    ],
    oblique(" +no_uoff"),
  ],
  [
    [
      "Hotine_Oblique_Mercator_Azimuth_Center",
      "Hotine Oblique Mercator (variant B)",
      "Rectified_Skew_Orthomorphic_Center",
    ],
    oblique(""),
  ],
  [["Swiss_Oblique_Cylindrical"], taking("somerc", "k_0")],
  [["Laborde_Oblique_Mercator"], taking("labrd", "k_0", "alpha")],
  [["Lambert_Azimuthal_Equal_Area"], taking("laea")],
  [["Lambert Azimuthal Equal Area (Spherical)"], taking("laea +R_A")],
  [["Azimuthal_Equidistant", "Modified Azimuthal Equidistant"], taking("aeqd")],
  [["Mercator_1SP", "Mercator_2SP", "Mercator (variant A)", "Mercator (variant B)", "Mercator"], mercator],
  [
    ["Mercator_Auxiliary_Sphere", "Popular Visualisation Pseudo Mercator", "Mercator (1SP) (Spherical)"],
    taking("webmerc"),
  ],
  [["Cylindrical_Equal_Area", "Lambert Cylindrical Equal Area", "Behrmann"], cylinder("cea")],
  [["Lambert Cylindrical Equal Area (Spherical)"], cylinder("cea +R_A")],
  [
    ["Equirectangular", "Equidistant Cylindrical", "Equidistant Cylindrical (Spherical)", "Plate_Carree"],
    cylinder("eqc"),
  ],
  [["Polyconic", "American Polyconic"], taking("poly")],
  [["Krovak"], krovak("krovak")],
  [["Krovak (North Orientated)"], krovak("krovak", "en")],
  [["Krovak Modified"], krovak("mod_krovak")],
  [["Krovak Modified (North Orientated)"], krovak("mod_krovak", "en")],
  [["New_Zealand_Map_Grid"], taking("nzmg")],
  [["Equal Earth"], taking("eqearth")],
  [["Sinusoidal"], taking("sinu")],
  [["Mollweide"], taking("moll")],
  [["Robinson"], taking("robin")],
  [["Eckert_VI"], taking("eck6")],
  [["Miller_Cylindrical"], taking("mill +R_A")],
  [["Orthographic"], taking("ortho")],
  [["Gnomonic"], taking("gnom")],
  [["Bonne"], taking("bonne", "lat_1")],
];

const CONVERTERS = /* @__PURE__ */ new Map(
  METHODS.flatMap(([names, convert]) => names.map((name) => [keyOf(name), convert] as const)),
);

/** `parameters` go by slot. */
export function projectionOf(name: string, { latFalse, ...rest }: Parameters): Converted {
  // A cone with a false origin touches at its natural one, if it names both.
  const parameters =
    latFalse === undefined ? rest : { ...("lat_0" in rest && { lat_1: rest.lat_0 }), ...rest, lat_0: latFalse };
  return CONVERTERS.get(keyOf(name))?.(parameters) ?? { method: name, parameters, isUnknown: true };
}

/** Whether `method`, less its switches, is one of those above. */
export function isKnownMethod(method: string): boolean {
  return METHODS.some(([, convert]) => convert({})?.method.split(" ")[0] === method);
}

/** The name and the parameters by which WKT 1 gives it. Undefined if it has none. */
export function inWktTerms({ method, parameters, isUnknown }: Projection): [name: string, Parameters] | undefined {
  const { lat_ts: trueParallel, ...rest } = parameters;
  if (isUnknown) return [method, parameters];
  if (method === "stere" && Math.abs(rest.lat_0) === 90)
    return ["Polar_Stereographic", { ...rest, lat_0: trueParallel ?? rest.lat_0 }];
  if (method === "stere") return ["Stereographic", rest];
  if (method === "somerc") return ["Hotine_Oblique_Mercator_Azimuth_Center", { ...rest, alpha: 90, gamma: 90 }];
  if (method === "merc" && trueParallel) return ["Mercator_2SP", { ...rest, lat_1: trueParallel }];
  if (method === "lcc" && rest.k_0 !== undefined) {
    const { lat_1: first = 0, lat_2: second = first, ...single } = rest;
    const isTangent = first === second && first === (single.lat_0 ?? 0);
    return isTangent ? ["Lambert_Conformal_Conic_1SP", single] : ["Lambert_Conformal_Conic", { lat_2: first, ...rest }];
  }
  const name = METHODS.find(([, convert]) => convert({})?.method === method)?.[0][0];
  const implied: Parameters = method === "lcc" ? { lat_2: rest.lat_1 ?? 0 } : method === "krovak" ? KROVAK : {};
  return name === undefined
    ? undefined
    : [name, { ...implied, ...rest, ...(trueParallel ? { lat_1: trueParallel } : undefined) }];
}
