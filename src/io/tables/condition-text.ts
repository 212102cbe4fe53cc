// Conditions on rows as they are typed, such as dbh>30.
import { OptionError } from "../../core/options.js";
import { quoted } from "../../core/words.js";
import { DATE_SIGNS, type Condition } from "../options.js";
import { boundIn, notABound } from "./comparisons.js";

export function addCondition(text: string, earlier: Record<string, Condition> = {}): Record<string, Condition> {
  // A label or a column's name may hold < or > too, so a lone = comes first.
  const [, column, sign, value] =
    /^([^=]*[^=<>!])(=)(.*)$/s.exec(text) ?? /^([^=<>]*[^=<>!])(!=|[<>]=?)(.*)$/s.exec(text) ?? [];
  if (column === undefined)
    throw new OptionError(
      ["where"],
      `must be a column, one of = != < <= > >=, and a value, not ${quoted(text)}. Put it in quotes, or the shell takes < and > for itself.`,
    );
  const name = sign === "=" ? column : column.trim();
  const before = Object.hasOwn(earlier, name) ? earlier[name] : {};
  const known: Record<string, unknown> = typeof before === "object" ? before : { "=": before };
  if (sign === "!=") return { ...earlier, [name]: { ...known, "!=": [known["!="] ?? [], value].flat() as string[] } };
  const bound = sign === "=" ? value : boundIn(value);
  if (bound === undefined) throw new OptionError(["where"], notABound(value));
  const [key] = (typeof bound === "string" && Object.entries(DATE_SIGNS).find(([, each]) => each === sign)) || [sign];
  if (key in known) {
    const remedy =
      sign === "=" ? "List the values with commas between them, or use --by to analyse each." : "Keep one.";
    throw new OptionError(["where"], `has ${quoted(name + sign)} twice. ${remedy}`);
  }
  return { ...earlier, [name]: { ...known, [key]: bound } };
}
