import { readFileSync } from "node:fs";
import { crc32, deflateSync, gunzipSync } from "node:zlib";
import { describe, expect, test } from "vitest";
import { readPattern } from "../src/io.js";
import { UNLISTED } from "../src/web/map/messages.js";
import { changesFor, settingsIn } from "../src/web/map/settings.js";
import { inspect } from "../src/web/map/worker/inspect.js";
import { Stage } from "../src/web/map/worker/stage.js";
import { inProject } from "./support/data.js";
import { featuresOf, inSystem, parquetOf } from "./support/files.js";

const theme = { paper: "#fff", ink: "#1f2933", edge: "#9aa5b1", blue: "#0072b2", isDark: false };

/** The points are file 0, and any others follow. */
function stageOf(...contents) {
  const stage = new Stage(new Map(contents.map((content, id) => [id, { name: `file${id}`, content }])));
  return (more = {}) => stage.arrange({ file: 0, options: {}, choices: {}, theme, ...more });
}

const csvOf = (header, count, rowAt) => [header, ...Array.from({ length: count }, (_, k) => rowAt(k))].join("\n");
const countsOf = ({ summary }) => Object.fromEntries(summary.legend.entries.map(({ label, count }) => [label, count]));
const valueAt = (scene, at) => inspect(scene, { at, reach: 0 })?.beneath[1];

function greyPngOf(rows) {
  const word = (value) => [24, 16, 8, 0].map((shift) => (value >>> shift) & 255);
  const chunk = (type, data) => {
    const body = Buffer.from([...Buffer.from(type), ...data]);
    return [...word(data.length), ...body, ...word(crc32(body))];
  };
  return Uint8Array.from([
    ...[137, 80, 78, 71, 13, 10, 26, 10],
    ...chunk("IHDR", [...word(rows[0].length), ...word(rows.length), 8, 0, 0, 0, 0]),
    ...chunk("IDAT", deflateSync(Buffer.from(rows.flatMap((row) => [0, ...row])))),
    ...chunk("IEND", []),
  ]);
}

describe("the map's columns", () => {
  test("a row keeps its line and its cells past blank lines, gaps and a condition", async () => {
    const text = "x,y,species\n1,1,oak\n\nNA,2,fir\nx,y,species\n3,4,ash\n5,2,oak\n2,7,\n";
    const scene = await stageOf(text)({ condition: "y>1", choices: { colourBy: "species" } });
    expect(countsOf(scene)).toEqual({ ash: 1, oak: 1, missing: 1 });
    const { title, fields } = inspect(scene, { at: [3, 4], reach: 0.1 }).point;
    expect([title, fields.join(" ")]).toEqual(["Line 6", "x,3 y,4 species,ash"]);
  });

  test("types from markers are the default, and faulty ones leave the points", async () => {
    const arrange = stageOf("x,y,CD3\n1,1,0.9\n2,3,0.1\n4,2,NA\n5,5,0.7");
    expect(countsOf(await arrange({ options: { types: ["T=CD3>0.5"] } }))).toEqual({ T: 2, other: 1, missing: 1 });
    expect((await arrange({ options: { types: ["T=CD9>0.5"] } })).summary).toMatchObject({ count: 4, notes: [] });
  });

  test("each of 60,000 labels is counted, and the rare ones hide together", async () => {
    const arrange = stageOf(csvOf("x,y,id", 60_000, (k) => `${k % 300},${k / 300},cell ${k}`));
    const scene = await arrange({ choices: { colourBy: "id", hidden: [UNLISTED] } });
    expect(scene.summary.legend.entries.at(-1)).toMatchObject({ label: "over 49,940 rarer labels", count: 59_940 });
    expect(scene.shades.filter((shade) => scene.palette[shade] !== 0)).toHaveLength(60);
    const { notes } = (await arrange({ choices: { samples: ["id"] } })).summary;
    expect(notes).toEqual([expect.stringContaining("over 10,000 samples")]);
  });

  test("a few whole numbers are types, unless the user says otherwise", async () => {
    const arrange = stageOf(parquetOf({ x: [1, 2, 3, 4], y: [1, 5, 2, 4], cluster: [2, 10, 2, 2] }));
    expect(countsOf(await arrange())).toEqual({ 2: 3, 10: 1 });
    expect((await arrange({ choices: { asTypes: false } })).summary.legend.bar).toMatchObject({ low: "2", high: "10" });
  });

  test("a gene of an AnnData file is found by name, and has the values that a test reads", async () => {
    const content = gunzipSync(readFileSync(inProject("test/fixtures/anndata/0.8-csr.zarr.zip.gz")));
    const scene = await stageOf(content)({ choices: { colourBy: "HLA-DR" } });
    expect(scene.columns.search("hla")).toEqual(["HLA-DR"]);
    const { marks } = await readPattern(content, { marks: "HLA-DR" });
    expect(Array.from(scene.cloud.rows, (row) => scene.variable.numbers[row])).toEqual([...marks["HLA-DR"]]);
  });

  test("a new colour, sample or window does not read the file again", async () => {
    const arrange = stageOf("x,y,species\n1,1,oak\n3,4,ash\n5,2,oak");
    const { cloud } = await arrange();
    const choices = { colourBy: "y", samples: ["species"] };
    expect((await arrange({ choices, window: "hull", options: { unit: "m" } })).cloud).toBe(cloud);
  });
});

