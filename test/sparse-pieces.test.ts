import { expect, test } from "vitest";
import { matrixColumns } from "../src/io/formats/anndata/matrices.js";

test("a row of a sparse matrix that lies across two pieces is read whole", async () => {
  // A piece has 2²⁰ entries, so it ends within the second row.
  const [height, width] = [2, 600_000];
  const vectors = {
    "X/data": Float64Array.from({ length: height * width }, (_, k) => k),
    "X/indices": Int32Array.from({ length: height * width }, (_, k) => k % width),
    "X/indptr": Int32Array.of(0, width, 2 * width),
  };
  const nodeAt = async (path) => {
    const shape = [vectors[path].length];
    const read = async ([[start, end]]) => vectors[path].subarray(start, end);
    return { path, attributes: {}, shape, array: async () => ({ shape, isBoolean: false, read }) };
  };
  const matrix = { path: "X", attributes: { "encoding-type": "csr_matrix", shape: [height, width] } };
  const read = await matrixColumns({ node: nodeAt }, matrix, [height, width], [7, width - 1]);
  expect(await read(0, height)).toEqual([
    [7, width + 7],
    [width - 1, 2 * width - 1],
  ]);
});
