// GPX. The converter drops a place, a vertex or a track that it cannot read, so each is accounted for here.
import { gpx } from "@tmcw/togeojson";
import type { Document, Element } from "@xmldom/xmldom";
import { counted } from "../../core/words.js";
import { badFile, type Role } from "../tables/table.js";
import type { Feature } from "./features.js";

function checkPlace(element: Element): void {
  const isNumber = (text: string | null): boolean => !!text?.trim() && Number.isFinite(Number(text));
  if (!isNumber(element.getAttribute("lon")) || !isNumber(element.getAttribute("lat")))
    throw badFile(`In line ${element.lineNumber}, the coordinates are not a longitude and a latitude. Correct them.`);
}

export function featuresOfGpx(document: Document, role: Role): Feature[] {
  const named = (...tags: string[]): Element[] => tags.flatMap((tag) => [...document.getElementsByTagName(tag)]);
  const waypoints = named("wpt");
  // Only a covariate uses the tracks' vertices.
  [...waypoints, ...(role === "covariate" ? named("trkpt", "rtept") : [])].forEach(checkPlace);
  const { features } = gpx(document);
  const found = features.filter(({ geometry }) => geometry?.type === "Point").length;
  if (found !== waypoints.length)
    throw badFile(
      `The file has ${counted(waypoints.length, "point")}, and only ${found} can be read. Export it again.`,
    );
  const tooShort = named("trk", "rte").length - (features.length - found);
  const emptyLine: Feature = { geometry: { type: "LineString", coordinates: [] } };
  return [...features, ...Array.from({ length: tooShort }, () => emptyLine)];
}
