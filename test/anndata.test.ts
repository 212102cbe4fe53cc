import { mkdirSync, openAsBlob, readFileSync, truncateSync, writeFileSync } from "node:fs";
import { dirname } from "node:path";
import { gunzipSync } from "node:zlib";
import { unzipSync, zipSync } from "fflate";
import Papa from "papaparse";
import { describe, expect, test } from "vitest";
import { parseOptions } from "../src/core/options.js";
import { PpstatError, rectangle } from "../src/index.js";
import { fileInPieces, readGroups, readPattern, zarrFolder } from "../src/io.js";
import { asPrinted } from "../src/io/formats/anndata/float32.js";
import { openTable } from "../src/io/open.js";
import { readSchema } from "../src/io/options.js";
import { findColumn } from "../src/io/tables/columns.js";
import { Ledger } from "../src/io/tables/ledger.js";
import { LIMITS } from "../src/io/tables/table.js";
import { ppstat, scratchFolder } from "./support/command.js";
import { inProject } from "./support/data.js";

const file = scratchFolder();
const fixture = (name) => new Uint8Array(gunzipSync(readFileSync(inProject(`test/fixtures/anndata/${name}.gz`))));
const CSV_PATH = inProject("test/fixtures/anndata/cells.csv");
const CSV = readFileSync(CSV_PATH, "utf8");
const [HEADER, ...ROWS] = Papa.parse<string[]>(CSV.trim()).data;
const window = rectangle(0, 0, 100, 100);

const filesOf = (name) => unzipSync(fixture(name));
const folderOf = (files, start = "") =>
  zarrFolder(Object.entries<Uint8Array>(files).map(([path, bytes]) => [start + path, bytes]));
const withJson = (files, path, change) => ({
  ...files,
  [path]: Buffer.from(JSON.stringify(change(JSON.parse(Buffer.from(files[path]).toString())))),
});

async function rowsOf(input, names) {
  const table = await openTable(input, parseOptions(readSchema(), {}));
  const wanted = names.map((name) => findColumn(table, "mark", name));
  const rows = [];
  await table.scan((cells) => rows.push(wanted.map((column) => cells[column])), new Ledger("row"), wanted);
  return rows;
}

const expectRefusal = (reading, code, message) =>
  expect(reading).rejects.toMatchObject({ code, message: expect.stringMatching(message) });

/** Each file, and the columns that its release of anndata could not write. */
const FILES: [string, string[]][] = [
  ["0.7-csr.h5ad", ["nuclei", "dividing", "note"]],
  ["0.7-dense.zarr.zip", ["nuclei", "dividing", "note"]],
  ["0.8-csc-lzf.h5ad", ["note"]],
  ["0.8-csr.zarr.zip", ["note"]],
  ["dense.h5ad", []],
  ["csr-gzip.h5ad", []],
  ["csc.zarr.zip", []],
  ["sharded.zarr.zip", []],
];

