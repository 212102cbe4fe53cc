import { randomFillSync } from "node:crypto";
import { expect, test } from "vitest";
import { withCopies } from "../src/web/transfer.js";

test("a large file is handed over as an equal copy, and the rest as it is", async () => {
  const [large, small] = [9_000_001, 10].map((length) => randomFillSync(new Uint8Array(length)));
  const transfer = [];
  const { readings, name } = await withCopies(
    { name: "a", readings: [{ content: large }, { content: small }] },
    transfer,
  );
  const [copy, same] = readings.map(({ content }) => content);
  expect([name, Buffer.compare(copy, large), copy === large, same === small]).toEqual(["a", 0, false, true]);
  expect([transfer.length, transfer[0] === copy.buffer]).toEqual([1, true]);
});
