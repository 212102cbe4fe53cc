// Workers that do not fit a study, and jobs that never return.
import { existsSync, mkdirSync, rmSync } from "node:fs";
import { Worker } from "bullmq";
import { Redis } from "ioredis";
import { describe, expect, onTestFinished, test } from "vitest";
import { powerStudy } from "../src/index.js";
import { canRun, ppstat, scratchFolder, start, startPpstat, until } from "./support/command.js";
import { freePort, openQueue, startRedis } from "./support/redis.js";
import { STUDY } from "./support/studies.js";

const file = scratchFolder();
const OWN = {
  ...STUDY,
  replicates: 30,
  models: [{ model: "binomial", n: 5 }],
  tests: [{ test: "own", simulations: 9 }],
};
const [plain, own] = [file("plain.json", JSON.stringify(STUDY)), file("own.json", JSON.stringify(OWN))];
const pluginWith = (code, name) =>
  file(name, `import fs from "node:fs"; export const statistics = { own(p) { ${code}; return p.x[0]; } };`);
const caught = file("caught");
const HANG = `fs.writeFileSync(${JSON.stringify(caught)}, ""); for (;;);`;
const endless = pluginWith(HANG, "endless.mjs");
const rowsOf = ({ stdout }) => JSON.parse(stdout).rows;
const countOf = (text, pattern) => text.match(new RegExp(pattern, "g"))?.length ?? 0;

async function setUp() {
  rmSync(caught, { force: true });
  const { url } = await startRedis(await freePort());
  const client = new Redis(url).on("error", () => {});
  onTestFinished(() => client.disconnect());
  return {
    url,
    client,
    study: (...args) => startPpstat("study", ...args, "--queue", url, "--json"),
    async worker(...flags) {
      const worker = startPpstat("worker", "--queue", url, "--threads", "1", ...flags);
      await until(() => worker.output.stderr.includes("Taking jobs"));
      return worker;
    },
  };
}

/** A built copy of a release if PPSTAT_RELEASE names one, and else a stand-in that refuses at once, as they do. */
async function startOldWorker({ url, client }) {
  const release = process.env.PPSTAT_RELEASE;
  if (release) {
    const worker = start(process.execPath, [`${release}/build/cli/main.js`, "worker", "--queue", url]);
    return until(() => worker.output.stderr.includes("Taking jobs"));
  }
  const connection = client.duplicate({ maxRetriesPerRequest: null, retryStrategy: () => null }).on("error", () => {});
  const refuse = async ({ data }) =>
    data.ppstat === "0.2.0" ? { value: "wrong" } : { refusal: { code: "invalid-study", message: "must be 0.2.0" } };
  const worker = new Worker("ppstat", refuse, { connection, concurrency: 4 }).on("error", () => {});
  onTestFinished(() => worker.close(true).then(() => connection.disconnect()));
  await worker.waitUntilReady();
}

describe.skipIf(!canRun("redis-server"))("unfit workers", () => {
  test("of an earlier release are named once, and the study waits for one that fits", async () => {
    const queue = await setUp();
    await startOldWorker(queue);
    const study = queue.study(plain);
    await until(() => study.output.stderr.includes("No worker fits this study yet"));
    const worker = await queue.worker();
    const ended = await study.ended;
    expect(rowsOf(ended)).toEqual(powerStudy(STUDY).rows);
    expect(countOf(ended.stderr, /Leaving out the worker at 127.0.0.1:\d+\. .*0.2.0 or earlier/)).toBe(1);
    await until(async () => (await queue.client.keys("bull:ppstat-*")).length === 0);
    expect(worker.output.stderr).toMatch(/^Taking jobs[^\n]*\n$/);
  });

  test("that lack the plug-in or have another version are left out", async () => {
    const queue = await setUp();
    const [right, wrong] = [pluginWith("", "right.mjs"), pluginWith("return 1", "wrong.mjs")];
    await Promise.all([queue.worker(), queue.worker("--plugin", wrong), queue.worker("--plugin", right)]);
    const args = [own, "--plugin", right, "--replicates", "5000"];
    const ended = await queue.study(...args).ended;
    expect(rowsOf(ended)).toEqual(rowsOf(ppstat(["study", ...args, "--json"])));
    for (const problem of [/Leaving out .*process \d+.*has no plug-in/, /Leaving out .*fingerprints differ/])
      expect(countOf(ended.stderr, problem)).toBe(1);
  });

  test("that load another helper at run time are left out", async () => {
    const queue = await setUp();
    const [right, wrong] = ["p.x[0]", "1"].map((value, k) => {
      mkdirSync(file(`copy${k}`));
      file(`copy${k}/late.cjs`, `module.exports = (p) => ${value};`);
      return file(`copy${k}/plugin.cjs`, 'exports.statistics = { own: (p) => require("./la" + "te.cjs")(p) };');
    });
    await queue.worker("--plugin", wrong);
    const study = queue.study(own, "--plugin", right);
    await until(() => study.output.stderr.includes('another version of the plug-in\'s helper "late.cjs"'));
    await queue.worker("--plugin", right);
    expect(rowsOf(await study.ended)).toEqual(rowsOf(ppstat(["study", own, "--plugin", right, "--json"])));
  });

  test("a job from the command of 0.2.0 is refused, as that release refuses any other's", async () => {
    const { url, worker } = await setUp();
    await worker();
    const queue = openQueue(url);
    const job = {
      task: "replicates",
      ppstat: "0.2.0",
      study: JSON.stringify(STUDY),
      span: { cell: 0, first: 0, count: 2 },
    };
    const { id } = await queue.add("replicates", job);
    const { refusal } = await until(async () => (await queue.getJob(id)).returnvalue);
    expect(refusal.message).toMatch(/and the study 0\.2\.0\. Run one version/);
  });
});

