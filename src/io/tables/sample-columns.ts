// Columns that were not asked for and may tell samples apart, such as images or plots.
import { detached, isMissingLabel, labelOf } from "./labels.js";
import { LIMITS, textOf, type Cell, type Table } from "./table.js";

function anyWord(words: string, ending = "(e?s)?"): RegExp {
  return new RegExp(`(^| )(${words.trim().replace(/\s+/g, "|")})${ending}( |$)`);
}

const SAMPLE_NAME = /* @__PURE__ */ anyWord(
  `fov field.?of.?view image img roi slide section core tile scene scan acquisition well file library replicate
  patient donor mouse rat animal subject participant specimen biopsy sample case.?id plot site transect census survey year`,
  "s?(id|no|nr|num|number|name|code|index)?",
);

const SUBJECT_NAME = /* @__PURE__ */ anyWord(
  "patient donor mouse rat animal subject participant case.?id",
  "s?(id|no|nr|num|number|name|code|index)?",
);

export function namesSubjects(column: string): boolean {
  const words = wordsOf(column);
  return SUBJECT_NAME.test(words) && !TRAIT_NAME.test(words) && words.trim().split(" ").length <= 2;
}

/** What a point is, how large it is, or when it was seen. A file may well be sorted by any of these. */
const TRAIT_NAME = /* @__PURE__ */ anyWord(
  `\\w*type \\w*class classification classifier category kind mark marker (meta|sub)?cluster(id)? leiden louvain phenograph
  annotation lineage population ident identity gene target channel colou?r positive status state sex cause
  (sub)?species\\w* sp spp spcode taxon\\w* genus family mnemonic especie espèce art soort
  dbh diameter size height width length area volume weight mass age born birth planted count mean intensity score grade z`,
);

/** These say nothing beside a sample's name, as in "image label" or "census date". */
const LESSER_TRAIT_NAME = /* @__PURE__ */ anyWord("label code cell tree stem date time frame day month week hour");

function wordsOf(name: string): string {
  return name
    .slice(0, 200)
    .replace(/(\p{Ll})(\p{Lu})/gu, "$1 $2")
    .toLowerCase()
    .replace(/[^\p{L}\d]+/gu, " ");
}

/** Samples are numbered or lettered, while types are words and measurements have fractions. */
function isSerial(label: string): boolean {
  return /\d|(^|\P{L})\p{L}$/u.test(label) && !/^(-\d+|[+-]?\d*[.,]\d*[1-9]\d*)(e[+-]?\d+)?$/i.test(label);
}

/** A sample has at least so many points, which an identifier of single points does not reach. */
export const FEWEST_IN_SAMPLE = 5;

function beginsInBlocks(sample: Table["sample"], column: number): boolean {
  let start = 0;
  for (let row = 1; row < sample.length; row++) {
    if (sample[row][column] === sample[start][column]) continue;
    if (row - start < FEWEST_IN_SAMPLE) return false;
    start = row;
  }
  return sample.length > 0 && isSerial(textOf(sample[0][column]));
}

/** Each column that is watched must be unpacked and read in every row. */
const MOST_NAMED = 6;
const MOST_UNNAMED = 4;
/** In a table with more columns, one that begins with zeros is most likely the counts of a rare gene. */
const WIDE = 50;

/** Gives each value of a column a code, as the rows go by. */
export class SampleColumn {
  private readonly codes = new Map<string, number>();
  private lastCell: Cell = undefined;
  private lastCode = NaN;

  /** `isNamed` if its name says that it holds samples. */
  constructor(
    readonly column: number,
    readonly isNamed: boolean,
  ) {}

  private get hasTooMany(): boolean {
    return this.codes.size > LIMITS.groups;
  }

  /** NaN for a missing value. */
  read(cells: readonly Cell[]): number {
    const cell = cells[this.column];
    if (cell === this.lastCell || this.hasTooMany) return this.lastCode;
    this.lastCell = cell;
    return (this.lastCode = this.codes.get(cell as string) ?? this.codeOf(labelOf(cell)));
  }

  private codeOf(label: string): number {
    if (isMissingLabel(label)) return NaN;
    return this.codes.get(label) ?? this.codes.set(detached(label), this.codes.size).size - 1;
  }

  /** Call at the end. */
  get mayHoldSamples(): boolean {
    const labels = [...this.codes.keys()];
    if (labels.length < 2 || this.hasTooMany) return false;
    const isYesOrNo = labels.every((label) => /^([01](\.0+)?|[YNTFM])$/i.test(label));
    return this.isNamed || (labels.every(isSerial) && !isYesOrNo);
  }
}

/** Chosen by their names and the first rows alone. `asked` are the columns whose meaning the user has given. */
export function sampleColumns({ columns, sample, hasHeader }: Table, asked: readonly number[]): SampleColumn[] {
  const [named, unnamed]: number[][] = [[], []];
  // Without names, nothing tells codes of types from numbers of images.
  if (!hasHeader) return [];
  columns.forEach((name, column) => {
    const words = wordsOf(name);
    if (asked.includes(column) || TRAIT_NAME.test(words)) return;
    if (SAMPLE_NAME.test(words)) named.push(column);
    else if (!LESSER_TRAIT_NAME.test(words) && beginsInBlocks(sample, column)) unnamed.push(column);
  });
  const mayBeCounts = (column: number): boolean => columns.length > WIDE && Number(sample[0][column]) === 0;
  return [
    ...named.slice(0, MOST_NAMED).map((column) => new SampleColumn(column, true)),
    ...unnamed
      .filter((column) => !mayBeCounts(column))
      .slice(0, MOST_UNNAMED)
      .map((column) => new SampleColumn(column, false)),
  ];
}
