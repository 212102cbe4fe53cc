import { pathToFileURL } from "node:url";
import { expect, test } from "vitest";
import { completeTest } from "../src/execution/complete.js";
import { testSamples } from "../src/execution/samples.js";
import { thisThread } from "../src/execution/schedule.js";
import { diagnose, groupTest, rectangle, simulate, summaryTest } from "../src/index.js";
import { NO_PLUGINS } from "../src/inference/user-code.js";
import { beginFingerprint } from "../src/study/plugins/fingerprint.js";
import { fingerprintOfText } from "../src/study/plugins/text-fingerprint.js";
import { remembering } from "../src/web/engine/remembering.js";
import { scratchFolder } from "./support/command.js";

const file = scratchFolder();
const pointsOf = (seed) => simulate({ model: "binomial", n: 60 }, rectangle(0, 0, 1, 1), { seed });

/** Runs with the pieces given, and returns the result, the pieces that were kept, and the rows that were computed. */
async function run(work, earlier = [], build = "one") {
  const [kept, inner] = [[], thisThread(NO_PLUGINS)];
  const executor = remembering(inner, earlier, (piece) => kept.push(piece), { build, afterSeconds: 0 });
  const result = await work(executor);
  return { result, kept, rows: kept.reduce((sum, { count }) => sum + count, 0) };
}

test("an analysis goes on from any of its pieces, however they were cut, and computes only the rest", async () => {
  const options = { seed: 4, simulations: 199, steps: 8 };
  const work = (executor) => completeTest("summary", pointsOf(1), options, executor);
  const whole = await run(work);
  const rows = new Float64Array(whole.kept.flatMap(({ value }) => [...value]));
  const [{ table }, width] = [whole.kept[0], rows.length / 199];
  const piece = (first, count) => ({
    table,
    first,
    count,
    seconds: 1e-4,
    value: rows.slice(first * width, (first + count) * width),
  });
  const resumed = await run(work, [piece(150, 7), piece(0, 3), piece(20, 90)]);
  expect([whole.rows, resumed.rows]).toEqual([199, 99]);
  expect(resumed.result).toEqual(summaryTest(pointsOf(1), options));
});

test.each([
  ["points", 2, { seed: 4 }, "one"],
  ["seed", 1, { seed: 5 }, "one"],
  ["options", 1, { seed: 4, rmax: 0.1 }, "one"],
  ["build", 1, { seed: 4 }, "two"],
])("rows are not used with other %s", async (_, points, options, build) => {
  const workOn = (seed, own) => (executor) =>
    completeTest("summary", pointsOf(seed), { simulations: 19, ...own }, executor);
  const { kept } = await run(workOn(1, { seed: 4 }));
  expect((await run(workOn(1, { seed: 4 }), kept)).rows).toBe(0);
  expect((await run(workOn(points, options), kept, build)).rows).toBe(19);
});

test("an analysis of several tables goes on with each one's own rows", async () => {
  const work = (executor) => completeTest("diagnose", pointsOf(1), { seed: 2, simulations: 39 }, executor);
  const whole = await run(work);
  const resumed = await run(
    work,
    whole.kept.filter((_, k) => k % 2 === 0),
  );
  expect(resumed.result).toEqual(diagnose(pointsOf(1), { seed: 2, simulations: 39 }));
  expect(resumed.rows).toBeLessThan(whole.rows);
});

test("samples that were finished or measured are not done again", async () => {
  const patterns = [1, 2, 3, 4, 5, 6, 7, 8].map(pointsOf);
  const named = patterns.map((pattern, k) => ({ name: `s${k}`, values: [`s${k}`], rows: 60, pattern }));
  const ofEach = (executor) =>
    testSamples(
      "hopkins",
      ["s"],
      named,
      async () => ({ seed: 1, simulations: 19 }),
      executor,
      () => {},
    );
  const whole = await run(ofEach);
  expect(await run(ofEach, whole.kept.slice(2, 7))).toMatchObject({ result: whole.result, rows: 3 });

  const samples = patterns.map((pattern, k) => ({ pattern, group: k < 4 ? "a" : "b" }));
  const ofGroups = (executor) => completeTest("groups", samples, { seed: 1, simulations: 19 }, executor);
  const measured = (await run(ofGroups)).kept.filter(({ table }) => table.endsWith("pieces"));
  const resumed = await run(ofGroups, measured.slice(0, 1));
  expect(resumed.kept.filter(({ table }) => table.endsWith("pieces")).reduce((sum, { count }) => sum + count, 0)).toBe(
    7,
  );
  expect(resumed.result).toEqual(groupTest(samples, { seed: 1, simulations: 19 }));
});

test.each([
  'import { pattern } from "ppstat";\r\nexport const models = {};',
  "\uFEFF// µm, 点\nexport const statistics = {};\n",
])("a plug-in's text has its file's fingerprint: %j", (code) =>
  expect(fingerprintOfText(code)).toBe(beginFingerprint(pathToFileURL(file("own.mjs", code)).href)()),
);
