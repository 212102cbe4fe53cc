// The tests, models and options from which the page builds its forms.
import { alternativesOf, fieldsOf, jsonSchemaOf, type JsonSchema } from "../../core/json-schema.js";
import { readSchema } from "../../io/options.js";
import { fitSchema } from "../../analyses/fit.js";
import { ABOUT_GROUPS, groupSchema } from "../../methods/groups/test.js";
import { intensitySchema } from "../../estimators/kernel.js";
import { TEST_NAMES, testNamed } from "../../methods/table.js";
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

export interface Catalogue {
  tests: Kind[];
  /** What else can be done with a file, which a study cannot list. */
  analyses: Kind[];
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

export function catalogue(): Catalogue {
  return {
    tests: TEST_NAMES.map((name): Kind => ({
      name,
      label: entryNamed(name).method,
      description: testNamed(name).question,
      fields: fieldsOf(jsonSchemaOf(testNamed(name).schema())),
    })),
    analyses: [
      { name: "groups", description: ABOUT_GROUPS.question, fields: fieldsOf(jsonSchemaOf(groupSchema())) },
      {
        name: "intensity",
        description: "How many points are there per unit area, from place to place?",
        fields: fieldsOf(jsonSchemaOf(intensitySchema())),
      },
      {
        name: "fit",
        description: "Which model, with which parameters, describes the pattern?",
        fields: fieldsOf(jsonSchemaOf(fitSchema())),
      },
    ],
    models: kindsOf(plainModelSchemas().map(jsonSchemaOf), "model"),
    trends: kindsOf(alternativesOf(jsonSchemaOf(trendSchema())), "type").filter(
      ({ name }) => name !== "raster" && name !== "function",
    ),
    reading: fieldsOf(jsonSchemaOf(readSchema())),
    study: fieldsOf(jsonSchemaOf(studySchema())),
  };
}