describe("the map's samples", () => {
  const images = (shift) =>
    csvOf(
      "x,y,patient,image",
      160,
      (k) => `${(k % 5) + shift * Math.floor(k / 20)},${k % 4},P${Math.floor(k / 40)},i${Math.floor(k / 20)}`,
    );

  test("are guessed by the finest column where they would be piled, and not where they lie side by side", async () => {
    const { samples, count } = (await stageOf(images(0))()).summary;
    expect([samples.columns, samples.names.length, count]).toEqual([[{ key: "image", name: "image" }], 8, 20]);
    expect((await stageOf(images(5))()).summary.count).toBe(160);
  });

  test("each has its own window, if the window's file names them", async () => {
    const vertices = "x,y,image\n0,0,i0\n9,0,i0\n0,9,i0\n0,0,i1\n20,0,i1\n0,20,i1";
    const { summary } = await stageOf(images(0), vertices)({ window: { file: 1 }, choices: { sample: "i1" } });
    expect(summary.whole).toEqual({ xmin: 0, ymin: 0, xmax: 20, ymax: 20 });
  });
});

describe("beneath the map", () => {
  test("a plain picture lies where it would as a window", async () => {
    const mask = greyPngOf([
      [255, 255, 0],
      [0, 0, 0],
    ]);
    const scene = await stageOf(
      "x,y\n1,1\n15,3\n7,8",
      mask,
    )({ window: { file: 1 }, beneath: 1, options: { pixelSize: 10 } });
    expect(scene.summary.whole).toEqual({ xmin: 0, ymin: 0, xmax: 20, ymax: 10 });
    expect([valueAt(scene, [15, 5]), valueAt(scene, [15, 15]), valueAt(scene, [25, 5])]).toEqual(["255", "0", "0"]);
    expect(scene.summary.beneath.classes.map(({ label }) => label)).toEqual(["0", "255"]);
  });

  test("under points in degrees, a distance is in metres and a window in another system is in degrees", async () => {
    // The meridian of 15° is at an easting of 500 km in this zone.
    const ring = [
      [500_000, 0],
      [511_000, 0],
      [511_000, 11_000],
      [500_000, 11_000],
    ];
    const square = featuresOf([[{ type: "Polygon", coordinates: [[...ring, ring[0]]] }]], inSystem("EPSG:32633"));
    const arrange = stageOf("lon,lat\n15.01,0.01\n15.09,0.02\n15.05,0.09", square, "LINESTRING (15 0, 15 0.1)");
    const scene = await arrange({ window: { file: 1 }, beneath: 2 });
    expect(scene.summary.whole).toMatchObject({ xmin: expect.closeTo(15, 4), xmax: expect.closeTo(15.0989, 3) });
    expect(scene.summary.beneath.name).toBe("distance to file2");
    expect(Number(valueAt(scene, [15.05, 0.05])) / (0.05 * 111_319)).toBeCloseTo(1, 1);
  });

  test("a file that is no covariate is named, and the points stay", async () => {
    const { summary } = await stageOf("x,y\n1,1\n15,3\n7,8", "words alone")({ beneath: 1 });
    expect(summary).toMatchObject({ count: 3, beneath: undefined, notes: [expect.stringContaining('"file1"')] });
  });
});

describe("the map's settings", () => {
  test("keep only what is valid", () => {
    const colours = { oak: "#00ff00", ash: "url(x)", elm: 3 };
    const given = {
      colourBy: 7,
      colours,
      hidden: ["oak", {}],
      sample: null,
      view: { x: 0, y: "1", scale: 1 },
      more: 1,
    };
    expect(settingsIn(given)).toEqual({ colours: { oak: "#00ff00" }, hidden: ["oak"], sample: null });
    expect([null, "text", []].map(settingsIn)).toEqual([{}, {}, {}]);
  });

  test("follow a new suggestion, and keep the user's choice against an old one", () => {
    const after = (settings, colourBy) => ({ ...settings, ...changesFor(settings, { colourBy }) });
    const suggested = after({}, "type");
    const own = { ...suggested, colourBy: "CD3" };
    const results = [suggested, after(suggested), after(after(own), "type"), after(own, "zone")];
    expect(results.map(({ colourBy }) => colourBy)).toEqual(["type", undefined, "CD3", "zone"]);
  });
});

test("types whose usual colours are alike are parted, the same way in every sample", async () => {
  const types = ["oak", "ash", "CD8 T", "Plasma", "tumour", "B cell", "NK", "stroma", "Treg", "alder", "holly", "elm"];
  const arrange = stageOf(
    csvOf("x,y,type,image", 48, (k) => [k % 7, k % 5, types[k % 12], k < 36 ? "whole" : `lone${k}`]),
  );
  const coloursIn = async (more) => {
    const { summary } = await arrange({ choices: { colourBy: "type" }, ...more });
    return Object.fromEntries(summary.legend.entries.map(({ key, colour }) => [key, colour]));
  };
  const colours = await coloursIn({});
  const channels = Object.values(colours).map((colour) => colour.match(/\w\w/g).map((pair) => parseInt(pair, 16)));
  const gaps = channels.flatMap((own, k) =>
    channels.slice(0, k).map((other) => Math.hypot(...own.map((each, c) => each - other[c]))),
  );
  expect([gaps.length, Math.min(...gaps) >= 45]).toEqual([66, true]);
  expect(colours).toMatchObject(await coloursIn({ condition: "type!=ash" }));
});
