import { PpstatError } from "../core/errors.js";
import { polygon, type PolygonGeometry } from "../geometry/polygon.js";
import type { Window } from "../geometry/window.js";

interface GeoJson {
  type?: string;
  geometry?: GeoJson;
  features?: GeoJson[];
}

export function readGeoJsonWindow(text: string): Window {
  let json: GeoJson | null;
  try {
    json = JSON.parse(text.replace(/^\uFEFF/, "")) as GeoJson | null;
  } catch {
    throw new PpstatError("invalid-file", "The window file is not JSON. Give a GeoJSON polygon.");
  }
  const feature = json?.features?.length === 1 ? json.features[0] : json;
  return polygon((feature?.geometry ?? feature) as PolygonGeometry);
}
