// The option-types.ts of each folder, from the schemas that check the options. Editors show these types, with their
// comments.
import { summaryFunctionSchema } from "../src/analyses/curve.js";
import { discrepancySchema } from "../src/analyses/discrepancy.js";
import { fitSchema } from "../src/analyses/fit.js";
import { intensitySchema } from "../src/analyses/intensity.js";
import { alternativesOf, fieldsOf, jsonSchemaOf, type JsonSchema } from "../src/core/json-schema.js";
import { schemaInStudy } from "../src/engine/test.js";
import { cleaningSchema } from "../src/geometry/pattern.js";
import { readSchema } from "../src/io/options.js";
import { limitSchema, sheetSchema } from "../src/methods/stationarity/limit.js";
import { TEST_NAMES, testNamed } from "../src/methods/table.js";
import { monteCarloSchema } from "../src/methods/user-test.js";
import { simulateSchema } from "../src/models/simulate.js";
import { modelSchema } from "../src/models/table.js";
import { trendSchema } from "../src/models/trends.js";
import { format, resolveConfig } from "prettier";
import type * as z from "zod/mini";

const NOTICE = "// npm run schema writes this file from the option schemas. Do not edit it.";

/** Where the types in `WRITTEN` come from, for the folders above their own. */
const IMPORTS: Record<string, string> = {
  CombinedEntry: "methods/combined/options",
  Covariate: "estimators/covariates",
  GivenCovariates: "estimators/covariates",
  RasterInput: "geometry/raster",
  UserStatistic: "inference/user-code",
  NullModel: "nulls/option",
  Warning: "core/errors",
};

/** The types that a JSON Schema cannot express, or that were released narrower, by "field" or "Type.field". */
const WRITTEN: Record<string, string> = {
  nullModel: "NullModel",
  trend: "Trend",
  covariate: "Covariate",
  given: "GivenCovariates",
  covariates: "Readonly<Record<string, Covariate>>",
  "AssociationOptions.nullModel": '"labels" | "shift"',
  "QuadratOptions.grid": "readonly [number, number]",
  "CombinedOptions.tests": "readonly CombinedEntry[]",
  "RasterTrend.values": "readonly (readonly (number | null)[])[]",
  "RasterTrend.labels": "Readonly<Record<number, string>>",
  "RasterTrend.warnings": "readonly Warning[]",
  r: "ArrayLike<number>",
  "PatchworkModel.models": "readonly PlainModel[]",
  "FunctionTrend.intensity": "(x: number, y: number, ...z: number[]) => number",
  "MonteCarloOptions.statistic": "UserStatistic<Value>",
};

const TYPE_PARAMETERS: Record<string, string> = {
  MonteCarloOptions: "<Value extends number | ArrayLike<number> = number | ArrayLike<number>>",
};

const pascalCase = (name: string): string => name.replace(/(?:^|-)(.)/g, (_, letter: string) => letter.toUpperCase());
const sentence = (text: string): string => `${text.replace(/^[a-z](?=[a-z])/, (letter) => letter.toUpperCase())}.`;

function typeOf(schema: JsonSchema): string {
  const types = alternativesOf(schema).flatMap((each) => {
    if (each.enum || each.const !== undefined) return (each.enum ?? [each.const]).map((value) => JSON.stringify(value));
    if (each.prefixItems) return `readonly [${(each.prefixItems as JsonSchema[]).map(typeOf).join(", ")}]`;
    if (each.type === "array") return `readonly (${typeOf(each.items as JsonSchema)})[]`;
    if (Array.isArray(each.type)) return each.type;
    if (each.type === "integer") return "number";
    if (each.type === "number" || each.type === "string" || each.type === "boolean") return each.type;
    throw new Error(`Write the type of ${JSON.stringify(each)} in scripts/option-types.ts.`);
  });
  return [...new Set(types)].join(" | ");
}

