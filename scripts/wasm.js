// node scripts/wasm.js [FLAGS OF THE COMPILER]. Rebuilds the kernels and their boundary alone, which is all that src/ needs.
import { deflateRawSync } from "node:zlib";
import { writeBoundary } from "./boundary.js";
import { embedBinary } from "./embed.js";
import { compileKernels } from "./kernels/compile.js";
import { ROOT } from "./stamp.js";

process.chdir(ROOT);
writeBoundary();
await compileKernels(...process.argv.slice(2));
await embedBinary(deflateRawSync);
