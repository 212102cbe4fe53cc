// Records the public types of each entry point in test/released/types/. With --check, fails if a record is out of date.
import { mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { basename, join } from "node:path";
import { Extractor, ExtractorConfig } from "@microsoft/api-extractor";
import { ROOT } from "./stamp.js";

const check = process.argv.includes("--check");
const packageJsonFullPath = join(ROOT, "package.json");
const entryPoints = Object.values(JSON.parse(readFileSync(packageJsonFullPath, "utf8")).exports).flatMap(
  ({ types }) => types ?? [],
);
const reportTempFolder = mkdtempSync(join(tmpdir(), "ppstat-types-"));
const silent = { logLevel: "none", addToApiReportFile: false };

function record(types) {
  const config = ExtractorConfig.prepare({
    packageJsonFullPath,
    configObjectFullPath: undefined,
    configObject: {
      projectFolder: ROOT,
      mainEntryPointFilePath: join(ROOT, types),
      newlineKind: "lf",
      compiler: { overrideTsconfig: { extends: "./tsconfig.json", include: [], files: [types] } },
      apiReport: {
        enabled: true,
        reportFileName: basename(types, ".d.ts"),
        reportFolder: join(ROOT, "test/released/types"),
        reportTempFolder,
        // A program reaches these through Parameters<> or a field, so they are public too.
        includeForgottenExports: true,
      },
      messages: {
        compilerMessageReporting: { default: { logLevel: "error" } },
        // These are about doc comments and release tags, and would put line numbers in the report.
        extractorMessageReporting: { default: silent },
        tsdocMessageReporting: { default: silent },
      },
    },
  });
  return Extractor.invoke(config, {
    localBuild: !check,
    printApiReportDiff: check,
    messageCallback: (message) => {
      // Its own advice is to copy a temporary file.
      if (/preamble|version-notice|report-not-copied/.test(message.messageId)) message.handled = true;
    },
  });
}

const results = entryPoints.map(record);
rmSync(reportTempFolder, { recursive: true });
if (check && results.some(({ apiReportChanged }) => apiReportChanged)) {
  console.error("The public types have changed. If no released program is harmed, run npm run type-report.");
  process.exit(1);
}
if (results.some(({ errorCount }) => errorCount > 0)) process.exit(1);
