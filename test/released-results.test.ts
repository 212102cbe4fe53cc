import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import * as api from "../src/index.js";
import { calls } from "./released/v2/calls.js";
import { fieldsOf, isSame, unpacked } from "./released/v2/fields.js";

const record = JSON.parse(readFileSync(new URL("released/v2/results.json", import.meta.url), "utf8"));

test("every recorded result has its call", () => {
  expect(calls).toHaveLength(record.rows.length);
});

// Only the recorded fields are compared, so a later release may add others.
calls.forEach((call, k) => {
  test(`as in 0.2.0: ${call.title}`, () => {
    const now = fieldsOf(call, api);
    const changed = unpacked(record, record.rows[k]).filter(([path, then]) => !isSame(now.get(path), then));
    const found = changed.map(([path]) => [path, now.get(path)]);
    expect(Object.fromEntries(found), now.get("error.message")).toEqual(Object.fromEntries(changed));
  });
});
