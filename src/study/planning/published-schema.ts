import { alternativesOf, fieldsOf, jsonSchemaOf, type JsonSchema } from "../../core/json-schema.js";
import { NULL_MODEL_FORMAT } from "../../core/option-text.js";
import { schemaInStudy } from "../../engine/test.js";
import { FITTED_MODELS } from "../../fitting/names.js";
import { TEST_NAMES, testNamed } from "../../methods/table.js";
import { MODEL_NAMES, modelSchema } from "../../models/table.js";
import { trendSchema } from "../../models/trends.js";
import { NULL_NAMES } from "../../nulls/table.js";
import { allowingGrids } from "./grid.js";
import { studySchema } from "./schema.js";

const refer = (name: string): JsonSchema => ({ $ref: `#/$defs/${name}` });
const listOf = (name: string): JsonSchema => ({ type: "array", minItems: 1, items: refer(name) });

const orRange = (field: JsonSchema): JsonSchema => ({ description: field.description, anyOf: [field, refer("range")] });

/** Any other name may be a plug-in's, whose options cannot be known here. */
function pluginEntry(key: string, builtIn: readonly string[], what: string): JsonSchema {
  const name: JsonSchema = { type: "string", not: { enum: [...builtIn] } };
  return { type: "object", description: `${what} of a plug-in`, required: [key], properties: { [key]: name } };
}

/** The JSON Schema of a study file, for editors. It is built from the same schemas that check a study. */
export function publishedSchema(): JsonSchema {
  const study = jsonSchemaOf(studySchema());
  const name: JsonSchema = { type: "string", description: "label in the results" };
  const sizeFrom: JsonSchema = { type: "string", description: "the name of its null model, for adjusted power" };
  const trends = alternativesOf(jsonSchemaOf(trendSchema())).filter((kind) => fieldsOf(kind).type.const !== "function");
  const models = alternativesOf(jsonSchemaOf(modelSchema())).map((kind) => {
    const own = {
      ...fieldsOf(kind),
      trend: refer("trend"),
      ...("models" in fieldsOf(kind) && { models: listOf("model") }),
    };
    const gridded = allowingGrids({ ...kind, properties: own });
    const others = { name, sizeFrom, window: refer("windows"), tests: listOf("test") };
    return { ...gridded, properties: { ...gridded.properties, ...others } };
  });
  const definitions = TEST_NAMES.map(testNamed);
  const tests = definitions.map((definition) => {
    const { name: test, question, design } = definition;
    const own = jsonSchemaOf(schemaInStudy(definition));
    const gridded = allowingGrids(
      fieldsOf(own).nullModel?.format === NULL_MODEL_FORMAT
        ? { ...own, properties: { ...own.properties, nullModel: refer("null") } }
        : own,
    );
    const { seed, level, ...options } = fieldsOf(gridded);
    return {
      ...gridded,
      description: question,
      required: ["test"],
      properties: {
        test: { const: test },
        name,
        ...options,
        ...(design && { against: refer("model") }),
      },
    };
  });
  return {
    $schema: "https://json-schema.org/draft/2020-12/schema",
    title: "ppstat study",
    ...study,
    properties: {
      $schema: { type: "string" },
      ...study.properties,
      window: refer("windows"),
      levels: orRange(fieldsOf(study).levels),
      windowScale: orRange(fieldsOf(study).windowScale),
      models: listOf("model"),
      tests: listOf("test"),
    },
    $defs: {
      window: {
        anyOf: [
          ...alternativesOf(fieldsOf(study).window).slice(0, 3),
          { type: "string", description: "path of a window file" },
        ],
      },
      windows: { anyOf: [refer("window"), listOf("window")] },
      range: {
        type: "object",
        description: "in version 2, a list of numbers in equal steps",
        required: ["from", "to", "by"],
        additionalProperties: false,
        properties: { from: { type: "number" }, to: { type: "number" }, by: { type: "number" } },
      },
      trend: allowingGrids({ anyOf: trends }),
      model: { anyOf: [...models, pluginEntry("model", [...MODEL_NAMES, "patchwork"], "a model")] },
      null: {
        description: "the null hypothesis",
        anyOf: [
          { enum: [...NULL_NAMES] },
          {
            type: "object",
            required: ["fit"],
            additionalProperties: false,
            properties: { fit: { enum: [...FITTED_MODELS] } },
          },
          refer("model"),
        ],
      },
      test: {
        anyOf: [
          ...tests,
          pluginEntry(
            "test",
            definitions.map((each) => each.name),
            "a statistic",
          ),
        ],
      },
    },
  };
}
