import { expect, test } from "vitest";
import * as library from "../src/index.js";
import { calls } from "./released/v2/calls.js";
import { fieldsOf, isSame, unpacked } from "./released/v2/fields.js";
import record from "./released/v2/results.json" with { type: "json" };
import { isWording, withOldProcedures } from "./released/v3/old-procedures.js";
import reworded from "./released/v3/reworded.json" with { type: "json" };

const api = withOldProcedures(library);

function expectedOf(k) {
  const own = reworded.calls[k] ?? {};
  return unpacked(record, record.rows[k]).map(([path, then]) => [
    path,
    isWording(path) && path in own ? (reworded.values[own[path]] ?? undefined) : then,
  ]);
}

/** 0.2.0 took the angles of discs' sectors from a series, whose error shows from the tenth digit on. */
const hasDiscAreas = (call) => /interEventTest|diagnose/.test(call.title);

function isSameToNineDigits(now, then) {
  if (typeof then === "number") return isSame(now, then, 100 * Math.abs(then));
  if (Array.isArray(then))
    return now?.length === then.length && then.every((each, k) => isSameToNineDigits(now[k], each));
  if (then?.size === undefined) return now === then;
  return ["size", "sum"].every((sum) => isSame(now?.[sum], then[sum], 100 * then.size)) && now.others === then.others;
}

test("every recorded result has its call", () => {
  expect(calls).toHaveLength(record.rows.length);
});

// Only the recorded fields are compared, so a later release may add others.
calls.forEach((call, k) => {
  test(`as in 0.2.0: ${call.title}`, () => {
    const now = fieldsOf(call, api);
    const agrees = hasDiscAreas(call) ? isSameToNineDigits : isSame;
    const changed = expectedOf(k).filter(([path, then]) => !agrees(now.get(path), then));
    const found = changed.map(([path]) => [path, now.get(path)]);
    expect(Object.fromEntries(found), now.get("error.message")).toEqual(Object.fromEntries(changed));
  });
});
