// docs/options.md, from the schemas that the library and the command check against.
import type * as z from "zod/mini";
import { fitSchema } from "../src/analyses/fit.js";
import { intensitySchema } from "../src/analyses/intensity.js";
import { alternativesOf, fieldsOf, jsonSchemaOf, type JsonSchema } from "../src/core/json-schema.js";
import { NULL_MODEL_FORMAT } from "../src/core/option-text.js";
import { TESTS_FORMAT } from "../src/core/test-text.js";
import { commonOptions } from "../src/engine/options.js";
import { schemaInStudy } from "../src/engine/test.js";
import { readSchema } from "../src/io/options.js";
import { TEST_NAMES, testNamed } from "../src/methods/table.js";
import { plainModelSchemas } from "../src/models/table.js";
import { trendSchema } from "../src/models/trends.js";
import { studySchema } from "../src/study/planning/schema.js";
import { code, pageOf, sentence, tableOf } from "./markdown.js";

type Fields = [string, JsonSchema][];

function valuesOf(field: JsonSchema): string {
  if (field.format === NULL_MODEL_FORMAT) return "a [null hypothesis](fitting.md#does-the-model-fit)";
  if (field.format === TESTS_FORMAT) return "a [list of tests](distances.md#several-tests-with-one-p-value)";
  const each = alternativesOf(field).flatMap((one) =>
    one.enum || one.const
      ? (one.enum ?? [one.const]).map((value) => code(String(value)))
      : [one.type === "array" ? "list" : (one.type ?? "as described")].flat(),
  );
  return [...new Set(each)].join(", ");
}

function section(heading: string, lead: string, fields: Fields): string {
  const rows = fields.map(([name, field]) => [
    code(name),
    String(field.default ?? ""),
    valuesOf(field),
    field.description ?? "",
  ]);
  return [heading, lead, tableOf(["Option", "Default", "Values", "Meaning"], rows)].filter(Boolean).join("\n\n");
}

const entriesOf = (schema: JsonSchema): Fields => Object.entries(fieldsOf(schema));
const fieldsIn = (schema: z.ZodMiniType): Fields => entriesOf(jsonSchemaOf(schema));
const without = (fields: Fields, others: Fields): Fields =>
  fields.filter(([name]) => !others.some(([other]) => other === name));

function tests(): string[] {
  const names = Object.keys(commonOptions(1)).filter((name) => name !== "simulations");
  const shared = fieldsIn(testNamed("diagnose").schema()).filter(([name]) => names.includes(name));
  return [
    section("## Every test", "A result's `options` holds the values that were used.", shared),
    ...TEST_NAMES.map(testNamed).map(({ name, question, schema }) =>
      section(`## ${name}`, question, without(fieldsIn(schema()), shared)),
    ),
  ];
}

function models(): string[] {
  const kinds = plainModelSchemas().map(jsonSchemaOf);
  const common = entriesOf(kinds[0]).filter(([name]) => kinds.every((kind) => name in fieldsOf(kind)));
  const trends = alternativesOf(jsonSchemaOf(trendSchema()));
  const variant = (key: string, suffix: string, others: Fields) => (kind: JsonSchema) =>
    section(
      `### ${fieldsOf(kind)[key].const}${suffix}`,
      kind.description ? sentence(kind.description) : "",
      without(entriesOf(kind), [[key, {}], ...others]),
    );
  return [
    section("## Models", "Every [model](models.md) takes these.", without(common, [["model", {}]])),
    ...kinds.map(variant("model", "", common)),
    "## Trends\n\nA [trend](models.md#trends) is named by its `type`.",
    ...trends.map(variant("type", " trend", [])),
  ];
}

function studies(): string[] {
  const study = fieldsOf(jsonSchemaOf(studySchema()));
  const groups = testNamed("groups");
  return [
    section("## A study", "See [studies](studies.md).", without(Object.entries(study), [["$schema", {}]])),
    section("### solve", "See [planning](planning.md).", entriesOf(study.solve)),
    section(
      "### Experiments with groups",
      "In a study, the test `groups` takes these too.",
      without(fieldsIn(schemaInStudy(groups)), fieldsIn(groups.schema())),
    ),
  ];
}

export const optionTables = (): string =>
  pageOf(
    "Options",
    "Each option of a test is also a flag: `timeLimit` is `--time-limit`, and a list is written `--grid 4,4`.",
    ...tests(),
    section("## intensity", "See [trends](trends.md).", fieldsIn(intensitySchema())),
    section("## fit", "See [fitting a model](fitting.md).", fieldsIn(fitSchema())),
    section("## Reading a file", "See [files](files.md), which also covers `window`.", fieldsIn(readSchema())),
    ...models(),
    ...studies(),
  );