/** As a type and not an interface, so that it can be passed as a Record<string, unknown>. */
function declarationOf(name: string, schema: JsonSchema): string {
  const members = Object.entries(fieldsOf(schema)).map(([key, field]) => {
    const type =
      WRITTEN[`${name}.${key}`] ??
      WRITTEN[key] ??
      (key === "intensity" && !field.type ? 'RasterInput | "kernel" | ArrayLike<number>' : typeOf(field));
    const fallback = field.default === undefined ? "" : ` @default ${JSON.stringify(field.default)}`;
    const comment = field.description ? `/** ${sentence(field.description)}${fallback} */\n` : "";
    return comment + (schema.required?.includes(key) ? `${key}: ${type};` : `${key}?: ${type} | undefined;`);
  });
  const comment = schema.description ? `/** ${sentence(schema.description)} */\n` : "";
  return `${comment}export type ${name}${TYPE_PARAMETERS[name] ?? ""} = {\n${members.join("\n")}\n}\n`;
}

/** A type for each kind, named for the value of `key`. */
function kindsOf(schema: z.ZodMiniType, key: string, ending: string): { names: string[]; text: string } {
  const kinds = alternativesOf(jsonSchemaOf(schema));
  const names = kinds.map((kind) => pascalCase(String(fieldsOf(kind)[key].const)) + ending);
  return { names, text: kinds.map((kind, k) => declarationOf(names[k], kind)).join("\n") };
}

const declarationsOf = (schemas: Record<string, z.ZodMiniType>): string[] =>
  Object.entries(schemas).map(([name, schema]) => declarationOf(name, jsonSchemaOf(schema)));

function ofTests(): string[] {
  const irregular: Record<string, string> = { summary: "SummaryTest", groups: "Group", quadrat: "AutoQuadrat" };
  const nameFor = (test: string): string => `${irregular[test] ?? pascalCase(test)}Options`;
  return [
    ...declarationsOf({
      ...Object.fromEntries(TEST_NAMES.map((test) => [nameFor(test), testNamed(test).schema()])),
      // Released programs do arithmetic on its grid, so only AutoQuadratOptions has "auto".
      QuadratOptions: testNamed("quadrat").schema(),
      ExperimentOptions: schemaInStudy(testNamed("groups")),
      MonteCarloOptions: monteCarloSchema(),
      CriticalValueOptions: limitSchema(),
      SheetOptions: sheetSchema(),
    }),
    `export interface TestOptions {\n${TEST_NAMES.map((test) => `"${test}": ${nameFor(test)};`).join("\n")}\n}\n`,
  ];
}

function ofModels(): string[] {
  const [models, trends] = [kindsOf(modelSchema(), "model", "Model"), kindsOf(trendSchema(), "type", "Trend")];
  return [
    ...declarationsOf({ SimulateOptions: simulateSchema() }),
    `type PlainModel = ${models.names.filter((name) => name !== "PatchworkModel").join(" | ")};\n`,
    "/** A point process and its parameters. */\nexport type Model = PlainModel | PatchworkModel;\n",
    models.text,
    `type Trend = ${trends.names.join(" | ")};\n`,
    trends.text,
  ];
}

async function fileOf(declarations: readonly string[]): Promise<string> {
  const body = declarations.join("\n");
  const imports = Object.entries(IMPORTS)
    .filter(([name]) => new RegExp(`([:,]|readonly) ${name}\\b`).test(body))
    .map(([name, module]) => `import type { ${name} } from "../${module}.js";`);
  const source = [NOTICE, ...imports, "", body].join("\n");
  return format(source, { ...(await resolveConfig(import.meta.filename)), parser: "typescript" });
}

/** Each file's path in the project, and its text. */
export function optionTypes(): Promise<[path: string, text: string][]> {
  const byFolder = {
    geometry: declarationsOf({ PatternOptions: cleaningSchema() }),
    models: ofModels(),
    methods: ofTests(),
    analyses: declarationsOf({
      IntensityOptions: intensitySchema(),
      FitOptions: fitSchema(),
      SummaryFunctionOptions: summaryFunctionSchema(),
      DiscrepancyOptions: discrepancySchema(),
    }),
    io: declarationsOf({ FormatOptions: readSchema() }),
  };
  return Promise.all(
    Object.entries(byFolder).map(async ([folder, declarations]): Promise<[string, string]> => [
      `src/${folder}/option-types.ts`,
      await fileOf(declarations),
    ]),
  );
}
