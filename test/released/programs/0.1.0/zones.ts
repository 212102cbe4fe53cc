// Lays out a zonal result by the zones that its options name.
import assert from "node:assert/strict";
import { pattern, rectangle, zonalTest } from "ppstat";
import { scatter } from "./support.js";

const { options, zones } = zonalTest(pattern(scatter(300, 12345), rectangle(0, 0, 1, 1)), { seed: 1, simulations: 99 });
assert.ok(Array.isArray(options.zones), `options.zones is ${options.zones}`);
const [columns, rows] = options.zones;
assert.equal(zones.length, columns * rows);
