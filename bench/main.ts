// Runs every suite, or those named: npm run bench -- discrepancy
import { cpus } from "node:os";
import { misses } from "./harness.js";

const SUITES: Record<string, () => Promise<{ run(): void | Promise<void> }>> = {
  discrepancy: () => import("./discrepancy.js"),
};

const wanted = process.argv.length > 2 ? process.argv.slice(2) : Object.keys(SUITES);
const unknown = wanted.find((name) => !Object.hasOwn(SUITES, name));
if (unknown) {
  console.error(`There is no suite "${unknown}". The suites are: ${Object.keys(SUITES).join(", ")}.`);
  process.exit(2);
}

console.log(`${cpus()[0].model}, ${cpus().length} cores, Node ${process.version}`);
for (const name of wanted) {
  console.log(`\n${name}`);
  await (await SUITES[name]()).run();
}
console.log(misses.length === 0 ? "\nEvery target that was measured is met." : `\nMissed: ${misses.join("; ")}`);
