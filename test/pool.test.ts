import { afterAll, expect, test } from "vitest";
import {
  powerStudy,
  PpstatError,
  rectangle,
  simulate,
  squaredDiscrepancy,
  stationarityTest,
  summaryFunction,
  uniformityTest,
} from "../src/index.js";
import { createPool } from "../src/pool.js";
import { expectAllRelative } from "./support/checks.js";
import { start } from "./support/command.js";
import { example } from "./support/data.js";
import { LONG_STUDY, STUDY } from "./support/studies.js";

const pool = createPool({ threads: 2 });
const longleaf = example("longleaf");
afterAll(() => pool.close());

test("a study on two threads has the rows of one, and reports its progress", async () => {
  const seen = [];
  const result = await pool.study(STUDY, { onProgress: (progress) => seen.push(progress) });
  expect(result).toEqual(powerStudy(STUDY));
  expect(seen.at(-1)).toMatchObject({ done: 360, total: 360 });
  expect(seen.at(-1).rows()).toEqual(result.rows);
});

test("split simulations give the result of one thread", async () => {
  const results = await Promise.all([
    pool.test("uniformity", longleaf, { seed: 3 }),
    pool.test("stationarity", longleaf, { seed: 3 }),
  ]);
  expect(results).toEqual([uniformityTest(longleaf, { seed: 3 }), stationarityTest(longleaf, { seed: 3 })]);
});

test("a large curve or double sum in parts is that of one thread, to the last bit", async () => {
  const large = simulate({ model: "binomial", n: 30_000 }, rectangle(0, 0, 1, 1), { seed: 1 });
  for (const options of [{ summary: "L" }, { summary: "K", correction: "border" }]) {
    const shared = await pool.curve(large, { ...options, r: [0.01, 0.17] });
    expect(shared).toEqual(summaryFunction(large, { ...options, r: [0.01, 0.17] }));
    // This is too little work to be cut up.
    expectAllRelative(shared.value.slice(0, 1), summaryFunction(large, { ...options, r: [0.01] }).value, 1e-8);
  }
  expect(await pool.curve(longleaf, { summary: "G" })).toEqual(summaryFunction(longleaf, { summary: "G" }));
  const points = { data: Float64Array.from([...large.x, ...large.y, ...large.x.toReversed()]), dimensions: 5 };
  expect(await pool.discrepancy(points)).toBe(squaredDiscrepancy(points));
  await expect(pool.discrepancy([[0.5, 2]])).rejects.toMatchObject({ code: "invalid-points" });
});

test("an abort stops one job, and leaves the pool and other jobs working", async () => {
  for (const company of [[], [STUDY]]) {
    const controller = new AbortController();
    const endless = pool.study(LONG_STUDY, {
      replicates: 1e9,
      signal: controller.signal,
      onProgress: () => controller.abort(),
    });
    const others = company.map((study) => pool.study(study));
    await expect(endless).rejects.toMatchObject({ name: "AbortError" });
    for (const result of await Promise.all([...others, pool.study(STUDY)]))
      expect(result.rows).toEqual(powerStudy(STUDY).rows);
  }
});

test("closing rejects the work under way", async () => {
  const endless = pool.study(STUDY, { replicates: 1e9, onProgress: () => void pool.close() });
  await expect(endless).rejects.toMatchObject({ name: "AbortError" });
});

test("an error on a thread arrives as the library's own", async () => {
  const error = await pool.test("stationarity", example("cells"), { bandwidth: 0.1 }).catch((thrown) => thrown);
  expect(error).toBeInstanceOf(PpstatError);
  expect(error.code).toBe("variance-not-positive");
  await expect(pool.study(STUDY, { onprogress() {} })).rejects.toThrow(/Did you mean "onProgress"/);
});

test("a script that never closes its pool still ends", async () => {
  const script = `import { createPool } from "ppstat/pool"; console.log((await createPool().study(${JSON.stringify(STUDY)})).rows.length);`;
  expect(await start(process.execPath, ["--input-type=module", "-e", script]).ended).toEqual({
    status: 0,
    stdout: "18\n",
    stderr: "",
  });
});

test("a pattern and options behind a Proxy, as in a framework's state, give the same result", async () => {
  const reactive = (value) =>
    typeof value === "object" && value !== null && !ArrayBuffer.isView(value)
      ? new Proxy(Array.isArray(value) ? [...value] : { ...value }, { get: (target, key) => reactive(target[key]) })
      : value;
  const [points, options] = [example("cells"), { grid: [3, 3], nullModel: { model: "binomial" }, seed: 1 }];
  const own = createPool({ threads: 1 });
  const expected = await own.test("quadrat", points, options);
  await own.close();
  for (const state of ["cold", "warm"])
    expect(await own.test("quadrat", reactive(points), reactive(options)), state).toEqual(expected);
  await own.close();
});
