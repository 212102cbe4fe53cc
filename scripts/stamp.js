// A digest of the sources, so that an unchanged tree is not built again.
import { createHash } from "node:crypto";
import { existsSync, readdirSync, readFileSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";

export const ROOT = fileURLToPath(new URL("..", import.meta.url));
const STAMP = join(ROOT, "build/.stamp");

function digest() {
  const inFolders = ["assembly", "data", "src", "scripts", "docs", "examples/tutorials"].flatMap((folder) =>
    readdirSync(join(ROOT, folder), { recursive: true }).map((file) => join(folder, file)),
  );
  const hash = createHash("sha256");
  for (const file of [...inFolders.sort(), "README.md", "package.json", "asconfig.json", "tsconfig.json"]) {
    if (statSync(join(ROOT, file)).isFile()) hash.update(file).update(readFileSync(join(ROOT, file)));
  }
  return hash.digest("hex");
}

export function isBuilt() {
  return existsSync(STAMP) && readFileSync(STAMP, "utf8") === digest();
}

export function recordBuild() {
  writeFileSync(STAMP, digest());
}
