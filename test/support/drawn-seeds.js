// An unseeded call draws a seed, so a test of its verdict would fail now and then. Here the seeds follow from a name.
import { createHash } from "node:crypto";

const getRandomValues = crypto.getRandomValues.bind(crypto);

export function drawSeedsFrom(name) {
  let seed = createHash("sha256").update(name).digest().readUInt32LE();
  crypto.getRandomValues = (array) =>
    array instanceof Uint32Array && array.length === 1 ? array.fill(seed++) : getRandomValues(array);
}
