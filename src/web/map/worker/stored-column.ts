// A column's cells as they were written, in about as much memory as they take in a file.
import type { Cell } from "../../../io/tables/table.js";

const BLOCK_ROWS = 1024;
const SEPARATOR = "\0";

/** A string for each cell would take several times the room, and keep the file's text alive. */
type Block = string | Float64Array;

function packed(cells: readonly Cell[]): Block {
  if (!cells.some((cell) => typeof cell === "string"))
    return new Float64Array(cells.map((cell) => (cell as number | null | undefined) ?? NaN));
  const hasSeparator = cells.some((cell) => typeof cell === "string" && cell.includes(SEPARATOR));
  return (hasSeparator ? cells.map((cell) => String(cell ?? "").replaceAll(SEPARATOR, "␀")) : cells).join(SEPARATOR);
}

const unpacked = (block: Block): ArrayLike<string | number> =>
  typeof block === "string" ? block.split(SEPARATOR) : block;

export class StoredColumn {
  private readonly blocks: Block[] = [];
  private pending: Cell[] = [];
  length = 0;
  bytes = 0;

  add(cell: Cell): void {
    this.length++;
    if (this.pending.push(cell) === BLOCK_ROWS) this.finish();
  }

  /** Call after the last cell. */
  finish(): void {
    if (this.pending.length === 0) return;
    const block = packed(this.pending);
    this.bytes += typeof block === "string" ? block.length : block.byteLength;
    this.blocks.push(block);
    this.pending = [];
  }

  /** An absent cell is "" or NaN. */
  at(row: number): string | number {
    return unpacked(this.blocks[Math.floor(row / BLOCK_ROWS)])[row % BLOCK_ROWS];
  }

  first(): (string | number)[] {
    return Array.from(unpacked(this.blocks[0]));
  }

  forEach(visit: (cell: string | number, row: number) => void): void {
    this.blocks.forEach((block, index) => {
      const cells = unpacked(block);
      for (let k = 0; k < cells.length; k++) visit(cells[k], index * BLOCK_ROWS + k);
    });
  }
}
