// KML and GPX, which are always in degrees.
import { DOMParser, onErrorStopParsing, type Document } from "@xmldom/xmldom";
import type { Warning } from "../../core/errors.js";
import { counted } from "../../core/words.js";
import { badFile, orBadFile, type Role, type Table } from "../tables/table.js";
import { partsOf, tableOfFeatures, type Feature } from "./features.js";
import { featuresOfGpx } from "./gpx.js";
import { featuresOfKml, linksIn, linkWarnings, overlayWarnings } from "./kml.js";

export function parseXml(text: string): Document {
  const unprefixed = text.replace(/<(\/?)(?:kml|gpx|ns\d):/g, "<$1");
  return new DOMParser({ onError: onErrorStopParsing }).parseFromString(unprefixed.trimStart(), "text/xml");
}

/** Among points, lines are counted with the other rows that are left out. A window's rows are never gone through. */
function lineWarnings(features: readonly Feature[]): Warning[] {
  const { length } = features.filter(({ geometry }, index) => partsOf(geometry, index + 1).lines.length > 0);
  const message = `Left out ${counted(length, "line or track", "lines or tracks")}. Draw every outline as a polygon.`;
  return length > 0 ? [{ code: "skipped-features", message }] : [];
}

export async function readXml(text: string, role: Role): Promise<Table> {
  const root = /<(?:\w+:)?(\w+)/.exec(text.replace(/<!--[^]*?-->/g, ""))?.[1] ?? "";
  if (root !== "kml" && root !== "gpx") {
    const known = /^html$/i.test(root)
      ? "a web page"
      : text.includes("opengis.net/gml")
        ? "GML"
        : `XML of the kind <${root.slice(0, 40)}>`;
    throw badFile(`The file is ${known}, which is not read. Save it as CSV, GeoJSON, KML or GPX.`);
  }
  const format = root.toUpperCase();
  return orBadFile(format, () => {
    const document = parseXml(text);
    const features = root === "kml" ? featuresOfKml(document) : featuresOfGpx(document, role);
    const warnings = root === "kml" ? [...linkWarnings(linksIn(document)), ...overlayWarnings(document)] : [];
    if (features.length === 0 && warnings.length > 0)
      throw badFile(`The file has no placemark. ${warnings.map(({ message }) => message).join(" ")}`);
    if (role === "window") warnings.push(...lineWarnings(features));
    return tableOfFeatures(features, { format, crs: "EPSG:4326", skipsLines: true, warnings });
  });
}
