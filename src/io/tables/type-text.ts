// Definitions of types as they are typed, such as CD8 T=CD3>0.5 and CD8>0.5.
import { OptionError } from "../../core/options.js";
import { quoted } from "../../core/words.js";
import { boundIn, notABound, type OrderSign } from "./comparisons.js";
import { LIMITS } from "./table.js";

export type Rule =
  | { readonly kind: "and" | "or"; readonly parts: readonly Rule[] }
  | { readonly kind: "not"; readonly part: Rule }
  | { readonly kind: "order"; readonly column: string; readonly sign: OrderSign; readonly bound: number | string }
  | { readonly kind: "equality"; readonly column: string; readonly values: string[]; readonly isQuoted: boolean };

export interface TypeDefinition {
  readonly name: string;
  readonly rule: Rule;
}

interface Token {
  readonly kind: "quoted" | "sign" | "word" | "symbol" | "end";
  readonly text: string;
  readonly start: number;
}

const TOKEN = /("[^"]*"|'[^']*'|`[^`]*`)|([<>!=]=|[<>=])|([^\s()<>!=&|,"'`][^\s()<>!=&|"`]*)|\S/g;

function tokensOf(source: string): Token[] {
  const tokens = [...source.matchAll(TOKEN)].map(({ 0: text, 1: inQuotes, 2: sign, 3: word, index: start }): Token => {
    if (word && /^(and|or|not)$/i.test(word)) return { kind: "symbol", text: word.toLowerCase(), start };
    return { kind: inQuotes ? "quoted" : sign ? "sign" : word ? "word" : "symbol", text, start };
  });
  return [...tokens, { kind: "end", text: "", start: source.length }];
}

/** By recursive descent: "or" binds least tightly, then "and", then "not". */
class RuleParser {
  private readonly tokens: Token[];
  private at = 0;

  constructor(private readonly source: string) {
    this.tokens = tokensOf(source);
  }

  parse(): Rule {
    const rule = this.joined("or", 0);
    return this.next.kind === "end" ? rule : this.expected('"and" or "or"');
  }

  private get next(): Token {
    return this.tokens[this.at];
  }

  private takes(symbol: string): boolean {
    const isNext = this.next.kind === "symbol" && this.next.text === symbol;
    if (isNext) this.at++;
    return isNext;
  }

  private expected(what: string): never {
    const { kind, text, start } = this.next;
    const place = kind === "end" ? "at its end" : `before ${quoted(this.source.slice(start))}`;
    const problem = /^["'`]$/.test(text) ? "a closing quote" : `${what} ${place}`;
    throw new OptionError(
      ["types"],
      `has the condition ${quoted(this.source)}, which needs ${problem}. Write it like CD3>0.5 and not ("Area (px)"<20 or class=debris).`,
    );
  }

  private joined(kind: "and" | "or", depth: number): Rule {
    const parts: Rule[] = [];
    do parts.push(kind === "or" ? this.joined("and", depth) : this.single(depth));
    while (this.takes(kind));
    return parts.length === 1 ? parts[0] : { kind, parts };
  }

  private single(depth: number): Rule {
    if (depth > LIMITS.nesting) this.expected("fewer levels of nesting");
    if (this.takes("not")) return { kind: "not", part: this.single(depth + 1) };
    if (!this.takes("(")) return this.comparison();
    const rule = this.joined("or", depth + 1);
    return this.takes(")") ? rule : this.expected('")"');
  }

  private comparison(): Rule {
    const column = this.phrase("a column's name");
    const sign = this.next.kind === "sign" ? this.tokens[this.at++].text : this.expected("one of = != < <= > >=");
    const isQuoted = this.next.kind === "quoted";
    const values = [this.phrase("a value")];
    if (this.next.kind === "sign") this.expected('"and" or "or" between the comparisons');
    if (/^[<>]/.test(sign)) {
      const bound = boundIn(values[0]);
      if (bound === undefined) throw new OptionError(["types"], notABound(values[0]));
      return { kind: "order", column, sign: sign as OrderSign, bound };
    }
    while (this.takes(",")) values.push(this.phrase("a value"));
    const equality: Rule = { kind: "equality", column, values, isQuoted };
    return sign === "!=" ? { kind: "not", part: equality } : equality;
  }

  /** Text in quotes, or words with the spaces between them. */
  private phrase(what: string): string {
    const { kind, text, start } = this.next;
    if (kind !== "quoted" && kind !== "word") this.expected(what);
    this.at++;
    if (kind === "quoted") return text.slice(1, -1);
    while (this.next.kind === "word") this.at++;
    return this.source.slice(start, this.next.start).trim();
  }
}

const ruleIn = (text: string): Rule => new RuleParser(text.trim()).parse();

/** From name=condition, or from a condition alone. Since a condition may have an = too, each reading is tried. */
function definitionIn(text: string): TypeDefinition {
  const [, name, condition] = /^([^=]*[^=<>!])=(?!=)(.*)$/s.exec(text) ?? [];
  const named = (): TypeDefinition => ({ name, rule: ruleIn(condition) });
  const unnamed = (): TypeDefinition => ({ name: text, rule: ruleIn(text) });
  if (name === undefined) return unnamed();
  const [likelier, other] = /[<>"]/.test(name) ? [unnamed, named] : [named, unnamed];
  try {
    return likelier();
  } catch (error) {
    try {
      return other();
    } catch {
      throw error;
    }
  }
}

export function typeDefinitions(given: Readonly<Record<string, string>> | string[]): TypeDefinition[] {
  const definitions = (
    Array.isArray(given)
      ? given.map(definitionIn)
      : Object.entries(given).map(([name, condition]) => ({ name, rule: ruleIn(condition) }))
  ).map(({ name, rule }) => ({ name: name.trim().normalize(), rule }));
  const names = definitions.map(({ name }) => name);
  if (names.length === 0) throw new OptionError(["types"], 'is empty. Define a type, as in { Tumour: "PanCK>1" }.');
  if (names.includes("")) throw new OptionError(["types"], "has a blank name. Name the type, as in Tumour=PanCK>1.");
  const twice = names.find((name, k) => names.indexOf(name) < k);
  if (twice !== undefined)
    throw new OptionError(["types"], `defines ${quoted(twice)} twice. Join its conditions with "or".`);
  return definitions;
}
