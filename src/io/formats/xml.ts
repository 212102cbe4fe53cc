// KML and GPX, which are always in degrees.
import { gpx, kml } from "@tmcw/togeojson";
import { DOMParser, onErrorStopParsing, type Document } from "@xmldom/xmldom";
import { counted } from "../../core/words.js";
import { badFile, orBadFile, type Table } from "../tables/table.js";
import { partsOf, tableOfFeatures } from "./features.js";

/** The converter drops a place or a vertex that it cannot read, so each is checked first. */
function checkPlaces(document: Document, isKml: boolean): number {
  const isNumber = (text: string | null): boolean =>
    text !== null && text.trim() !== "" && Number.isFinite(Number(text));
  const elements = [...document.getElementsByTagName(isKml ? "coordinates" : "wpt")];
  for (const element of elements) {
    const tuples = isKml
      ? (element.textContent ?? "")
          .trim()
          .replace(/\s*,\s*/g, ",")
          .split(/\s+/)
          .map((tuple) => tuple.split(","))
      : [[element.getAttribute("lon"), element.getAttribute("lat")]];
    const isPoint = element.parentNode?.nodeName === "Point";
    if (
      tuples.some((tuple) => tuple.length < 2 || tuple.length > 3 || !tuple.every(isNumber)) ||
      (isPoint && tuples.length > 1)
    )
      throw badFile(`In line ${element.lineNumber}, the coordinates are not a longitude and a latitude. Correct them.`);
  }
  return isKml ? document.getElementsByTagName("Point").length : elements.length;
}

export async function readXml(text: string): Promise<Table> {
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
    const unprefixed = text.replace(/<(\/?)(?:kml|gpx|ns\d):/g, "<$1");
    const document = new DOMParser({ onError: onErrorStopParsing }).parseFromString(unprefixed.trimStart(), "text/xml");
    const written = checkPlaces(document, root === "kml");
    const { features } = (root === "kml" ? kml : gpx)(document);
    const found = features
      .flatMap(({ geometry }, index) => partsOf(geometry, index + 1).points)
      .filter((point) => point.length > 0).length;
    if (found !== written)
      throw badFile(`The file has ${counted(written, "point")}, and only ${found} can be read. Export it again.`);
    return tableOfFeatures(features, { format, crs: "EPSG:4326", skipsLines: true });
  });
}
