// Writers of binary formats, so that the tests need no files from elsewhere.
import { strToU8, zipSync } from "fflate";
import { parquetWriteBuffer } from "hyparquet-writer";
import startSqlite from "sql.js";

export const zipOf = (files) =>
  zipSync(
    Object.fromEntries(
      Object.entries(files).map(([name, each]) => [name, typeof each === "string" ? strToU8(each) : each]),
    ),
  );

export function xlsxOf(sheets, extraRows = "") {
  const names = Object.keys(sheets);
  const cell = (value, column, row) => {
    const at = `r="${String.fromCharCode(65 + column)}${row + 1}"`;
    return value === null
      ? ""
      : typeof value === "number"
        ? `<c ${at}><v>${value}</v></c>`
        : value.startsWith("#")
          ? `<c ${at} t="e"><v>${value}</v></c>`
          : `<c ${at} t="inlineStr"><is><t>${value}</t></is></c>`;
  };
  const sheet = (rows) =>
    `<worksheet><sheetData>${rows.map((cells, row) => `<row r="${row + 1}">${cells.map((value, column) => cell(value, column, row)).join("")}</row>`).join("")}${extraRows}</sheetData></worksheet>`;
  const kind = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";
  return zipOf({
    "xl/workbook.xml": `<workbook xmlns:r="${kind}"><sheets>${names.map((name, k) => `<sheet name="${name}" sheetId="${k + 1}" r:id="r${k}"/>`).join("")}</sheets></workbook>`,
    "xl/_rels/workbook.xml.rels": `<Relationships>${names.map((_, k) => `<Relationship Id="r${k}" Type="${kind}/worksheet" Target="worksheets/sheet${k + 1}.xml"/>`).join("")}</Relationships>`,
    ...Object.fromEntries(names.map((name, k) => [`xl/worksheets/sheet${k + 1}.xml`, sheet(sheets[name])])),
  });
}

const ints = (...values) => Buffer.from(Int32Array.from(values).buffer);
const doubles = (values) => Buffer.from(Float64Array.from(values).buffer);

/** Each shape is a point, or a list of rings. */
export function shpOf(shapes) {
  const records = shapes.map((shape, k) => {
    const starts = shape.map((_, ring) => shape.slice(0, ring).flat().length);
    const body =
      typeof shape[0] === "number"
        ? [ints(1), doubles(shape)]
        : [ints(5), doubles([0, 0, 0, 0]), ints(shape.length, shape.flat().length, ...starts), doubles(shape.flat(2))];
    return Buffer.concat([ints(k + 1, Buffer.concat(body).length / 2).swap32(), ...body]);
  });
  const length = 100 + Buffer.concat(records).length;
  return Buffer.concat([ints(9994, 0, 0, 0, 0, 0, length / 2).swap32(), ints(1000, 1), Buffer.alloc(64), ...records]);
}

/** One text column. */
export function dbfOf(name, values) {
  const head = Buffer.alloc(65);
  head.writeUInt32LE(values.length, 4);
  head.writeUInt16LE(65, 8);
  head.writeUInt16LE(11, 10);
  head.write(name, 32);
  head.write("C", 43);
  head[48] = 10;
  head[64] = 0x0d;
  return Buffer.concat([head, Buffer.from(values.map((value) => ` ${value.padEnd(10)}`).join(""), "latin1")]);
}

export function geoJsonOf(points, more = {}) {
  return JSON.stringify({
    type: "FeatureCollection",
    ...more,
    features: points.map((coordinates) => ({
      type: "Feature",
      properties: {},
      geometry: { type: "Point", coordinates },
    })),
  });
}

export function kmlOf(points, extra = "") {
  const marks = points.map(
    ([x, y], k) =>
      `<Placemark><name>p${k}</name><Point><coordinates>${x},${y},${300 + k}</coordinates></Point></Placemark>`,
  );
  return `<?xml version="1.0" encoding="UTF-8"?>\n<kml xmlns="http://www.opengis.net/kml/2.2"><Document>\n${marks.join("\n")}${extra}</Document></kml>`;
}

export function gpxOf(points, extra = "") {
  return `<gpx version="1.1">\n${points.map(([x, y]) => `<wpt lat="${y}" lon="${x}"></wpt>`).join("\n")}${extra}</gpx>`;
}

export function npyOf(header, data) {
  const text = `${header}\n`;
  return Buffer.concat([
    Buffer.from("\x93NUMPY\x01\0", "latin1"),
    Buffer.from([text.length, 0]),
    Buffer.from(text),
    Buffer.from(data.buffer),
  ]);
}

export const pointsNpyOf = (points) =>
  npyOf(`{'descr': '<f8', 'fortran_order': False, 'shape': (${points.length}, 2), }`, Float64Array.from(points.flat()));

export function parquetOf(columns, options = {}) {
  return new Uint8Array(
    parquetWriteBuffer({
      columnData: Object.entries(columns).map(([name, data]) => ({
        name,
        data,
        ...(/^[xy]/.test(name) && { type: "DOUBLE" }),
      })),
      ...options,
    }),
  );
}

/** Each layer is a list of shapes as in `shpOf`. */
export async function geoPackageOf(layers, code) {
  const database = new (await startSqlite()).Database();
  database.run(`CREATE TABLE gpkg_spatial_ref_sys (srs_id, organization, organization_coordsys_id, definition);
    INSERT INTO gpkg_spatial_ref_sys VALUES (1, 'EPSG', ${code}, 'undefined');
    CREATE TABLE gpkg_geometry_columns (table_name, column_name, geometry_type_name, srs_id)`);
  for (const [name, shapes] of Object.entries(layers)) {
    const isPoint = typeof shapes[0][0] === "number";
    database.run(
      `CREATE TABLE "${name}" (fid, shape); INSERT INTO gpkg_geometry_columns VALUES ('${name}', 'shape', '${isPoint ? "POINT" : "POLYGON"}', 1)`,
    );
    shapes.forEach((shape, k) => {
      const body = isPoint
        ? [ints(1), doubles(shape)]
        : [ints(3, shape.length), ...shape.flatMap((ring) => [ints(ring.length), doubles(ring.flat())])];
      database.run(`INSERT INTO "${name}" VALUES (?, ?)`, [
        k,
        Buffer.concat([Buffer.from("GP\0\x01"), ints(1), Buffer.from([1]), ...body]),
      ]);
    });
  }
  return database.export();
}

export const featuresOf = (features, more = {}) =>
  JSON.stringify({
    type: "FeatureCollection",
    ...more,
    features: features.map(([geometry, properties = {}]) => ({ type: "Feature", geometry, properties })),
  });

export const inSystem = (name) => ({ crs: { type: "name", properties: { name } } });
