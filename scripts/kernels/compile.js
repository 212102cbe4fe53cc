// Compiles assembly/ into build/ppstat.wasm, and into the same program as a core and pieces in build/kernels.
import { mkdirSync, writeFileSync } from "node:fs";
import asc from "assemblyscript/asc";
import { hostFunctions } from "../boundary.js";
import { CutAtGates } from "./gates.js";
import KeepOverridesApart from "./keep-overrides-apart.js";
import { readModule } from "./read.js";
import { split } from "./split.js";

/** `flags` are the compiler's. */
export async function compileKernels(...flags) {
  const exported = hostFunctions();
  const gates = new CutAtGates(exported);
  let binary;
  const { error, stderr } = await asc.main(flags, {
    transforms: [gates, new KeepOverridesApart()],
    writeFile: (_, bytes) => void (binary = bytes),
  });
  if (error) throw new Error(`The kernels do not compile.\n${stderr.toString()}`, { cause: error });
  const { whole, parts } = split(readModule(binary), gates.holders, exported);
  mkdirSync("build/kernels", { recursive: true });
  writeFileSync("build/ppstat.wasm", whole);
  for (const [name, bytes] of parts) writeFileSync(`build/kernels/${name}.wasm`, bytes);
}
