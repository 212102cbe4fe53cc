import { mkdirSync, symlinkSync } from "node:fs";
import { promisify } from "node:util";
import { gzipSync } from "node:zlib";
import * as esbuild from "esbuild";
import * as vite from "vite";
import { describe, expect, onTestFinished, test } from "vitest";
import webpack from "webpack";
import { serveFolder } from "../scripts/browser.js";
import * as library from "../src/index.js";
import { hasBrowser, useBrowser } from "./support/browser.js";
import { scratchFolder } from "./support/command.js";
import { inProject } from "./support/data.js";
import { STUDY } from "./support/studies.js";

const file = scratchFolder();
mkdirSync(file("node_modules"));
symlinkSync(inProject(""), file("node_modules/ppstat"), "dir");

/** Every test and a study, to be run alike here and in the browser. */
async function exercise({ simulate, rectangle, polygon, ...tests }, runStudy, study) {
  const windows = [
    rectangle(0, 0, 3, 2),
    polygon({
      type: "Polygon",
      coordinates: [
        [
          [0, 0],
          [3, 0.2],
          [2.5, 2],
          [0.1, 1.7],
        ],
      ],
    }),
  ];
  const names = Object.keys(tests)
    .filter((name) => name.endsWith("Test"))
    .sort();
  const own = {
    monteCarloTest: { statistic: (each) => tests.nearestNeighbourDistances(each)[0] },
    covariateTest: {
      covariate: tests.raster({
        values: [
          [1, 4, 2],
          [3, 0, 5],
        ],
        box: [0, 0, 3, 2],
      }),
    },
    clarkEvansTest: { nullModel: { model: "matern-cluster", parentIntensity: 6, radius: 0.2 } },
  };
  const results = windows.flatMap((window) => {
    const points = simulate(
      {
        model: "thomas",
        parentIntensity: 6,
        sigma: 0.1,
        meanCount: 150,
        marks: "random",
        trend: { type: "gaussian", beta: 1 },
      },
      window,
      { seed: 1 },
    );
    const samples = [0, 1, 2, 3].map((seed) => ({
      pattern: simulate({ model: "binomial", n: 30 }, window, { seed }),
      group: seed % 2,
    }));
    return names
      .map((name) => tests[name](name === "groupTest" ? samples : points, { seed: 2, simulations: 39, ...own[name] }))
      .map(({ statistic, pValue }) => [statistic, pValue]);
  });
  return JSON.stringify([results, (await runStudy(study)).rows]);
}

const scriptFor = (pathOf) => `
import * as library from "${pathOf("")}";
import { createPool } from "${pathOf("/pool")}";
import { readPattern } from "${pathOf("/io")}";
import { plot } from "${pathOf("/plot")}";
readPattern("lon,lat\\n1,2\\n2,1\\n3,3").then(plot)
  .then(() => (${exercise})(library, (study) => createPool({ threads: 2 }).study(study), ${JSON.stringify(STUDY)}))
  .then((text) => document.body.append(Object.assign(document.createElement("pre"), { textContent: text })));`;

const pageFor = (folder, script) => {
  mkdirSync(file(folder), { recursive: true });
  file(
    `${folder}/index.html`,
    `<!doctype html><meta charset="utf-8"><body><script type="module" src="./${script}"></script>`,
  );
  return file(folder);
};

const entry = file(
  "entry.js",
  scriptFor((subpath) => `ppstat${subpath}`),
);

const BUILDS = {
  async esbuild() {
    await esbuild.build({ entryPoints: [entry], bundle: true, outdir: file("esbuild"), logLevel: "error" });
    return pageFor("esbuild", "entry.js");
  },
  async webpack() {
    const stats = await promisify(webpack)({
      mode: "none",
      entry,
      output: { path: file("webpack"), publicPath: "./" },
    });
    expect([...stats.compilation.errors, ...stats.compilation.warnings]).toEqual([]);
    return pageFor("webpack", "main.js");
  },
  async Vite() {
    await vite.build({ root: pageFor("", "entry.js"), base: "./", logLevel: "error" });
    return file("dist");
  },
  async "a module script from another origin"() {
    const cdn = await serveFolder(inProject("build/browser"), true);
    onTestFinished(cdn.close);
    const folder = pageFor("plain", "entry.js");
    file(
      "plain/entry.js",
      scriptFor((subpath) => `${cdn.url}${subpath.slice(1) || "index"}.js`),
    );
    return folder;
  },
};

