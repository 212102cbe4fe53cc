// Building blocks of option schemas. Each carries its help text, and says what it expects when it fails.
import { closest, distance } from "fastest-levenshtein";
import * as z from "zod/mini";
import { PpstatError, type ErrorCode } from "./errors.js";
import { isRecord } from "./records.js";
import { grouped, listed, quoted } from "./words.js";

export function described<Schema extends z.ZodMiniType>(description: string, schema: Schema): Schema {
  z.globalRegistry.add(schema, { description });
  return schema;
}

export function withDefault<Schema extends z.ZodMiniType>(
  description: string,
  schema: Schema,
  value: z.util.NoUndefined<z.output<Schema>>,
): z.ZodMiniDefault<Schema> {
  return described(description, z._default(schema, value));
}

export function optional<Schema extends z.ZodMiniType>(description: string, schema: Schema): z.ZodMiniOptional<Schema> {
  return described(description, z.optional(schema));
}

export function expecting(expectation: string): { error: (issue: { input?: unknown }) => string } {
  return {
    error: ({ input }) =>
      input === undefined ? `is missing. Give ${expectation}.` : `must be ${expectation}, not ${quoted(input)}.`,
  };
}

export function suggestion(given: unknown, names: readonly string[]): string {
  if (typeof given !== "string" || names.length === 0 || given.length > 100) return "";
  const lowered = names.map((name) => name.toLowerCase());
  const wanted = given.toLowerCase();
  const extended = wanted.length > 2 ? lowered.find((name) => name.startsWith(wanted)) : undefined;
  const nearest = extended ?? closest(wanted, lowered);
  const isNear = extended !== undefined || distance(wanted, nearest) <= Math.max(2, nearest.length / 2);
  return isNear ? ` Did you mean "${names[lowered.indexOf(nearest)]}"?` : "";
}

export function notOneOf(names: readonly string[], input: unknown): string {
  return expecting(listed(names.map(quoted), "or")).error({ input }) + suggestion(input, names);
}

export function oneOf<const Names extends readonly string[]>(
  names: Names,
): z.ZodMiniEnum<z.util.ToEnum<Names[number]>> {
  return z.enum(names, { error: ({ input }) => notOneOf(names, input) });
}

/** The first name is the default. */
export function choice<const Names extends readonly [string, ...string[]]>(
  description: string,
  names: Names,
): z.ZodMiniDefault<z.ZodMiniEnum<z.util.ToEnum<Names[number]>>> {
  return withDefault(description, oneOf(names), names[0] as never);
}

export function alternativeOption(description: string) {
  return choice(description, ["two-sided", "greater", "less"]);
}

export function flag(description: string, value: boolean): z.ZodMiniDefault<z.ZodMiniBoolean<boolean>> {
  return withDefault(description, z.boolean(expecting("true or false")), value);
}

export function text(): z.ZodMiniString<string> {
  return z.string(expecting("text"));
}

type NumberSchema = z.ZodMiniNumber<number>;

export function finite(): NumberSchema {
  return z.number(expecting("a number"));
}

export function positive(): NumberSchema {
  const failure = expecting("a number above 0");
  return z.number(failure).check(z.positive(failure));
}

export function between(least: number, most = Infinity): NumberSchema {
  const failure = expecting(most === Infinity ? `a number, at least ${least}` : `a number from ${least} to ${most}`);
  const schema = z.number(failure).check(z.gte(least, failure));
  return most === Infinity ? schema : schema.check(z.lte(most, failure));
}

export function probability(): NumberSchema {
  const failure = expecting("a number between 0 and 1, such as 0.05");
  return z.number(failure).check(z.gt(0, failure), z.lt(1, failure));
}

export function whole(least: number, most: number): NumberSchema {
  const failure = expecting(`a whole number from ${grouped(least)} to ${grouped(most)}`);
  return z.int(failure).check(z.gte(least, failure), z.lte(most, failure));
}

export function either<const Schemas extends readonly z.ZodMiniType[]>(
  expectation: string,
  ...schemas: Schemas
): z.ZodMiniUnion<Schemas> {
  return z.union(schemas, expecting(expectation));
}

