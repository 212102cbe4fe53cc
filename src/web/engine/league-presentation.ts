// What the page shows and offers of a finished benchmark.
import { FIXED } from "../../benchmark/league/entrants.js";
import { leagueOf, type Competitor } from "../../benchmark/league/standings.js";
import type { Suite } from "../../benchmark/league/suite.js";
import { leagueCsv, leagueParts } from "../../benchmark/league/text.js";
import { commandLine, flagsOf, optionText } from "../../report/command-line.js";
import { tableOf, warningBoxes } from "../../report/html-parts.js";
import { markup } from "../../report/markup.js";
import type { AnyStudyResult } from "../../study/results/result.js";
import { inPageWords } from "../page-words.js";
import { PLUGIN_FILE, type Presentation } from "./presentation.js";

function flagsFor(suite: Suite, competitors: readonly Competitor[], { study }: AnyStudyResult): string[] {
  const entries = competitors.filter(({ isBuiltIn }) => !isBuiltIn).map(({ options }) => options);
  const statistics = entries.flatMap(({ test, ...options }) => {
    const settings = Object.entries(options)
      .filter(([key]) => !FIXED.includes(key))
      .map(([key, value]) => `${key}=${optionText(value)}`);
    return ["--statistic", [test, ...settings].join(",")];
  });
  const changed = (["seed", "replicates"] as const).filter((key) => study[key] !== suite[key]);
  return [...statistics, ...flagsOf(Object.fromEntries(changed.map((key) => [key, study[key]])))];
}

export function leaguePresentation(
  suite: Suite,
  competitors: readonly Competitor[],
  result: AnyStudyResult,
): Presentation {
  const league = leagueOf(suite, competitors, result);
  const parts = leagueParts(league, suite.subject).map((part) =>
    typeof part === "string" ? markup`<p>${part}</p>` : tableOf(part),
  );
  // A benchmark's errors include that of its shared tables.
  const warnings = result.warnings.filter(({ code }) => code !== "shared-null");
  const json = JSON.stringify({ ...league, plugin: result.plugin }, null, 2);
  return {
    findings: markup`<h2>The league table</h2>${warningBoxes(warnings, inPageWords)}${parts}`.source,
    figures: [],
    methods: "",
    details: "",
    command: commandLine(["benchmark", suite.name, "--plugin", PLUGIN_FILE, ...flagsFor(suite, competitors, result)]),
    downloads: [
      { label: "CSV", name: "league.csv", content: `${leagueCsv(league)}\n` },
      { label: "JSON", name: "league.json", content: `${json}\n` },
    ],
  };
}
