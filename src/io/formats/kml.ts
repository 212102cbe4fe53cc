// KML. Only placemarks are features. Their geometry is read here, as the converter drops whatever it cannot read.
import { kmlGen } from "@tmcw/togeojson";
import type { Document, Element } from "@xmldom/xmldom";
import type { Warning } from "../../core/errors.js";
import { counted, listed, quoted } from "../../core/words.js";
import { badFile, isLongWhole } from "../tables/table.js";
import type { Feature } from "./features.js";
import type { Geometry } from "./wkb.js";

const within = (parent: Document | Element, name: string): Element[] => [...parent.getElementsByTagNameNS("*", name)];
const textIn = (element: Element | undefined): string => element?.textContent?.trim() ?? "";
const childrenOf = (parent: Element): Element[] =>
  [...parent.childNodes].filter((node): node is Element => node.nodeType === node.ELEMENT_NODE);

function notPositions({ lineNumber }: Element): Error {
  return badFile(`In line ${lineNumber}, the coordinates are not a longitude and a latitude. Correct them.`);
}

function positionOf(parts: readonly string[], element: Element): number[] {
  const values = parts.map((part) => (part === "" ? NaN : Number(part)));
  if (values.length < 2 || values.length > 3 || !values.every(Number.isFinite)) throw notPositions(element);
  return values;
}

/** The standard forbids a space beside a comma, but Google Earth allows it. */
function positionsIn(geometry: Element): number[][] {
  return within(geometry, "coordinates").flatMap((element) => {
    const tuples = textIn(element)
      .replace(/\s*,\s*/g, ",")
      .match(/\S+/g);
    return (tuples ?? []).map((tuple) => positionOf(tuple.split(","), element));
  });
}

function ringsOf(polygon: Element): number[][][] {
  const rings = within(polygon, "LinearRing");
  const isHole = (ring: Element): boolean => (ring.parentNode as Element).localName === "innerBoundaryIs";
  const outer = rings.filter((ring) => !isHole(ring));
  if (outer.length !== 1)
    throw badFile(
      `In line ${polygon.lineNumber}, a polygon has ${counted(outer.length, "outer ring")}. Give it one, or remove it.`,
    );
  return [...outer, ...rings.filter(isHole)].map((ring) => {
    const vertices = positionsIn(ring);
    const closed = String(vertices[0]) === String(vertices.at(-1)) ? vertices : [...vertices, vertices[0]];
    if (closed.length >= 4) return closed;
    throw badFile(`In line ${ring.lineNumber}, a polygon's ring has fewer than three corners. Correct or remove it.`);
  });
}

function geometriesIn(parent: Element): Geometry[] {
  return childrenOf(parent).flatMap((element): Geometry[] => {
    switch (element.localName) {
      case "Point": {
        const [coordinates = [], another] = positionsIn(element);
        if (another) throw notPositions(element);
        return [{ type: "Point", coordinates }];
      }
      case "LineString":
      case "LinearRing":
        return [{ type: "LineString", coordinates: positionsIn(element) }];
      case "Track": {
        // An empty place stands for a time at which there was no fix.
        const fixes = within(element, "coord").filter(textIn);
        return [{ type: "LineString", coordinates: fixes.map((fix) => positionOf(textIn(fix).split(/[\s,]+/), fix)) }];
      }
      case "Polygon":
        return [{ type: "Polygon", coordinates: ringsOf(element) }];
      case "MultiGeometry":
      case "MultiTrack":
        return geometriesIn(element);
      default:
        if (within(element, "coordinates").length === 0) return [];
        throw badFile(
          `In line ${element.lineNumber}, <${element.tagName.slice(0, 40)}> is not a geometry of KML. Correct it, or export the file again.`,
        );
    }
  });
}

/** Coordinates that belong to no placemark or picture would be lost. */
function checkNoneAstray(document: Document): void {
  for (const element of within(document, "coordinates")) {
    let owner = element.parentNode;
    while (owner && !/^(Placemark|\w+Overlay)$/.test(owner.nodeName)) owner = owner.parentNode;
    if (!owner) throw badFile(`In line ${element.lineNumber}, a geometry is in no placemark. Export the file again.`);
  }
}

/** The converter makes a number of every value of a numeric field: 0 of an empty one, and a long identifier is rounded. */
function keepAsText(document: Document): void {
  const isSpoilt = (text: string): boolean =>
    text === "" || isLongWhole(text) || (Number.isNaN(Number(text)) && !/^(true|false)$/i.test(text));
  const spoilt = new Set(
    within(document, "SimpleData").flatMap((data) => (isSpoilt(textIn(data)) ? [data.getAttribute("name")] : [])),
  );
  for (const field of within(document, "SimpleField"))
    if (spoilt.has(field.getAttribute("name"))) field.setAttribute("type", "string");
}

export function featuresOfKml(document: Document): Feature[] {
  checkNoneAstray(document);
  keepAsText(document);
  // The converter gives the placemarks first. It would go on to make polygons of overlays and regions.
  const converted = kmlGen(document);
  return [...document.getElementsByTagName("Placemark")].map((placemark) => {
    const geometries = geometriesIn(placemark);
    return {
      ...converted.next().value,
      geometry: geometries.length > 0 ? { type: "GeometryCollection", geometries } : null,
    };
  });
}

/** Where the document's network links lead. */
export function linksIn(document: Document): string[] {
  return within(document, "NetworkLink").map((link) =>
    textIn(childrenOf(link).flatMap((child) => (/^(Link|Url)$/.test(child.nodeName) ? within(child, "href") : []))[0]),
  );
}

export function linkWarnings(links: readonly string[]): Warning[] {
  if (links.length === 0) return [];
  const message =
    `${counted(links.length, "network link was", "network links were")} not followed, to ${listed(links.slice(0, 5).map(quoted))}. ` +
    "To use the places there, give that file itself.";
  return [{ code: "skipped-features", message }];
}

const NOT_FEATURES = { GroundOverlay: "image overlay", PhotoOverlay: "photo overlay", Model: "3D model" };

/** About what has a place on the map and is no point or outline. */
export function overlayWarnings(document: Document): Warning[] {
  const kinds = Object.entries(NOT_FEATURES).flatMap(([tag, words]) => {
    const { length } = within(document, tag);
    return length > 0 ? [counted(length, words)] : [];
  });
  const message = `Left out ${listed(kinds)}. Only placemarks with a point or a polygon are points or a window.`;
  return kinds.length > 0 ? [{ code: "skipped-features", message }] : [];
}
