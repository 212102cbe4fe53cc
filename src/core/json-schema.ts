import * as z from "zod/mini";

export type JsonSchema = z.core.JSONSchema.JSONSchema;

/** What a user may write, from which flags, grids and forms are derived. */
export function jsonSchemaOf(schema: z.ZodMiniType): JsonSchema {
  const { $schema, ...described } = z.toJSONSchema(schema, { io: "input", unrepresentable: "any" });
  return described;
}

/** A schema's alternatives, or the schema itself if it has none. */
export function alternativesOf(schema: JsonSchema): JsonSchema[] {
  return (schema.anyOf ?? schema.oneOf)?.flatMap(alternativesOf) ?? [schema];
}

/** The fields of an object, or of all its alternatives together. */
export function fieldsOf(schema: JsonSchema): Record<string, JsonSchema> {
  return Object.assign({}, ...alternativesOf(schema).map((each) => each.properties));
}
