// The numbers that were read from a file, held in as little memory as keeps them exact.
import { checkPointCount } from "../../geometry/coordinates.js";

/** Small, since each of many groups has an unfinished block in every column. */
const BLOCK_ROWS = 512;

/** Values that rise evenly, as the numbers of lines do, or that stay the same. */
interface Progression {
  readonly first: number;
  readonly step: number;
}

type Block = Progression | Uint8Array | Float32Array | Float64Array;

function packed(values: Float64Array): Block {
  const [first, step] = [values[0], values[1] - values[0]];
  let [isEven, areBytes, areSingle] = [true, true, true];
  for (let row = 0; row < values.length && (isEven || areSingle); row++) {
    const value = values[row];
    isEven &&= Object.is(value, first + step * row);
    areBytes &&= Object.is(value, value & 255);
    areSingle &&= Object.is(value, Math.fround(value));
  }
  if (isEven) return { first, step };
  return areBytes ? new Uint8Array(values) : areSingle ? new Float32Array(values) : values.slice();
}

/** It grows a block at a time, because doubling one array would leave up to half of it unused. */
class Column {
  private readonly blocks: Block[] = [];
  private last = new Float64Array(8);
  private filled = 0;

  add(value: number): void {
    if (this.filled === this.last.length) this.makeRoom();
    this.last[this.filled++] = value;
  }

  private makeRoom(): void {
    const full = this.last;
    if (full.length < BLOCK_ROWS) {
      this.last = new Float64Array(4 * full.length);
      this.last.set(full);
    } else {
      this.blocks.push(packed(full));
      this.filled = 0;
    }
  }

  at(row: number): number {
    const [block = this.last, within] = [this.blocks.at(Math.floor(row / BLOCK_ROWS)), row % BLOCK_ROWS];
    return "step" in block ? block.first + block.step * within : block[within];
  }

  values(): Float64Array {
    const values = new Float64Array(this.blocks.length * BLOCK_ROWS + this.filled);
    this.blocks.forEach((block, index) => {
      const start = index * BLOCK_ROWS;
      if ("step" in block)
        for (let row = 0; row < BLOCK_ROWS; row++) values[start + row] = block.first + block.step * row;
      else values.set(block, start);
    });
    values.set(this.last.subarray(0, this.filled), this.blocks.length * BLOCK_ROWS);
    return values;
  }
}

/** Numbers by column, and where each row came from. */
export class Rows {
  count = 0;
  private readonly columns: Column[];
  private readonly places = new Column();

  constructor(width: number) {
    this.columns = Array.from({ length: width }, () => new Column());
  }

  add(values: Float64Array, place: number): void {
    checkPointCount(++this.count);
    for (let k = 0; k < values.length; k++) this.columns[k].add(values[k]);
    this.places.add(place);
  }

  /** Makes a new array on each call. */
  column(index: number): Float64Array {
    return this.columns[index].values();
  }

  placeOf(row: number): number {
    return this.places.at(row);
  }
}
