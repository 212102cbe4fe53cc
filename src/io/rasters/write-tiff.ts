// A plain GeoTIFF of one band of doubles.
import type { Raster } from "../../geometry/raster.js";
import { USER_DEFINED } from "../formats/images/geo-tags.js";
import { TAGS } from "../formats/images/tiff-directory.js";

export const NO_DATA = -9999;

export interface WrittenSystem {
  /** EPSG's. */
  readonly code: number | undefined;
  readonly isGeographic: boolean;
  readonly wkt: string;
}

type Field = Uint8Array | Uint16Array | Uint32Array | Float64Array;

/** By the size of an item: text, short, long and double. */
const FIELD_TYPES: Readonly<Record<number, number>> = { 1: 2, 2: 3, 4: 4, 8: 12 };
const [HEADER_BYTES, ENTRY_BYTES] = [8, 12];

const textOf = (text: string): Uint8Array => new TextEncoder().encode(`${text}\0`);

/** A system with no code is written out in a citation, where GDAL and ArcGIS look for it. */
function systemFields(system: WrittenSystem | undefined): [number, Field][] {
  const { isGeographic, wkt } = system ?? {};
  const code = system?.code !== undefined && system.code < USER_DEFINED ? system.code : undefined;
  const citation = wkt && !code ? textOf(`ESRI PE String = ${wkt}|`) : undefined;
  const keys = [
    ...(system ? [[1024, 0, 1, code ? (isGeographic ? 2 : 1) : USER_DEFINED]] : []),
    // Each cell is an area.
    [1025, 0, 1, 1],
    ...(code ? [[isGeographic ? 2048 : 3072, 0, 1, code]] : []),
    ...(citation ? [[3073, TAGS.geoText, citation.length - 1, 0]] : []),
  ];
  const table = Uint16Array.of(1, 1, 0, keys.length, ...keys.flat());
  return citation
    ? [
        [TAGS.geoKeys, table],
        [TAGS.geoText, citation],
      ]
    : [[TAGS.geoKeys, table]];
}

export function geoTiffOf({ values, box }: Raster, system: WrittenSystem | undefined): Uint8Array {
  const [columns, rows] = [values[0].length, values.length];
  const pixelBytes = 8 * columns * rows;
  const fields: [number, Field][] = [
    [TAGS.columns, Uint32Array.of(columns)],
    [TAGS.rows, Uint32Array.of(rows)],
    [TAGS.bits, Uint16Array.of(64)],
    [TAGS.compression, Uint16Array.of(1)],
    [TAGS.photometric, Uint16Array.of(1)],
    [TAGS.stripStarts, Uint32Array.of(HEADER_BYTES)],
    [TAGS.samples, Uint16Array.of(1)],
    [TAGS.stripRows, Uint32Array.of(rows)],
    [TAGS.stripSizes, Uint32Array.of(pixelBytes)],
    [TAGS.planar, Uint16Array.of(1)],
    [TAGS.sampleFormat, Uint16Array.of(3)],
    [TAGS.pixelScale, Float64Array.of((box[2] - box[0]) / columns, (box[3] - box[1]) / rows, 0)],
    [TAGS.tiePoints, Float64Array.of(0, 0, 0, box[0], box[3], 0)],
    ...systemFields(system),
    [TAGS.noData, textOf(String(NO_DATA))],
  ];
  const directory = HEADER_BYTES + pixelBytes;
  let end = directory + 2 + ENTRY_BYTES * fields.length + 4;
  const bytes = new Uint8Array(fields.reduce((size, [, field]) => size + field.byteLength + 1, end));
  const view = new DataView(bytes.buffer);
  bytes.set(textOf("II*"));
  view.setUint32(4, directory, true);
  const pixels = new Float64Array(bytes.buffer, HEADER_BYTES, columns * rows);
  values.forEach((row, k) =>
    pixels.set(
      row.map((value) => (Number.isNaN(value) ? NO_DATA : value)),
      (rows - 1 - k) * columns,
    ),
  );
  view.setUint16(directory, fields.length, true);
  fields.forEach(([tag, field], k) => {
    const entry = directory + 2 + ENTRY_BYTES * k;
    const isInside = field.byteLength <= 4;
    view.setUint16(entry, tag, true);
    view.setUint16(entry + 2, FIELD_TYPES[field.BYTES_PER_ELEMENT], true);
    view.setUint32(entry + 4, field.length, true);
    if (!isInside) view.setUint32(entry + 8, end, true);
    bytes.set(new Uint8Array(field.buffer), isInside ? entry + 8 : end);
    // A value must start at an even place.
    if (!isInside) end += field.byteLength + (field.byteLength % 2);
  });
  return bytes.slice(0, end);
}
