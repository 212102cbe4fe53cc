// Well-known binary, in the ISO dialect and in that of PostGIS.
import { LIMITS, viewOf } from "../tables/table.js";
import { curvedGeometry } from "./geometry-text.js";

export interface Geometry {
  type: string;
  coordinates?: unknown[];
  geometries?: Geometry[];
}

const [POINT, LINE, POLYGON] = [1, 2, 3];
/** The multiple kinds and the collection. A MultiCurve or MultiSurface is read as long as its members are straight. */
const COLLECTIONS = [4, 5, 6, 7, 11, 12];
const NOT_READ: Record<number, string> = {
  8: "CircularString",
  9: "CompoundCurve",
  10: "CurvePolygon",
  15: "PolyhedralSurface",
  16: "TIN",
  17: "Triangle",
};
/** PostGIS sets these bits of the type, where ISO adds 1000 for z and 2000 for m. */
const [Z_BIT, M_BIT, SRID_BIT] = [0x80000000, 0x40000000, 0x20000000];

/** As GeoJSON, less any measures. `place` is the feature's number, for errors. */
export function geometryOfWkb(bytes: Uint8Array, place: number): Geometry {
  const view = viewOf(bytes);
  let at = 0;

  function readGeometry(depth: number): Geometry {
    const order = view.getUint8(at++);
    const whole = (): number => view.getUint32((at += 4) - 4, order === 1);
    const real = (): number => view.getFloat64((at += 8) - 8, order === 1);
    const code = whole();
    const [kind, thousands] = [(code & 0x1fffffff) % 1000, Math.floor((code & 0x1fffffff) / 1000)];
    const [hasZ, hasM] = [code & Z_BIT || thousands & 1, code & M_BIT || thousands & 2];
    const damaged = (): Error => new RangeError(`the geometry of feature ${place} is damaged`);
    if (order > 1 || thousands > 3 || depth > LIMITS.nesting) throw damaged();
    if (code & SRID_BIT) at += 4;

    function position(): number[] {
      const values = hasZ ? [real(), real(), real()] : [real(), real()];
      if (hasM) real();
      return values;
    }
    function listOf<Item>(read: () => Item): Item[] {
      const length = whole();
      if (length > bytes.length - at) throw damaged();
      return Array.from({ length }, read);
    }

    if (kind === POINT) {
      const coordinates = position();
      // The format has no other way to write an empty point.
      return { type: "Point", coordinates: coordinates.every(Number.isNaN) ? [] : coordinates };
    }
    if (kind === LINE) return { type: "LineString", coordinates: listOf(position) };
    if (kind === POLYGON) return { type: "Polygon", coordinates: listOf(() => listOf(position)) };
    if (COLLECTIONS.includes(kind))
      return { type: "GeometryCollection", geometries: listOf(() => readGeometry(depth + 1)) };
    throw kind in NOT_READ ? curvedGeometry(`feature ${place}`, NOT_READ[kind]) : damaged();
  }

  return readGeometry(0);
}