export function autoOr<Schema extends z.ZodMiniType>(
  description: string,
  expectation: string,
  schema: Schema,
): z.ZodMiniDefault<z.ZodMiniUnion<readonly [z.ZodMiniLiteral<"auto">, Schema]>> {
  return withDefault(description, either(`"auto" or ${expectation}`, z.literal("auto"), schema), "auto");
}

export function pairOf<Schema extends z.ZodMiniType>(
  expectation: string,
  schema: Schema,
): z.ZodMiniTuple<[Schema, Schema], null> {
  return z.tuple([schema, schema], expecting(expectation));
}

export function gridShape(most: number): z.ZodMiniTuple<[NumberSchema, NumberSchema], null> {
  return pairOf("[columns, rows], such as [3, 2]", whole(1, most));
}

export function listOf<Schema extends z.ZodMiniType>(
  expectation: string,
  schema: Schema,
  most: number,
): z.ZodMiniArray<Schema> {
  const failure = expecting(`a list of 1 to ${grouped(most)} ${expectation}`);
  return z.array(schema, failure).check(z.minLength(1, failure), z.maxLength(most, failure));
}

export type Fields<Shape extends z.core.$ZodLooseShape> = z.ZodMiniObject<Shape, z.core.$strict>;

/** An object that refuses unknown keys. */
export function fields<Shape extends z.core.$ZodLooseShape>(shape: Shape): Fields<Shape> {
  const names = Object.keys(shape);
  return z.strictObject(shape, {
    error: (issue) =>
      issue.code === "unrecognized_keys"
        ? `is not known.${suggestion(issue.keys[0], names) || ` The choices are ${listed(names)}.`}`
        : expecting("an object with named fields").error(issue),
  });
}

/** One of several kinds of object, told apart by the value of `key`. */
export function kindsOf<Kinds extends readonly [z.core.$ZodTypeDiscriminable, ...z.core.$ZodTypeDiscriminable[]]>(
  key: string,
  names: readonly string[],
  kinds: Kinds,
): z.ZodMiniDiscriminatedUnion<Kinds> {
  return z.discriminatedUnion(key, kinds as never, {
    error: ({ code, input }) =>
      code === "invalid_union"
        ? notOneOf(names, (input as Record<string, unknown>)[key])
        : expecting(`an object such as { ${key}: "${names[0]}", … }`).error({ input }),
  });
}

/** A bad option, with the path to it so that a front end can point at the flag, line or field. */
export class OptionError extends PpstatError {
  constructor(
    readonly path: readonly PropertyKey[],
    readonly problem: string,
    code: ErrorCode = "invalid-option",
  ) {
    super(code, `${path.length === 0 ? "The argument" : `Option "${path.map(String).join(".")}"`} ${problem}`);
  }
}

/** Lets the list of distances be a typed array. */
export function withListedR(options: unknown): unknown {
  const isTyped = isRecord(options) && ArrayBuffer.isView(options.r);
  return isTyped ? { ...options, r: Array.from(options.r as ArrayLike<number>) } : options;
}

export function parseOptions<Schema extends z.ZodMiniType>(
  schema: Schema,
  input: unknown,
  code?: ErrorCode,
): z.output<Schema> {
  const parsed = z.safeParse(schema, input ?? {});
  if (parsed.success) return parsed.data;
  // A misspelt key also leaves the right one missing, and is the better explanation.
  const { issues } = parsed.error;
  const issue = issues.find((each) => each.code === "unrecognized_keys") ?? issues[0];
  const path = issue.code === "unrecognized_keys" ? [...issue.path, issue.keys[0]] : issue.path;
  throw new OptionError(path, issue.message, code);
}

/** Reports the errors of some work as lying inside the option at `prefix`. */
export function within<Result>(prefix: readonly PropertyKey[], work: () => Result): Result {
  try {
    return work();
  } catch (error) {
    if (error instanceof OptionError) throw new OptionError([...prefix, ...error.path], error.problem, error.code);
    if (error instanceof PpstatError) throw new OptionError(prefix, `cannot be used. ${error.message}`, error.code);
    throw error;
  }
}
