// A file's points as seen from above, in its own units, in which a window is given and drawn.
import { parseOptions } from "../../../core/options.js";
import { openTable } from "../../../io/open.js";
import { readSchema, selectionSchema, type ReadSettings } from "../../../io/options.js";
import type { Claims } from "../../../io/systems/frame.js";
import { coordinateColumns } from "../../../io/tables/columns.js";
import { addCondition } from "../../../io/tables/condition-text.js";
import { extract, type Extracted } from "../../../io/tables/extract.js";
import { overlayWarnings } from "../../../io/tables/overlays.js";
import type { InputFile } from "../../../io/tables/table.js";
import { typeDefinitions } from "../../../io/tables/type-text.js";
import { zColumnOf, zColumns } from "../../../io/tables/z-column.js";
import { unlessFaulty, type Reading } from "../../engine/reading.js";
import { StoredTable } from "./stored-table.js";
import { labelsOf, type Labels } from "./values.js";

/** The points are in the file's order. */
export interface Cloud {
  x: Float64Array;
  y: Float64Array;
  /** Of each point, among the stored rows. */
  rows: Uint32Array;
  stored: StoredTable;
  /** The columns of x and y, and then of any other coordinates. */
  axes: number[];
  /** Whether each point is the centre of a box, whose corners the file gives. */
  isOfBoxes: boolean;
  /** The types that were defined from markers. */
  defined: Labels | undefined;
  /** The columns that tell apart samples which cover the same ground. */
  piled: number[];
  claims: Claims;
  decimal: ReadSettings["decimal"];
  numerals: ReadSettings["numerals"];
}

type Options = Reading["options"];

/** The options that decide which rows there are, so that a change in any other needs no new reading. */
export function rowOptionsOf(options: Options): Options {
  const { x, y, z, delimiter, decimal, numerals, header, skip, encoding, sheet, types } = options;
  return { x, y, z, delimiter, decimal, numerals, header, skip, encoding, sheet, types };
}

function definedTypes({ groups, marks }: Extracted, column: number, rows: Uint32Array, storedRows: number): Labels {
  const names = marks[0].markOf(groups[0].rows.column(column)) as (string | null)[];
  return labelsOf({ length: storedRows, forEach: (visit) => names.forEach((name, k) => visit(name ?? "", rows[k])) });
}

async function cloudOf(file: InputFile, { types, ...options }: Options, condition?: string): Promise<Cloud> {
  const settings = parseOptions(readSchema(), options);
  const plain = await openTable(file, settings);
  const ofZ = settings.z === undefined ? undefined : zColumnOf(plain, settings.z);
  const table = ofZ?.table ?? plain;
  const columns = coordinateColumns(table, settings, ofZ?.column);
  const { opposite = [] } = columns;
  const axes = [columns.x, columns.y, ...(ofZ ? zColumns(ofZ, columns).slice(0, 1) : []), ...opposite];
  const request = {
    ...parseOptions(selectionSchema(), { where: condition && addCondition(condition) }),
    definitions: types && typeDefinitions(types),
    watchesSamples: true,
  };
  const stored = new StoredTable(table, columns.x);
  const read = (): Promise<Extracted> => extract(stored.recording(), axes, settings, request);
  const extracted = await read().catch(async (error: unknown) =>
    (await stored.leaveOutUnreadable()) ? read() : Promise.reject(error),
  );

  const [{ rows: own }] = extracted.groups;
  const [x, y] = [0, 1].map((axis) => {
    const [low, high] = [own.column(axis), opposite.length > 0 && own.column(axes.length - 2 + axis)];
    return high ? low.map((value, k) => (value + high[k]) / 2) : low;
  });
  const rows = new Uint32Array(own.count).map((_, k) => own.placeOf(k));
  const piled = extracted.watched.filter((each) => overlayWarnings([own], [each], false, !!ofZ)[0].length > 0);
  const named = piled.filter(({ isNamed }) => isNamed);
  const isOwn = columns.x === 0 || !table.isGeometry;
  return {
    x,
    y,
    rows,
    stored,
    axes,
    isOfBoxes: opposite.length > 0,
    defined: types && definedTypes(extracted, axes.length, rows, stored.places.length),
    piled: (named.length > 0 ? named : piled).map(({ name }) => table.columns.indexOf(name)),
    claims: {
      crs: isOwn ? table.crs : undefined,
      implies: columns.isGeographic ? "lonlat" : isOwn || table.implies === "planar" ? table.implies : undefined,
      isGeometry: table.isGeometry === true,
    },
    decimal: settings.decimal,
    numerals: settings.numerals,
  };
}

/** The points can do without a faulty z or faulty types. Undefined if there is any other fault. */
export async function readCloud(file: InputFile, options: Options, condition?: string): Promise<Cloud | undefined> {
  for (const z of new Set([options.z, undefined])) {
    for (const types of new Set([options.types, undefined])) {
      const cloud = await unlessFaulty(cloudOf(file, { ...options, z, types }, condition));
      if (cloud) return cloud;
    }
  }
  return undefined;
}
