// What GDAL notes about a raster in XML: in a tag of a TIFF, or in an .aux.xml file beside any format.
import { DOMParser, onErrorStopParsing, type Element } from "@xmldom/xmldom";
import { badFile, orBadFile } from "../../tables/table.js";
import { placingOfTerms } from "./geo-tags.js";
import { noDataIn, numberIn, type Band, type Placing } from "./image.js";

export interface Notes {
  /** By place from 0. Only what is noted is present. */
  readonly bands: readonly (Band | undefined)[];
  readonly clearColour?: number[] | undefined;
  readonly placing?: Placing | undefined;
  readonly crs?: string | undefined;
}

function rootOf(text: string): Element {
  return new DOMParser({ onError: onErrorStopParsing }).parseFromString(text.trim(), "text/xml").documentElement!;
}

const childrenOf = (parent: Element | undefined, name: string): Element[] =>
  [...(parent?.childNodes ?? [])].filter((node) => node.nodeName === name) as Element[];
const textOf = (parent: Element, name: string): string | undefined =>
  childrenOf(parent, name)[0]?.textContent ?? undefined;

function bandOf(texts: Readonly<Record<string, string | undefined>>): Band {
  const { description, scale, offset, colorinterp: colour } = texts;
  return {
    ...(description && { name: description }),
    ...(colour && { isAlpha: colour === "Alpha" }),
    ...(scale !== undefined && { scale: numberIn(scale, "scale") }),
    ...(offset !== undefined && { offset: numberIn(offset, "offset") }),
  };
}

function clearColourIn(text: string | null | undefined): number[] | undefined {
  return text
    ?.trim()
    .split(/\s+/)
    .map((each) => noDataIn(each)!);
}

const ENTITIES: Readonly<Record<string, string>> = { lt: "<", gt: ">", amp: "&", quot: '"' };

/** GDAL escapes the tag's texts twice. */
const unescaped = (text: string): string => text.replace(/&(lt|gt|amp|quot);/g, (_, name: string) => ENTITIES[name]);

export async function bandsInMetadata(text: string): Promise<Notes> {
  const items = childrenOf(await orBadFile("in its GDAL metadata", () => rootOf(text)), "Item");
  const roles: Record<string, string>[] = [];
  for (const item of items.filter((each) => each.hasAttribute("role") && each.hasAttribute("sample")))
    (roles[Number(item.getAttribute("sample")) & 0xffff] ??= {})[item.getAttribute("role")!] = unescaped(
      item.textContent ?? "",
    );
  const colour = items.find((item) => item.getAttribute("name") === "NODATA_VALUES");
  return { bands: roles.map(bandOf), clearColour: clearColourIn(colour?.textContent) };
}

/** From a list of names, or from an attribute table with a column of values and one of names. */
function labelsIn(band: Element): Band["labels"] {
  const names = childrenOf(childrenOf(band, "CategoryNames")[0], "Category").map((each, code) => [
    code,
    each.textContent,
  ]);
  const [table] = childrenOf(band, "GDALRasterAttributeTable");
  const fields = childrenOf(table, "FieldDefn");
  const [code, name] = [
    fields.findIndex((field) => textOf(field, "Usage") === "5" || /^value$/i.test(textOf(field, "Name") ?? "")),
    fields.findIndex((field) => textOf(field, "Type") === "2"),
  ];
  const rows = code < 0 || name < 0 ? [] : childrenOf(table, "Row").map((row) => childrenOf(row, "F"));
  const entries = [...names, ...rows.map((cells) => [Number(cells[code]?.textContent), cells[name]?.textContent])];
  const labelled = entries.filter(([, label]) => label);
  return labelled.length > 0 ? Object.fromEntries(labelled) : undefined;
}

export async function notesInSideFile(bytes: Uint8Array): Promise<Notes> {
  const root = await orBadFile("in its .aux.xml file", () => rootOf(new TextDecoder().decode(bytes)));
  const bands: Band[] = [];
  for (const band of childrenOf(root, "PAMRasterBand")) {
    const [description, scale, offset, code] = ["Description", "Scale", "Offset", "NoDataValue"].map((name) =>
      textOf(band, name),
    );
    const [noData, labels] = [noDataIn(code), labelsIn(band)];
    bands[(Number(band.getAttribute("band")) - 1) & 0xffff] = {
      ...bandOf({ description, scale, offset, colorinterp: textOf(band, "ColorInterp") }),
      ...(noData !== undefined && { noData }),
      ...(labels && { labels }),
    };
  }
  const terms = textOf(root, "GeoTransform")?.split(",").map(Number);
  if (!terms && root.getElementsByTagName("GCPList").length + root.getElementsByTagName("SourceGCPs").length > 0)
    throw badFile("Its .aux.xml file places it by control points, which are not read. Warp it, as gdalwarp does.");
  const colour = [...root.getElementsByTagName("MDI")].find((item) => item.getAttribute("key") === "NODATA_VALUES");
  // ArcGIS gives the system in an element of its own.
  const crs = textOf(root, "SRS") ?? root.getElementsByTagName("WKT")[0]?.textContent;
  return {
    bands,
    clearColour: clearColourIn(colour?.textContent),
    placing: terms && placingOfTerms(terms),
    crs: crs || undefined,
  };
}