describe("a file that anndata wrote", () => {
  test.each(FILES)("%s has every value of the CSV that pandas wrote", async (name, lacking) => {
    const names = HEADER.filter((each) => !lacking.includes(each));
    const valueOf = (text) => (text === "" ? null : Math.abs(Number(text)) < 2 ** 53 ? Number(text) : text);
    const expected = ROWS.map((row) => names.map((each) => valueOf(row[HEADER.indexOf(each)])));
    expect(
      await rowsOf(
        fixture(name),
        names.map((each) => (each === "area" ? "obs.area" : each)),
      ),
    ).toEqual(expected);
  });

  test("gives the groups, marks and warnings of its CSV", async () => {
    const options = {
      window,
      marks: ["type", "var.CD8", "id", "nuclei"],
      where: { kept: "True", "var.CD3": { "<": 0.9 } },
    };
    const essence = (groups) => groups.map(({ name, pattern: { source, ...rest } }) => [name, source.unselected, rest]);
    const expected = essence(await readGroups(CSV, "image", { ...options, x: "spatial1", y: "spatial2" }));
    expect(expected).toHaveLength(2);
    for (const name of ["csr-gzip.h5ad", "sharded.zarr.zip"])
      expect(essence(await readGroups(fixture(name), "image", options))).toEqual(expected);
  });

  test("gives the command the result of its CSV, from a folder and from a file over the size limit", () => {
    for (const [path, bytes] of Object.entries(filesOf("sharded.zarr.zip"))) {
      mkdirSync(dirname(file(`cells.zarr/${path}`)), { recursive: true });
      writeFileSync(file(`cells.zarr/${path}`), bytes);
    }
    // HDF5 ignores what follows its end, and the disk does not store it.
    truncateSync(file("large.h5ad", fixture("0.8-csc-lzf.h5ad")), 5 * LIMITS.fileBytes);
    const resultOf = (...input) => {
      const { stdout, stderr } = ppstat(["clark-evans", ...input, "--where", "var.CD3>0.2", "--seed", "1", "--json"]);
      expect(stdout, stderr).not.toBe("");
      const { statistic, pValue, n } = JSON.parse(stdout);
      return [statistic, pValue, n];
    };
    const expected = resultOf(CSV_PATH, "--x", "spatial1", "--y", "spatial2");
    expect(expected[2]).toBeGreaterThan(10);
    expect([resultOf(file("cells.zarr")), resultOf(file("large.h5ad"))]).toEqual([expected, expected]);
  });

  test("is read gzipped, zipped with its folder, and from blobs", async () => {
    const expected = await rowsOf(fixture("dense.h5ad"), ["spatial1", "type", "CD3"]);
    const files = filesOf("0.8-csr.zarr.zip");
    const blobs = await Promise.all(
      Object.entries(files).map(
        async ([path, bytes], k) => [`a.zarr\\${path}`, await openAsBlob(file(`${k}`, bytes))] as const,
      ),
    );
    for (const input of [
      readFileSync(inProject("test/fixtures/anndata/dense.h5ad.gz")),
      zipSync({ "cells.h5ad": fixture("dense.h5ad") }),
      zipSync({ "cells.zarr": files, "__MACOSX/cells.zarr/.zgroup": new Uint8Array(1) }),
      zarrFolder(blobs),
    ])
      expect(await rowsOf(input, ["spatial1", "type", "CD3"])).toEqual(expected);
  });

  test("is chosen by sheet among the tables of a store", async () => {
    const group = Buffer.from('{"zarr_format":2}');
    const store = zipSync({
      ".zgroup": group,
      tables: { ".zgroup": group, old: filesOf("0.8-csr.zarr.zip"), new: filesOf("csc.zarr.zip") },
    });
    await expectRefusal(readPattern(store), "ambiguous-file", /"new" or "old" with --sheet/);
    expect((await readPattern(store, { sheet: "old" })).source.format).toBe("AnnData, as Zarr 2");
  });
});

describe("the coordinates", () => {
  test.each([
    ["xyz.h5ad", "X_spatial1", /"X_spatial3" seems to be a third coordinate/],
    ["frame.h5ad", "spatial.x", /^$/],
    ["in-obs.h5ad", "x_centroid", /^$/],
  ])("of %s start with %s", async (name, column, warning) => {
    const { x, y, source, warnings } = await readPattern(fixture(name), { window });
    expect([[...x], [...y], source.x]).toEqual([[1, 5, 8], [2, 7, 3], column]);
    expect(warnings.map(({ message }) => message).join()).toMatch(warning);
  });

  test("are not guessed from an embedding, nor among two likely entries, but can be named", async () => {
    await expectRefusal(readPattern(fixture("embedded.h5ad")), "ambiguous-file", /no obsm\["spatial"\].*"X_tsne1"/);
    await expectRefusal(
      readPattern(fixture("two-frames.h5ad")),
      "ambiguous-file",
      /"spatial_global1".*or "spatial_local1"/,
    );
    expect([...(await readPattern(fixture("embedded.h5ad"), { x: "X_tsne2", y: "X_tsne1" })).x]).toEqual([2, 7, 3]);
  });

  test("are not variables called x and y", async () => {
    const files = Object.entries(filesOf("csc.zarr.zip")).filter(([path]) => !path.startsWith("obsm/spatial"));
    await expectRefusal(readPattern(zarrFolder(files)), "ambiguous-file", /no obsm\["spatial"\]/);
  });
});

