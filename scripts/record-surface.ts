// Adds today's public surface to the released one. It never removes a line, so it cannot hide a break.
import { readFileSync, writeFileSync } from "node:fs";
import { publicSurface } from "./surface.js";

const file = new URL("../test/released/surface.txt", import.meta.url);
const released = readFileSync(file, "utf8").split("\n").filter(Boolean);
writeFileSync(file, `${[...new Set([...released, ...publicSurface()])].sort().join("\n")}\n`);