describe.skipIf(!hasBrowser)("the library and its pool give Node's numbers in Chromium", () => {
  const open = useBrowser();
  test.each(Object.keys(BUILDS))("through %s", async (name) => {
    const page = await open(await BUILDS[name]());
    expect(await page.innerText("pre")).toBe(await exercise(library, library.powerStudy, STUDY));
  });

  test("with a plug-in, which its threads import", async () => {
    const folder = pageFor("plugged", "entry.js");
    const source = "export const statistics = { left: ({ x }) => x.filter((each) => each < 0.3).length };";
    const plugin = await import(file("plugged/left.js", source));
    const study = { ...STUDY, replicates: 20, tests: [{ test: "left", simulations: 39 }] };
    const script = `import { createPool } from "ppstat/pool";
      createPool({ plugin: "left.js" }).study(${JSON.stringify(study)}).then(({ rows }) =>
        document.body.append(Object.assign(document.createElement("pre"), { textContent: JSON.stringify(rows) })));`;
    await esbuild.build({ entryPoints: [file("plugged.js", script)], bundle: true, outfile: file("plugged/entry.js") });
    expect(JSON.parse(await (await open(folder)).innerText("pre"))).toEqual(library.powerStudy(study, { plugin }).rows);
  });
});

async function bundleOf(name) {
  const source = file(`${name}.js`, `export { ${name}, pattern, rectangle } from "ppstat";`);
  const options = { bundle: true, minify: true, format: "esm", write: false, logLevel: "error" };
  return (await esbuild.build({ entryPoints: [source], ...options })).outputFiles[0].text;
}

test.each([
  ["uniformityTest", 120],
  ["clarkEvansTest", 120],
  ["hopkinsTest", 120],
  ["monteCarloTest", 120],
  ["quadratTest", 120],
  ["associationTest", 120],
  ["stationarityTest", 120],
  ["summaryTest", 136],
  ["diagnose", 182],
])("a bundle of %s is at most %i KB gzipped", async (name, most) => {
  expect(gzipSync(await bundleOf(name)).length).toBeLessThanOrEqual(1000 * most);
});

test("only a bundle that can make a solid window holds the kernels for space", async () => {
  const hasThem = async (name) => (await bundleOf(name)).includes('{name:"space",base64:');
  const planar = [...Object.keys(library).filter((name) => name.endsWith("Test")), "diagnose", "simulate"];
  for (const name of planar) expect(await hasThem(name), name).toBe(false);
  for (const name of ["box", "prism"]) expect(await hasThem(name), name).toBe(true);
});

test("in a bundle, six numbers need box or prism beside them, and say so", async () => {
  const volumeIn = async (name) => {
    const { pattern } = await import(`data:text/javascript,${encodeURIComponent(await bundleOf(name))}`);
    return pattern([{ x: 1, y: 1, z: 1 }], [0, 0, 0, 2, 3, 4]).window.volume;
  };
  expect(await volumeIn("box")).toBe(24);
  await expect(volumeIn("clarkEvansTest")).rejects.toThrow(/six numbers.*box\(\) or prism\(\)/);
});

test("a bundle of the diagnosis leaves out zones of one's own", async () => {
  const hasThem = async (name) => (await bundleOf(name)).includes("has zones that overlap");
  expect([await hasThem("zonalTest"), await hasThem("diagnose")]).toEqual([true, false]);
});

test("a bundle of one test leaves the others out", async () => {
  expect(await bundleOf("zonalTest")).toContain('"zonal"');
  expect(await bundleOf("uniformityTest")).not.toContain('"zonal"');
});
