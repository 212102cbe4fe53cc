// Conditions on rows as they are typed, such as dbh>30.
import { numberOrText } from "../../core/option-text.js";
import { OptionError } from "../../core/options.js";
import { quoted } from "../../core/words.js";
import type { Condition } from "../options.js";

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
  if (sign in known)
    throw new OptionError(["where"], `has ${quoted(name + sign)} twice. Keep one, or use --by to analyse each value.`);
  const bound = sign === "=" ? value : numberOrText(value);
  if (sign !== "=" && !Number.isFinite(bound))
    throw new OptionError(["where"], `must compare with a number, not ${quoted(value)}.`);
  return { ...earlier, [name]: { ...known, [sign]: bound } };
}
