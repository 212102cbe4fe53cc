// Joins the fine cells of a grid that lie near each other and have like values, so that none is lost, however narrow its class.
import { Doubles, Ints, tableSize } from "../memory";

/** Less of a cell than this is an error of rounding. */
const SLIVER: f64 = 1e-9;

/**
 * `values` are those of each source in turn. Cells are joined within tiles of `across` × `up`, if each source's values
 * fall in one step of its width, or are equal where that is 0. Writes each cell's group, or NaN where it has no area or no
 * value. Returns their number, or −1 as soon as that is over `most`.
 * @host
 */
export function groupCells(
  values: Doubles,
  widths: Doubles,
  sources: i32,
  coverage: Doubles,
  columns: i32,
  rows: i32,
  across: i32,
  up: i32,
  most: i32,
  groupOfCell: Doubles,
): i32 {
  const cells = columns * rows;
  const keys = Doubles.allocate(tableSize(across * up, sources));
  let count = 0;
  for (let bottom = 0; bottom < rows; bottom += up) {
    for (let left = 0; left < columns; left += across) {
      let inTile = 0;
      for (let row = bottom; row < min(rows, bottom + up); row++) {
        for (let cell = row * columns + left; cell < row * columns + min(columns, left + across); cell++) {
          const key = keys.from(inTile * sources);
          let isKnown = coverage[cell] > SLIVER;
          for (let source = 0; source < sources; source++) {
            const value = values[source * cells + cell];
            key[source] = widths[source] > 0.0 ? floor(value / widths[source]) : value;
            if (isNaN(value)) isKnown = false;
          }
          const group = isKnown ? firstLike(keys, sources, key) : -1;
          if (group == inTile) inTile++;
          groupOfCell[cell] = isKnown ? <f64>(count + group) : NaN;
        }
      }
      count += inTile;
      if (count > most) return -1;
    }
  }
  return count;
}

/** The key is itself in the list. */
function firstLike(keys: Doubles, size: i32, key: Doubles): i32 {
  let index = 0;
  for (let same = 0; same < size;) {
    if (keys[index * size + same] == key[same]) same++;
    else {
      index++;
      same = 0;
    }
  }
  return index;
}

/** Writes a cell of each group. Returns the groups' areas in cells, and then their means of each source in turn. @host */
export function summariseGroups(
  values: Doubles,
  sources: i32,
  coverage: Doubles,
  cells: i32,
  groupOfCell: Doubles,
  count: i32,
  members: Ints,
): Doubles {
  const areas = Doubles.zeros(tableSize(1 + sources, count));
  for (let cell = 0; cell < cells; cell++) {
    if (isNaN(groupOfCell[cell])) continue;
    const group = <i32>groupOfCell[cell];
    members[group] = cell;
    areas.add(group, coverage[cell]);
    // A running mean leaves a class's code exact.
    for (let source = 0; source < sources; source++) {
      const mean = areas.from((1 + source) * count + group);
      mean.add(0, (values[source * cells + cell] - mean[0]) * (coverage[cell] / areas[group]));
    }
  }
  return areas;
}
