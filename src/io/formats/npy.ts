// NumPy's .npy: a table of numbers, with or without named fields.
import { badFile, cellOf, orBadFile, SAMPLE_ROWS, viewOf, type Cell, type Table } from "../tables/table.js";

type Getter = (view: DataView, at: number, isLittle: boolean) => Cell;

const GETTERS: Record<string, Getter> = {
  f4: (view, at, isLittle) => view.getFloat32(at, isLittle),
  f8: (view, at, isLittle) => view.getFloat64(at, isLittle),
  b1: (view, at) => view.getUint8(at),
  i1: (view, at) => view.getInt8(at),
  u1: (view, at) => view.getUint8(at),
  i2: (view, at, isLittle) => view.getInt16(at, isLittle),
  u2: (view, at, isLittle) => view.getUint16(at, isLittle),
  i4: (view, at, isLittle) => view.getInt32(at, isLittle),
  u4: (view, at, isLittle) => view.getUint32(at, isLittle),
  i8: (view, at, isLittle) => cellOf(view.getBigInt64(at, isLittle)),
  u8: (view, at, isLittle) => cellOf(view.getBigUint64(at, isLittle)),
};
const MOST_COLUMNS = 100_000;

function fieldOf(type: string): { size: number; read(view: DataView, at: number): Cell } {
  const [, order, kind = "", digits] = /^([<>|=])([a-zA-Z])(\d{1,4})$/.exec(type) ?? [];
  const [count, isLittle] = [Number(digits), order !== ">"];
  if (kind === "U" || kind === "S") {
    const width = kind === "U" ? 4 : 1;
    const codeAt = GETTERS[`u${width}`];
    const read = (view: DataView, at: number): string =>
      String.fromCodePoint(
        ...Array.from({ length: count }, (_, k) => codeAt(view, at + width * k, isLittle) as number).filter(
          (code) => code > 0 && code <= 0x10ffff,
        ),
      );
    return { size: width * count, read };
  }
  if (!Object.hasOwn(GETTERS, kind + digits))
    throw badFile(
      `The array holds values of type ${JSON.stringify(type.slice(0, 20))}, which are not read. Save it with astype(float).`,
    );
  return { size: count, read: (view, at) => GETTERS[kind + digits](view, at, isLittle) };
}

export function readNpy(bytes: Uint8Array): Promise<Table> {
  return orBadFile("as a NumPy array", () => {
    const view = viewOf(bytes);
    const start = bytes[6] === 1 ? 10 + view.getUint16(8, true) : 12 + view.getUint32(8, true);
    const header = new TextDecoder().decode(bytes.subarray(bytes[6] === 1 ? 10 : 12, start));
    const shape = /'shape':\s*\(([\d\s,L]*)\)/.exec(header)?.[1].match(/\d+/g)?.map(Number) ?? [];
    const plain = /'descr':\s*'([^']*)'/.exec(header)?.[1];
    const isByColumn = /'fortran_order':\s*(True|False)/.exec(header)?.[1];
    if (isByColumn === undefined) throw new RangeError("its header is damaged");
    const named = plain === undefined ? [...header.matchAll(/\('([^']*)',\s*'([^']*)'\)/g)] : [];
    if (shape.length !== (plain === undefined ? 1 : 2) || shape[1] > MOST_COLUMNS || (shape[1] ?? named.length) < 1)
      throw badFile(
        `The array has shape (${shape.slice(0, 9).join(", ")}). Save one with a row for each point and a column for each coordinate.`,
      );
    const [count, width = named.length] = shape;
    if (count === 2 && width > 3 && plain !== undefined)
      throw badFile(`The array has shape (2, ${width}), a row for each coordinate. Save its transpose.`);
    const fields =
      plain === undefined
        ? named.map(([, , type]) => fieldOf(type))
        : new Array<ReturnType<typeof fieldOf>>(width).fill(fieldOf(plain));
    let rowSize = 0;
    const offsets = fields.map(({ size }) => (rowSize += size) - size);
    if (rowSize === 0 || start + count * rowSize !== bytes.length)
      throw new RangeError("its size is not that of its shape");
    const rowAt = (row: number, wanted: Iterable<number>): Cell[] => {
      const cells: Cell[] = [];
      for (const k of wanted) {
        const offset =
          isByColumn === "True" && plain ? offsets[k] * count + row * fields[k].size : row * rowSize + offsets[k];
        cells[k] = fields[k].read(view, start + offset);
      }
      return cells;
    };
    return {
      format: "NumPy array",
      columns: plain === undefined ? named.map(([, name]) => name) : fields.map((_, k) => `${k + 1}`),
      hasHeader: plain === undefined,
      isOfRecords: true,
      sample: Array.from({ length: Math.min(count, SAMPLE_ROWS) }, (_, row) => rowAt(row, fields.keys())),
      placeName: "row",
      warnings: [],
      scan(visit, _, wanted) {
        for (let row = 0; row < count; row++) visit(rowAt(row, wanted), row + 1);
      },
    };
  });
}
