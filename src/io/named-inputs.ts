// Options that name a column or a file, as they are typed on a command line or chosen on the page.
import { OptionError } from "../core/options.js";
import { quoted } from "../core/words.js";
import type { LoadedPattern } from "./read-pattern.js";
import { noColumn } from "./tables/columns.js";
import type { InputFile } from "./tables/table.js";

type Options = Record<string, unknown>;

const isFileName = (text: unknown): boolean => /\.(tiff?|asc|txt|grd)(\.gz)?$/i.test(String(text));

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
    if (!(error instanceof OptionError) || error.path[0] !== "mark") throw error;
    const named = compartmentsNamedIn(options).find(([, name]) => error.problem.startsWith(noColumn(name)));
    throw named ? new OptionError([named[0]], error.problem, error.code) : error;
  }
}

export function namesInputs({ covariate, covariates, intensity }: Options): boolean {
  return (covariate ?? covariates ?? intensity) !== undefined;
}

/** The options with each name replaced by what it stands for. A covariate is "file", or "name=file". */
export async function withInputs(
  options: Options,
  like: LoadedPattern,
  open: (name: string) => InputFile,
): Promise<Options> {
  if (!namesInputs(options)) return options;
  const { readRaster } = await import("./rasters/read-raster.js");
  const read = async (name: string): Promise<unknown> =>
    name === "x" || name === "y" ? name : readRaster(open(name), { like });
  const { covariate, covariates, intensity } = options as {
    covariate?: string;
    covariates?: string[];
    intensity?: string;
  };
  const named = new Map<string, unknown>();
  for (const text of covariates ?? []) {
    const [, label, file] = /^(?:([^=/\\]+)=)?(.*)$/s.exec(text) ?? [];
    const name = label ?? file.replace(/^.*[/\\]|\.\w+(\.gz)?$/g, "");
    if (named.has(name))
      throw new OptionError(["covariate"], `has two called ${quoted(name)}. Name them apart, as in slope=file.asc.`);
    named.set(name, await read(file));
  }
  return {
    ...options,
    ...(covariate !== undefined && { covariate: await read(String(covariate)) }),
    ...(covariates && { covariates: Object.fromEntries(named) }),
    ...(intensity !== undefined &&
      intensity !== "kernel" && { intensity: isFileName(intensity) ? await read(intensity) : like.marks?.[intensity] }),
  };
}
