// Options that name a column or a file, as they are typed on a command line or chosen on the page.
import { PpstatError } from "../core/errors.js";
import { OptionError } from "../core/options.js";
import { listed, quoted } from "../core/words.js";
import { isAxis, type Covariate } from "../estimators/covariates.js";
import { numbersOf, type Mark } from "../geometry/marks.js";
import type { CovariateFileOptions } from "./rasters/read-covariate.js";
import type { LoadedPattern } from "./read-pattern.js";
import { MissingColumn } from "./tables/columns.js";
import type { InputFile } from "./tables/table.js";

type Options = Record<string, unknown>;

const isFileName = (text: unknown): boolean => /\.(tiff?|asc|txt|grd|xyz|csv)(\.gz)?$/i.test(String(text));

function compartmentsNamedIn(options: Options): [option: string, column: string][] {
  return ["within", "compartments"].flatMap((key) => (typeof options[key] === "string" ? [[key, options[key]]] : []));
}

/** The columns that must be read along with the points. */
export function marksNamedIn(options: Options): string[] {
  const { mark, intensity } = options;
  const column = intensity === undefined || intensity === "kernel" || isFileName(intensity) ? undefined : intensity;
  const compartments = compartmentsNamedIn(options).map(([, name]) => name);
  return [...new Set([mark, column, ...compartments].filter((name) => name !== undefined).map(String))];
}

/** A reader blames `mark` for any column that it lacks. This blames the option that named the column. */
export async function readingMarks<Read>(options: Options, reading: Promise<Read>): Promise<Read> {
  try {
    return await reading;
  } catch (error) {
    if (!(error instanceof MissingColumn) || error.path[0] !== "mark") throw error;
    const named = compartmentsNamedIn(options).find(([, name]) => name === error.column);
    throw named ? new OptionError([named[0]], error.problem, error.code) : error;
  }
}

function columnOf({ marks }: LoadedPattern, name: string): Mark | undefined {
  return marks?.[name] && (numbersOf(marks[name]) ?? marks[name]);
}

export function namesInputs({ covariate, covariates, intensity }: Options): boolean {
  return (covariate ?? covariates ?? intensity) !== undefined;
}

type Opener = (name: string) => InputFile;

const COVARIATE_TEXT = /^(?:([^=/\\]+)=)?(?:(amounts|classes|distance):)?(.*?)(?:#([^#/\\]+))?$/s;

/** Undefined if there is no such file. */
function fileNamed(name: string, open: Opener): InputFile | undefined {
  try {
    return open(name);
  } catch (error) {
    if (error instanceof PpstatError) return undefined;
    throw error;
  }
}

/** From "x", "y" or [name=][amounts:|classes:|distance:]file[#layer]. A file that is called just that comes first. */
async function covariateNamed(text: string, like: LoadedPattern, open: Opener): Promise<[name: string, Covariate]> {
  const { readCovariate, stemOf } = await import("./rasters/read-covariate.js");
  const whole = isAxis(text) ? undefined : fileNamed(text, open);
  const [, name, kind, path, layer] = whole ? [text, undefined, undefined, text] : COVARIATE_TEXT.exec(text)!;
  if (isAxis(path) && !kind && !layer) return [name ?? path, path];
  const options = { like, name, layer, as: kind as CovariateFileOptions["as"] };
  return [name ?? layer ?? stemOf(path!), await readCovariate(whole ?? open(path!), options)];
}

/** The options with each name replaced by what it stands for. */
export async function withInputs(options: Options, like: LoadedPattern, open: Opener): Promise<Options> {
  if (!namesInputs(options)) return options;
  const { covariate, covariates, given, intensity } = options as {
    covariate?: string;
    covariates?: string[];
    given?: string[];
    intensity?: string;
  };
  if (Array.isArray(covariate))
    throw new OptionError(
      ["covariate"],
      `takes one, not ${listed(covariate.map(quoted))}. The others can be allowed for.`,
    );
  const read = async (text: string): Promise<Covariate> => (await covariateNamed(text, like, open))[1];
  const named = new Map<string, Covariate>();
  for (const text of covariates ?? []) {
    const [name, each] = await covariateNamed(text, like, open);
    if (named.has(name))
      throw new OptionError(["covariate"], `has two called ${quoted(name)}. Name them apart, as in slope=file.asc.`);
    named.set(name, each);
  }
  const { readRaster } = await import("./rasters/read-raster.js");
  return {
    ...options,
    ...(covariate !== undefined && { covariate: await read(String(covariate)) }),
    ...(given && { given: await Promise.all(given.map(read)) }),
    ...(covariates && { covariates: Object.fromEntries(named) }),
    ...(intensity !== undefined &&
      intensity !== "kernel" && {
        intensity: isFileName(intensity) ? await readRaster(open(intensity), { like }) : columnOf(like, intensity),
      }),
  };
}
