// The design of a comparison of groups. A row is a subject, or in a paired design one condition of a subject.
import { Doubles, Ints } from "../memory";

@final
export class Layout {
  rows: i32 = 0;
  /** The rows are in order of their blocks, and each block ends before one of these. */
  blockEnds: Ints = Ints.allocate(0);
  blocks: i32 = 0;
  /** Each row's group. With a number in place of groups it is a range of that number, which has a variance of its own. */
  groupOf: Ints = Ints.allocate(0);
  groups: i32 = 0;
  /** Columns of `rows` values: the covariates, and then the number or else an indicator of each group. */
  columns: Doubles = Doubles.allocate(0);
  covariates: i32 = 0;
  isNumeric: bool = false;
  /** The two groups of each contrast, which is the second less the first. A number has one contrast, its slope. */
  compared: Ints = Ints.allocate(0);
  contrasts: i32 = 0;

  /** The columns after the covariates. */
  get tested(): i32 {
    return this.isNumeric ? 1 : this.groups;
  }

  /** The most columns that can be independent of the blocks, since the groups' indicators add up to a constant. */
  get greatestRank(): i32 {
    return this.covariates + max(1, this.tested - 1);
  }
}

/** @host */
export function createLayout(
  blockEnds: Ints,
  blocks: i32,
  groupOf: Ints,
  groups: i32,
  columns: Doubles,
  covariates: i32,
  isNumeric: bool,
  compared: Ints,
  contrasts: i32,
): Layout {
  const layout = new Layout();
  layout.rows = blockEnds[blocks - 1];
  layout.blockEnds = blockEnds;
  layout.blocks = blocks;
  layout.groupOf = groupOf;
  layout.groups = groups;
  layout.columns = columns;
  layout.covariates = covariates;
  layout.isNumeric = isNumeric;
  layout.compared = compared;
  layout.contrasts = contrasts;
  return layout;
}
