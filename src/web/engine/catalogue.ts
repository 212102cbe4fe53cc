// The tests, models and options from which the page builds its forms.
import { ESTIMATES } from "../../analyses/table.js";
import { alternativesOf, fieldsOf, jsonSchemaOf, type JsonSchema } from "../../core/json-schema.js";
import type { Analysis, Domain } from "../../engine/analysis.js";
import { readSchema } from "../../io/options.js";
import { isTestName, TEST_NAMES, testNamed } from "../../methods/table.js";
import { plainModelSchemas } from "../../models/table.js";
import { trendSchema } from "../../models/trends.js";
import { entryNamed } from "../../report/menu.js";
import { studySchema } from "../../study/planning/schema.js";

export type Fields = Record<string, JsonSchema>;

/** Something to pick from a list, with the options that it then takes. */
export interface Kind {
  name: string;
  /** What the list shows, if not the name. */
  label?: string | undefined;
  description: string;
  fields: Fields;
}

export interface AnalysisKind extends Kind {
  takes: Domain<unknown>["takes"];
  isTest: boolean;
}

export interface Catalogue {
  /** Those that the form of a study offers. */
  tests: Kind[];
  /** All that can be done with a file. */
  analyses: AnalysisKind[];
  models: Kind[];
  trends: Kind[];
  reading: Fields;
  study: Fields;
}

function kindsOf(schemas: readonly JsonSchema[], key: string): Kind[] {
  return schemas.map((schema) => {
    const { [key]: tag, trend, ...fields } = fieldsOf(schema);
    return { name: String(tag.const), description: schema.description ?? "", fields };
  });
}

function analysisKind({ name, domain, schema }: Analysis, description: string): AnalysisKind {
  const fields = fieldsOf(jsonSchemaOf(schema()));
  return { name, label: entryNamed(name).method, description, fields, takes: domain.takes, isTest: isTestName(name) };
}

export function catalogue(): Catalogue {
  const tests = TEST_NAMES.map(testNamed).map((test) => analysisKind(test, test.question));
  return {
    tests: tests.filter(({ takes }) => takes !== "samples"),
    analyses: [
      ...tests,
      analysisKind(ESTIMATES.intensity, "How many points are there per unit area, from place to place?"),
      analysisKind(ESTIMATES.fit, "Which model, with which parameters, describes the pattern?"),
    ],
    models: kindsOf(plainModelSchemas().map(jsonSchemaOf), "model"),
    trends: kindsOf(alternativesOf(jsonSchemaOf(trendSchema())), "type").filter(
      ({ name }) => name !== "raster" && name !== "function",
    ),
    reading: fieldsOf(jsonSchemaOf(readSchema())),
    study: fieldsOf(jsonSchemaOf(studySchema())),
  };
}
