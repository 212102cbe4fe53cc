// The rows of a file that may be points, kept so that the file is read only once.
import { Ledger } from "../../../io/tables/ledger.js";
import type { Cell, Table } from "../../../io/tables/table.js";
import { unlessFaulty } from "../../engine/reading.js";
import { StoredColumn } from "./stored-column.js";

/** Any further columns are read when they are asked for. */
const MOST_KEPT = { columns: 60, bytes: 2 ** 28 };
const ROWS_BETWEEN_CHECKS = 2 ** 14;

/** Thrown to end a scan early. */
class Enough {}

async function canRead(table: Table, column: number): Promise<boolean> {
  const stop = (): never => {
    throw new Enough();
  };
  try {
    await unlessFaulty((async () => table.scan(stop, new Ledger(table.placeName), [column]))());
    return false;
  } catch (error) {
    if (error instanceof Enough) return true;
    throw error;
  }
}

export class StoredTable {
  /** By the columns' indices. */
  readonly kept = new Map<number, StoredColumn>();
  /** Where each row is in the file. */
  places = new StoredColumn();
  private wanted: number[];

  /** `x` is the column of that coordinate. */
  constructor(
    readonly table: Table,
    private readonly x: number,
  ) {
    this.wanted = [...table.columns.slice(0, table.plainColumns).keys()].slice(0, MOST_KEPT.columns);
  }

  /** The same table, whose scan also stores its rows, and gives as a row's place its index among those stored. */
  recording(): Table {
    const scan: Table["scan"] = async (visit, ledger, needed) => {
      const wanted = [...this.wanted];
      const [columns, places] = [wanted.map(() => new StoredColumn()), new StoredColumn()];
      const record = (cells: readonly Cell[], place: number): void => {
        visit(cells, places.length);
        if (!this.mayBePoint(cells)) return;
        places.add(place);
        for (let k = 0; k < columns.length; k++) columns[k].add(cells[wanted[k]]);
        if (places.length % ROWS_BETWEEN_CHECKS > 0) return;
        while (columns.reduce((sum, { bytes }) => sum + bytes, 0) > MOST_KEPT.bytes) columns.pop();
      };
      await this.table.scan(record, ledger, [...new Set([...needed, ...wanted])]);
      for (const column of [...columns, (this.places = places)]) column.finish();
      columns.forEach((column, k) => this.kept.set(wanted[k], column));
    };
    return { ...this.table, scan };
  }

  /** Parquet and AnnData may have columns of a kind that cannot be read. Returns whether there were any. */
  async leaveOutUnreadable(): Promise<boolean> {
    if (!this.table.isOfRecords) return false;
    const [all, readable]: number[][] = [this.wanted, []];
    for (const column of all) if (await canRead(this.table, column)) readable.push(column);
    this.wanted = readable;
    return readable.length < all.length;
  }

  async column(index: number): Promise<StoredColumn> {
    const known = this.kept.get(index);
    if (known) return known;
    const column = new StoredColumn();
    const record = (cells: readonly Cell[]): void => void (this.mayBePoint(cells) && column.add(cells[index]));
    await this.table.scan(record, new Ledger(this.table.placeName), [...new Set([this.x, index])]);
    column.finish();
    return column;
  }

  /** Notes and repeated headers would otherwise pass for types. */
  private mayBePoint(cells: readonly Cell[]): boolean {
    const cell = cells[this.x];
    if (typeof cell !== "string") return typeof cell === "number";
    return /[\d０-９]/.test(cell) && !(this.table.hasHeader && cell === this.table.columns[this.x]);
  }
}
