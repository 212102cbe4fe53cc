// src/option-types.ts, from the schemas that check the options. Editors show these interfaces, with their comments.
import { format, resolveConfig } from "prettier";
import type * as z from "zod/mini";
import { alternativesOf, fieldsOf, jsonSchemaOf, type JsonSchema } from "../src/core/json-schema.js";
import { cleaningSchema } from "../src/geometry/pattern.js";
import { readSchema } from "../src/io/options.js";
import { discrepancySchema } from "../src/analyses/discrepancy.js";
import { fitSchema } from "../src/analyses/fit.js";
import { experiment } from "../src/methods/groups/experiment.js";
import { groupSchema } from "../src/methods/groups/test.js";
import { intensitySchema } from "../src/estimators/kernel.js";
import { limitSchema, sheetSchema } from "../src/methods/stationarity/limit.js";
import { summaryFunctionSchema } from "../src/analyses/curve.js";
import { TEST_NAMES, testNamed } from "../src/methods/table.js";
import { monteCarloSchema } from "../src/methods/user-test.js";
import { simulateSchema } from "../src/models/simulate.js";
import { modelSchema } from "../src/models/table.js";
import { trendSchema } from "../src/models/trends.js";

const HEAD = `// npm run schema writes this file from the option schemas. Do not edit it.
import type { UserStatistic } from "./inference/user-code.js";
import type { RasterInput } from "./geometry/raster.js";
import type { Covariate } from "./methods/intensity/covariate.js";
import type { NullModel } from "./methods/null-option.js";
`;

/** The types that a JSON Schema cannot express, by "field" or "Interface.field". */
const WRITTEN: Record<string, string> = {
  nullModel: "NullModel",
  trend: "Trend",
  covariate: "Covariate",
  covariates: "Readonly<Record<string, Covariate>>",
  "AssociationOptions.nullModel": '"labels" | "shift"',
  "RasterTrend.values": "readonly (readonly (number | null)[])[]",
  r: "ArrayLike<number>",
  "PatchworkModel.models": "readonly PlainModel[]",
  "FunctionTrend.intensity": "(x: number, y: number) => number",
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

function interfaceOf(name: string, schema: JsonSchema): string {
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
  return `${comment}export interface ${name}${TYPE_PARAMETERS[name] ?? ""} {\n${members.join("\n")}\n}\n`;
}

/** An interface for each kind, named for the value of `key`. */
function kindsOf(schema: z.ZodMiniType, key: string, ending: string): { names: string[]; text: string } {
  const kinds = alternativesOf(jsonSchemaOf(schema));
  const names = kinds.map((kind) => pascalCase(String(fieldsOf(kind)[key].const)) + ending);
  return { names, text: kinds.map((kind, k) => interfaceOf(names[k], kind)).join("\n") };
}

export async function optionTypes(): Promise<string> {
  const nameFor = (test: string): string => `${pascalCase(test)}${test === "summary" ? "Test" : ""}Options`;
  const schemas: Record<string, z.ZodMiniType> = {
    ...Object.fromEntries(TEST_NAMES.map((test) => [nameFor(test), testNamed(test).schema()])),
    GroupOptions: groupSchema(),
    ExperimentOptions: experiment.schema(),
    IntensityOptions: intensitySchema(),
    FitOptions: fitSchema(),
    MonteCarloOptions: monteCarloSchema(),
    SummaryFunctionOptions: summaryFunctionSchema(),
    DiscrepancyOptions: discrepancySchema(),
    CriticalValueOptions: limitSchema(),
    SheetOptions: sheetSchema(),
    PatternOptions: cleaningSchema(),
    SimulateOptions: simulateSchema(),
    FormatOptions: readSchema(),
  };
  const [models, trends] = [kindsOf(modelSchema(), "model", "Model"), kindsOf(trendSchema(), "type", "Trend")];
  const source = [
    HEAD,
    ...Object.entries(schemas).map(([name, schema]) => interfaceOf(name, jsonSchemaOf(schema))),
    `export interface TestOptions {\n${TEST_NAMES.map((test) => `"${test}": ${nameFor(test)};`).join("\n")}\n}\n`,
    `type PlainModel = ${models.names.filter((name) => name !== "PatchworkModel").join(" | ")};\n`,
    "/** A point process and its parameters. */\nexport type Model = PlainModel | PatchworkModel;\n",
    models.text,
    `type Trend = ${trends.names.join(" | ")};\n`,
    trends.text,
  ].join("\n");
  return format(source, { ...(await resolveConfig(import.meta.filename)), parser: "typescript" });
}
