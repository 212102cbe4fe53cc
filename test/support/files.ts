// Writers of binary formats, so that the tests need no files from elsewhere.
import { strToU8, zipSync } from "fflate";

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
