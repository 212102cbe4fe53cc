// Known parts of the ground, such as tumour and stroma, within each of which the labels are dealt.
import type { Warning } from "../../core/errors.js";
import { notOneOf, OptionError } from "../../core/options.js";
import { counted, grouped, quoted } from "../../core/words.js";
import type { Pattern } from "../../geometry/pattern.js";
import { areMeasurements } from "./coded.js";

export interface Compartments {
  /** Their column. */
  readonly name: string;
  readonly count: number;
  /** Each point's, from 0. */
  readonly codes: Int32Array;
}

/** The column of types: the one that is named, or the only one besides that of the compartments. */
export function markBeside({ marks = {} }: Pattern, mark: unknown, compartments: unknown): string | undefined {
  if (mark !== undefined || compartments === undefined) return mark as string | undefined;
  const others = Object.keys(marks).filter((name) => name !== compartments);
  if (others.length === 1) return others[0];
  throw new OptionError(["mark"], "is missing. Name the column of types, as well as that of the compartments.");
}

/** `types` has a code for each point, and those with NaN are left out. `option` is the one that gave `name`. */
export function compartmentsOf(
  { marks = {} }: Pattern,
  types: { readonly name: string; readonly codes: Float64Array },
  option: string,
  name: string,
): Compartments & { warnings: Warning[] } {
  if (name === types.name)
    throw new OptionError(
      [option],
      `names the column of types, ${quoted(name)}. Name the one that says which compartment each point is in.`,
    );
  if (!Object.hasOwn(marks, name)) {
    const others = Object.keys(marks).filter((each) => each !== types.name);
    const problem = `is ${quoted(name)}, and the points have no such mark. Give them a mark of compartments.`;
    throw new OptionError([option], others.length > 0 ? notOneOf(others, name) : problem);
  }
  const column = marks[name];
  const codeOf = new Map<string | number | null, number>();
  const [codes, firstTypes]: [number[], number[]] = [[], []];
  let [missing, isAnyMixed] = [0, false];
  types.codes.forEach((type, row) => {
    if (Number.isNaN(type)) return;
    const label = column[row];
    if (label === null || Number.isNaN(label)) missing++;
    if (!codeOf.has(label)) codeOf.set(label, firstTypes.push(type) - 1);
    const code = codeOf.get(label)!;
    isAnyMixed ||= firstTypes[code] !== type;
    codes.push(code);
  });
  if (areMeasurements(column, [...codeOf.keys()]))
    throw new OptionError(
      [option],
      `${quoted(name)} has ${grouped(codeOf.size)} different values, which look like measurements. Group them into classes.`,
    );
  const warnings: Warning[] = [];
  if (missing > 0) {
    const message = `${counted(missing, "point has", "points have")} no value of ${quoted(name)}. Such points count as one more compartment.`;
    warnings.push({ code: "missing-marks", message });
  }
  if (!isAnyMixed) {
    const message = `No compartment of ${quoted(name)} holds two types, so dealing the labels within them changes nothing and can find nothing. Check the column.`;
    warnings.push({ code: "small-sample", message });
  }
  return { name, count: codeOf.size, codes: Int32Array.from(codes), warnings };
}
