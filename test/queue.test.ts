import { mkdirSync, readFileSync, symlinkSync } from "node:fs";
import { Redis } from "ioredis";
import { describe, expect, onTestFinished, test } from "vitest";
import { BUILD } from "../src/execution/queue/jobs.js";
import { powerStudy } from "../src/index.js";
import { canRun, linesIn, ppstat, scratchFolder, startPpstat, until } from "./support/command.js";
import { inProject } from "./support/data.js";
import { fileIn } from "./support/pages.js";
import { freePort, openQueue, PASSWORD, startRedis } from "./support/redis.js";
import { LONG_STUDY, STUDY } from "./support/studies.js";

const file = scratchFolder();

describe.skipIf(!canRun("redis-server"))("a study on a queue", () => {
  test("gives the same rows when a worker is killed and Redis restarts empty", async () => {
    const port = await freePort();
    const redis = await startRedis(port);
    const journal = file("queue.jsonl");
    const startWorker = () => startPpstat("worker", "--queue", redis.url, "--threads", "1");
    const doomed = startWorker();
    const spec = { ...LONG_STUDY, replicates: 12_000 };
    const study = startPpstat(
      "study",
      file("long.json", JSON.stringify(spec)),
      "--queue",
      redis.url,
      "--journal",
      journal,
      "--json",
    );

    await until(() => linesIn(journal) > 8);
    await redis.kill();
    await until(() => study.output.stderr.includes("Retrying"));
    await startRedis(port);

    // The worker reconnects, and then dies holding a job that only its expiring lock can release.
    const queue = openQueue(redis.url);
    const linesBefore = linesIn(journal);
    await until(async () => linesIn(journal) > linesBefore + 8 && (await queue.getActiveCount()) > 0);
    await doomed.kill();
    const orphans = await queue.getActive();
    expect(study.output.stdout).toBe("");
    const survivor = startWorker();

    const expected = powerStudy(spec).rows;
    const [finished, stopped] = [await study.ended, await survivor.kill("SIGTERM")];
    expect(JSON.parse(finished.stdout).rows).toEqual(expected);
    expect([finished.status, stopped.status]).toEqual([0, 0]);
    expect(JSON.stringify([finished, stopped, doomed.output, orphans]) + readFileSync(journal)).not.toContain(PASSWORD);
  });

  test("runs the manual's plug-in example, on workers that have the same plug-in and on no others", async () => {
    const { url } = await startRedis(await freePort());
    mkdirSync(file("node_modules"));
    symlinkSync(inProject(""), file("node_modules/ppstat"), "dir");
    const [source, spec] = ["twins.mjs", "twins.yaml"].map((name) => fileIn("docs/plugins.md", name));
    const args = [
      "study",
      file("twins.yaml", spec),
      "--plugin",
      file("twins.mjs", source),
      "--replicates",
      "20",
      "--json",
    ];
    const through = async (...flags) => {
      const worker = startPpstat("worker", "--queue", url, "--threads", "2", ...flags);
      const outcome = await startPpstat(...args, "--queue", url).ended;
      await worker.kill("SIGTERM");
      return outcome;
    };
    expect(JSON.parse((await through("--plugin", file("copy.mjs", source))).stdout)).toEqual(
      JSON.parse(ppstat(args).stdout),
    );
    expect(await through()).toMatchObject({
      status: 2,
      stderr: expect.stringMatching(/no plug-in with the statistic "close-points"/),
    });
    const edited = file("edited.mjs", source.replace("<= within", "< within"));
    expect(await through("--plugin", edited)).toMatchObject({
      status: 2,
      stderr: expect.stringMatching(/fingerprints differ/),
    });
  });

  test("a worker refuses jobs that are not valid data, and carries on", async () => {
    const { url } = await startRedis(await freePort());
    startPpstat("worker", "--queue", url, "--threads", "1");
    const queue = openQueue(url);
    const job = {
      task: "replicates",
      ppstat: BUILD,
      study: JSON.stringify(STUDY),
      span: { cell: 0, first: 0, count: 2 },
    };
    const replyTo = async (change) => {
      const { id } = await queue.add("replicates", { ...job, ...change });
      return until(async () => (await queue.getJob(id)).returnvalue);
    };
    expect((await replyTo({ task: "measure" })).refusal.message).toMatch(/must be "replicates"/);
    expect((await replyTo({ ppstat: "0.0.0" })).refusal.message).toMatch(/one version/);
    expect((await replyTo({ span: { cell: 9, first: 0, count: 1 } })).refusal.message).toMatch(/does not have/);
    expect((await replyTo({ study: '{"version":1,"models":[]}' })).refusal.message).toMatch(/models/);
    expect((await replyTo({ study: "not JSON" })).refusal.message).toMatch(/not JSON/);
    expect((await replyTo({})).value.count).toBe(2);
  });

  test("a failure to connect is explained without the password", async () => {
    const port = await freePort();
    const redis = await startRedis(port);
    const study = file("study.json", JSON.stringify(STUDY));
    const expectRefusal = (flag, message) => {
      const { status, stderr } = ppstat(["study", study, flag]);
      expect(stderr).toMatch(message);
      expect(stderr).not.toMatch(/horse|\n\s+at /);
      expect(status).toBe(2);
    };
    expectRefusal(`--queue=redis://:wrong-horse@127.0.0.1:${port}`, /WRONGPASS/);
    expectRefusal(`--queu=${redis.url}`, /unknown option/);
    expectRefusal(`--queue=${redis.url.replace("redis", "http")}`, /must look like/);
    await redis.kill();
    expectRefusal(`--queue=${redis.url}`, /ECONNREFUSED/);
  });
});

describe.skipIf(!canRun("redis-server"))("a queue in trouble", () => {
  const studyOn = (url, spec = STUDY) =>
    startPpstat("study", file("troubled.json", JSON.stringify(spec)), "--queue", url, "--json");

  test("a database that does not exist is refused", async () => {
    const { url } = await startRedis(await freePort());
    const { status, stderr } = ppstat(["worker", "--queue", `${url}/99`]);
    expect([status, stderr]).toEqual([2, expect.stringMatching(/DB index is out of range/)]);
  });

  test("evicted jobs are sent again, and a frozen server is reported", async () => {
    const redis = await startRedis(await freePort());
    const queue = openQueue(redis.url);
    const study = studyOn(redis.url);
    await until(async () => (await queue.getWaitingCount()) > 1);
    const client = new Redis(redis.url);
    onTestFinished(() => client.disconnect());
    await client.del((await queue.getWaiting()).map(({ id }) => `bull:ppstat:${id}`));
    await client.call("CLIENT", "PAUSE", 7000);
    await until(() => study.output.stderr.includes("no answer for 5 seconds"));
    startPpstat("worker", "--queue", redis.url, "--threads", "1");
    await until(() => study.output.stdout.endsWith("}\n"));
    expect(JSON.parse(study.output.stdout).rows).toEqual(powerStudy(STUDY).rows);
  });

  test("Ctrl-C withdraws the jobs", async () => {
    const { url } = await startRedis(await freePort());
    const [queue, study] = [openQueue(url), studyOn(url)];
    await until(async () => (await queue.getWaitingCount()) > 1);
    await study.kill("SIGINT");
    expect(await queue.getWaitingCount()).toBe(0);
  });
});
