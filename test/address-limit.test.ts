// The command and the library under `ulimit -v`, as on shared clusters.
import { spawnSync } from "node:child_process";
import { describe, expect, test } from "vitest";
import { times } from "./support/checks.js";
import { COMMAND, linesIn, ppstat, scratchFolder, start, until } from "./support/command.js";
import { inProject } from "./support/data.js";
import { geoPackageOf } from "./support/files.js";
import { LONG_STUDY, STUDY } from "./support/studies.js";

const file = scratchFolder();
const POINTS = times(60, (k) => [(k * 37) % 61, (k * k) % 67]);
const TEXT = `x,y\n${POINTS.join("\n")}`;
const points = file("points.csv", TEXT);

/** The arguments with which bash runs Node under a limit. */
const limiting = (gigabytes, args, redirection = "") => [
  "-c",
  `ulimit -v ${gigabytes * 1e6} && exec "$@" ${redirection}`,
  "bash",
  process.execPath,
  ...args,
];
const runLimited = (gigabytes, args, { input = "", redirection = "" } = {}) =>
  spawnSync("bash", limiting(gigabytes, args, redirection), { input, encoding: "utf8", cwd: inProject("") });

function expectAsUsual(gigabytes, args) {
  const limited = runLimited(gigabytes, [COMMAND, ...args]);
  expect(limited, limited.stderr).toMatchObject({ status: 0, stdout: ppstat(args).stdout });
  return limited;
}

describe.runIf(process.platform === "linux")("under a limit on the address space", () => {
  test.each([2, 4, 16])("of %d GB, threads give the usual result", (gigabytes) => {
    expectAsUsual(gigabytes, ["summary", points, "--seed", "1", "--threads", "2"]);
  });

  test("a study takes only the threads that fit, and says so", () => {
    const { stderr } = expectAsUsual(2, ["study", file("study.json", JSON.stringify(STUDY)), "--threads", "8"]);
    expect(stderr).toMatch(/only 1.9 GB \(ulimit -v\), so it uses \d threads? and not 8/);
  });

  test("readers and renderers with a memory of their own run", async () => {
    const layer = file("trees.gpkg", await geoPackageOf({ trees: POINTS }, 32633));
    for (const input of [layer, "examples/anndata/tissue.h5ad"])
      expectAsUsual(4, ["clark-evans", input, "--seed", "1", "--plot", file("plot.png")]);
  });

  test("standard input, other streams and the exit code pass through", () => {
    expect(runLimited(4, [COMMAND, "clark-evans", "-"], { input: TEXT }).stdout).toContain("60 points");
    const redirection = `5< "${points}"`;
    expect(runLimited(4, [COMMAND, "clark-evans", "/dev/fd/5"], { redirection }).stdout).toContain("60 points");
    expect(runLimited(4, [COMMAND, "clark-evans", file("absent.csv")]).status).toBe(2);
  });

  test.each(["SIGINT", "SIGTERM", "SIGKILL"])("%s ends the work", async (signal) => {
    const study = file("long.json", JSON.stringify({ ...LONG_STUDY, replicates: 1e6 }));
    const journal = file(`${signal}.jsonl`);
    const { kill } = start("bash", limiting(4, [COMMAND, "study", study, "--threads", "1", "--journal", journal]));
    await until(() => linesIn(journal) > 1);
    // This waits for the streams to close, which a process that went on would keep open.
    expect(await kill(signal)).toMatchObject({ status: null, stdout: "" });
  });

  const PROGRAM = `
    import { readFileSync } from "node:fs";
    import { clarkEvansTest } from "./build/index.js";
    import { readPattern } from "./build/io.js";
    import { createPool } from "./build/pool.js";
    const pool = createPool({ threads: 2 });
    for (const attempt of [
      ...process.argv.slice(1).map((path) => async () => clarkEvansTest(await readPattern(readFileSync(path)))),
      () => pool.study(${JSON.stringify(STUDY)}),
    ])
      console.log(await attempt().then(() => "done", (error) => [error.name, error.code, error.message].join(" ")));
    await pool.close();`;

  test("the library says how to start Node, and then runs", async () => {
    const inputs = [
      points,
      file("trees.gpkg", await geoPackageOf({ trees: POINTS }, 32633)),
      "examples/anndata/tissue.h5ad",
    ];
    const linesWith = (flags) => {
      const { status, stdout, stderr } = runLimited(4, [...flags, "--input-type=module", "-e", PROGRAM, ...inputs]);
      expect({ status, stderr }).toEqual({ status: 0, stderr: "" });
      return stdout.trim().split("\n");
    };
    const refusals = linesWith([]);
    expect(refusals).toEqual(
      times(4, () => expect.stringMatching(/^PpstatError out-of-memory .*3.8 GB \(ulimit -v\)/)),
    );
    expect(linesWith(refusals[0].match(/--[\w=-]+/g))).toEqual(times(4, () => "done"));
  });
});