describe.skipIf(!canRun("redis-server"))("a job that never returns", () => {
  test.each(["SIGINT", "SIGTERM", "SIGKILL"])("frees its worker when its command gets %s", async (signal) => {
    const queue = await setUp();
    const worker = await queue.worker("--plugin", endless);
    const study = queue.study(own, "--plugin", endless);
    await until(() => existsSync(caught));
    expect(await study.kill(signal)).toMatchObject({ status: null });
    expect(rowsOf(await queue.study(plain).ended)).toEqual(powerStudy(STUDY).rows);
    expect(countOf(worker.output.stderr, /Stopped a job/)).toBe(1);
  });

  test.each(["SIGINT", "SIGTERM"])("is handed back when its worker gets %s", async (signal) => {
    const queue = await setUp();
    const worker = await queue.worker("--plugin", endless);
    queue.study(own, "--plugin", endless);
    await until(() => existsSync(caught));
    expect(await worker.kill(signal)).toMatchObject({ status: 0 });
    expect(await openQueue(queue.url).getActiveCount()).toBe(0);
  });

  test("ends its study at the job limit", async () => {
    const queue = await setUp();
    await queue.worker("--plugin", endless);
    const { status, stderr } = await queue.study(own, "--plugin", endless, "--job-limit", "1").ended;
    expect([status, stderr]).toEqual([2, expect.stringContaining("--job-limit")]);
  });

  test("is not one that is only slow", async () => {
    const queue = await setUp();
    const sleep = "globalThis.slept ??= Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 12000)";
    const slow = pluginWith(`if (!process.getBuiltinModule("worker_threads").isMainThread) ${sleep}`, "slow.mjs");
    const worker = await queue.worker("--plugin", slow);
    expect(await queue.study(own, "--plugin", slow).ended).toMatchObject({ status: 0 });
    expect(worker.output.stderr).not.toMatch(/Stopped/);
  });

  test("because it waits for another program, holds neither its worker nor that worker's end", async () => {
    const queue = await setUp();
    // The program lasts until the file has gone.
    const wait = `fs.writeFileSync(${JSON.stringify(caught)}, ""); process.getBuiltinModule("child_process").execSync('while [ -e "${caught}" ]; do sleep 0.2; done')`;
    onTestFinished(() => rmSync(caught, { force: true }));
    const waiting = pluginWith(wait, "waiting.mjs");
    const worker = await queue.worker("--plugin", waiting);
    const study = queue.study(own, "--plugin", waiting);
    await until(() => existsSync(caught));
    await study.kill("SIGINT");
    expect(await queue.study(plain).ended).toMatchObject({ status: 0 });
    expect(await worker.kill("SIGTERM")).toMatchObject({ status: null });
  });

  test("or a plug-in that never loads, does not keep a worker from a signal", async () => {
    const { url } = await setUp();
    const stuck = file("stuck.mjs", `import fs from "node:fs"; process.on("SIGTERM", () => {}); ${HANG}`);
    const worker = startPpstat("worker", "--queue", url, "--plugin", stuck);
    await until(() => existsSync(caught));
    expect(await worker.kill("SIGTERM")).toMatchObject({ status: null });
  });
});

test.skipIf(!canRun("redis-server"))("a queue gives the same searches, stops, adjustments and estimates", async () => {
  const queue = await setUp();
  await queue.worker();
  const sloped = { model: "poisson", meanCount: 30, trend: { type: "exponential", beta: 3 } };
  const common = { version: 2, seed: 1, simulations: 39, tests: [{ test: "uniformity" }, { test: "clark-evans" }] };
  const models = [
    { name: "null", model: "poisson", meanCount: 30 },
    { ...sloped, sizeFrom: "null" },
  ];
  for (const study of [
    { ...common, solve: { for: "meanCount" }, replicates: 300, models: [sloped] },
    { ...common, precision: 0.1, models, estimators: [{ fit: "poisson" }] },
  ]) {
    const { stdout } = await queue.study(file("later.json", JSON.stringify(study))).ended;
    expect(JSON.parse(stdout)).toMatchObject(JSON.parse(JSON.stringify(powerStudy(study))));
  }
});

describe.skipIf(!canRun("redis-server"))("a plug-in's stray failure on a worker", () => {
  test.each(["Promise.reject(new Error())", "process.exit(0)"])(
    "by %s ends the study, and not the worker",
    async (code) => {
      const queue = await setUp();
      const stray = pluginWith(`if (!process.getBuiltinModule("worker_threads").isMainThread) ${code}`, "stray.mjs");
      await queue.worker("--plugin", stray);
      const { status, stderr } = await queue.study(own, "--plugin", stray).ended;
      expect([status, stderr]).toEqual([2, expect.stringMatching(/^Error: The plug-in "stray.mjs" failed/)]);
      expect(rowsOf(await queue.study(plain).ended)).toEqual(powerStudy(STUDY).rows);
    },
  );
});
