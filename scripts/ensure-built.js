// Installs and builds whatever is missing, so that `npm start` and `npm test` work on a fresh clone.
import { execSync } from "node:child_process";
import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { isBuilt, ROOT } from "./stamp.js";

const { dependencies, devDependencies } = JSON.parse(readFileSync(join(ROOT, "package.json"), "utf8"));
const isInstalled = (name) => existsSync(join(ROOT, "node_modules", name, "package.json"));

if (!Object.keys({ ...dependencies, ...devDependencies }).every(isInstalled)) {
  console.error("Installing dependencies…");
  execSync("npm ci --include=dev --ignore-scripts", { cwd: ROOT, stdio: ["ignore", 2, 2] });
}
if (!isBuilt()) {
  console.error("Building…");
  await import("./build.js");
}