describe("variables", () => {
  test("named like a column of obs must be told from it", () =>
    expectRefusal(readPattern(fixture("dense.h5ad"), { marks: "area" }), "invalid-option", /"obs.area" or "var.area"/));

  test("may be 30,000, of more cells than are read at once", async () => {
    const wide = fixture("wide.zarr.zip");
    const rows = await rowsOf(wide, ["G29999", "G999", "half", "spatial1", "spatial2"]);
    expect(rows).toHaveLength(70_000);
    const isRight = ([last, first, half, x, y], k) =>
      last === (k % 30_000 === 29_999 ? k + 1 : 0) &&
      first === (k % 30_000 === 999 ? k + 1 : 0) &&
      half === (k < 35_000 ? "first" : "second") &&
      x + 256 * y === k;
    expect(rows.findIndex((row, k) => !isRight(row, k))).toBe(-1);
    await expectRefusal(rowsOf(wide, ["G29998"]), "invalid-option", /^.{0,99}Did you mean "G2999.{0,500}29974 more\.$/);
    await expectRefusal(
      rowsOf(wide, ["unnamed"]),
      "invalid-option",
      /^.{0,99}29960 more are called "unnamed". Give the number/,
    );
  });

  test("have the decimals that NumPy prints", () => {
    const printed = [0.1, -43.564545, 1048576.2, 0.012712665, 1e-30, 3.4028235e38, 16777216, 0.001, 1.0000001];
    expect(printed.map(Math.fround).map(asPrinted)).toEqual(printed);
  });
});

describe("X", () => {
  async function pathsRead(name, marks) {
    const read = [];
    const blobOf = (path, bytes) => ({
      size: bytes.length,
      slice: (start, end) => (read.push(path), new Blob([bytes.subarray(start, end)])),
    });
    const files = Object.entries(filesOf(name)).map(([path, bytes]) => [path, blobOf(path, bytes)] as const);
    await readPattern(zarrFolder(files), { marks });
    return read.filter((path) => path.startsWith("X/"));
  }

  test("in Zarr is not opened until a variable is wanted, and then only that variable's chunks are", async () => {
    expect(await pathsRead("0.7-dense.zarr.zip", ["type"])).toEqual([]);
    const chunks = (await pathsRead("0.7-dense.zarr.zip", ["CD3", "CD8"])).filter((path) => /\d$/.test(path));
    expect(chunks).toEqual(["X/0.0", "X/1.0", "X/2.0"]);
  });

  test("in HDF5 is not read until a variable is wanted", async () => {
    const bytes = fixture("dense.h5ad");
    const lastRow = Float32Array.from(
      ROWS.at(-1).filter((_, k) => HEADER[k].startsWith("var.")),
      Number,
    );
    const at = Buffer.from(bytes).indexOf(new Uint8Array(lastRow.buffer));
    expect(at).toBeGreaterThan(0);
    const isRead = async (marks) => {
      let isTouched = false;
      const read = (start, end) => ((isTouched ||= start <= at && at < end), bytes.subarray(start, end));
      await readPattern(fileInPieces({ size: bytes.length, read }), { marks });
      return isTouched;
    };
    expect([await isRead(["type"]), await isRead(["CD3"])]).toEqual([false, true]);
  });
});

describe("what cannot be read", () => {
  test.each([
    ["CD3", /"X" is compressed with Zstandard.*compression="gzip"/],
    ["obs.area", /"obs\/area" is of type float16.*astype/],
    ["type", /"obs\/type" has the encoding "run-length"/],
  ])("is named once it is wanted: %s", (marks, message) =>
    expectRefusal(readPattern(fixture("odd.h5ad"), { marks }), "invalid-file", message),
  );

  test("does not stop the rest, which may be big-endian", async () => {
    const names = ["spatial1", "spatial2", "image"];
    expect(await rowsOf(fixture("odd.h5ad"), names)).toEqual(await rowsOf(fixture("dense.h5ad"), names));
  });

  const [old, sharded] = [filesOf("0.7-dense.zarr.zip"), filesOf("sharded.zarr.zip")];
  const cut = (files, path) => folderOf({ ...files, [path]: files[path].subarray(0, -8) });
  const changed = (path, fields) => folderOf(withJson(old, path, (json) => ({ ...json, ...fields })));
  const flipped = (bytes, at) => bytes.map((byte, k) => (k === at ? ~byte : byte));
  const heapless = Buffer.from(fixture("dense.h5ad"));
  heapless.fill(0, heapless.indexOf("GCOL") + 16, heapless.indexOf("GCOL") + 32);
  const zipped = fixture("0.7-dense.zarr.zip");
  test.each([
    [fixture("dense.h5ad").subarray(0, 20_000), /not valid AnnData \(it is cut short\)/],
    [
      Buffer.from(Buffer.from(fixture("xyz.h5ad")).toString("latin1").replace("obs\0", "obr\0"), "latin1"),
      /HDF5 but not AnnData/,
    ],
    [heapless, /some of its text is damaged/],
    [zipped.subarray(0, -100), /zip archive \(it is cut short\)/],
    [flipped(zipped, Buffer.from(zipped).indexOf("X/0.0") + 30), /checksum of X\/0.0/],
    [cut(old, "X/1.0"), /X\/1.0 is cut short/],
    [cut(sharded, "X/c/0/0"), /index of X\/c\/0\/0 is damaged/],
    [cut(sharded, "obs/offset/c/0"), /chunk of obs\/offset has the wrong size/],
    [cut(sharded, "obsm/spatial/c/0/0"), /gzip/],
    [cut(old, "obs/.zattrs"), /obs\/.zattrs is not JSON/],
    [changed("X/.zarray", { compressor: { id: "bz2" } }), /"X" is stored with the codec bz2.*write_zarr/],
    [changed("X/.zarray", { shape: [40, 5] }), /X has the wrong shape/],
    [changed("obs/area/.zarray", { shape: [39] }), /obs\/area has the wrong shape/],
    [changed("obs/__categories/type/.zarray", { shape: [2] }), /code with no category/],
    [changed("obs/.zattrs", { "column-order": ["../X"] }), /is missing/],
    [zarrFolder(Object.entries(old).filter(([path]) => !path.startsWith("X/"))), /no X, and so no values of "CD3"/],
    [folderOf({ ".zgroup": old[".zgroup"] }), /not AnnData in Zarr/],
  ])("is refused (%#)", (input, message) =>
    expectRefusal(readPattern(input, { marks: "CD3" }), "invalid-file", message),
  );

  test("never gives other values, or an error without a code, if gzipped HDF5 is damaged", async () => {
    const [bytes, names] = [fixture("csr-gzip.h5ad"), ["spatial1", "offset", "CD3"]];
    const expected = await rowsOf(bytes, names);
    let refused = 0;
    for (let at = 100; at < bytes.length; at += 9973) {
      const outcome = await rowsOf(bytes.slice().fill(0xff, at, at + 2000), names).catch((error) => error);
      if (outcome instanceof PpstatError) refused++;
      else expect(outcome).toEqual(expected);
    }
    expect(refused).toBeGreaterThan(5);
    expect(await rowsOf(bytes, names)).toEqual(expected);
  });

  test("is refused when a folder or pieces are given wrongly", () => {
    expect(() => zarrFolder({ "obs/.zattrs": "" } as never)).toThrow(/list of \[path, bytes or Blob\]/);
    expect(() => fileInPieces({ size: 9, read: async () => new Uint8Array(9) } as never)).toThrow(/not a promise/);
  });
});
