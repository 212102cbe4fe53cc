import { exampleStudy, printByTest, runStudy } from "./support.js";

export async function run(): Promise<void> {
  printByTest(await runStudy({ ...exampleStudy("calibration"), replicates: 400 }));
}
