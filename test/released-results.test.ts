import { expect, test } from "vitest";
import * as api from "../src/index.js";
import { calls } from "./released/v2/calls.js";
import { fieldsOf, isSame, unpacked } from "./released/v2/fields.js";
import record from "./released/v2/results.json" with { type: "json" };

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
