import { Command, CommanderError } from "commander";
import { asOutOfMemory } from "../core/address-space.js";
import { PpstatError } from "../core/errors.js";
import { OptionError } from "../core/options.js";
import { VERSION } from "../core/version.js";
import { isTestName, testNamed, type TestName } from "../methods/table.js";
import { kebabCase } from "../report/command-line.js";
import { MENU, type AnalysisName } from "../report/menu.js";
import { chooseCommand, type ChosenCommand } from "./choose-command.js";
import { settleSwitches, warnOfRepeats } from "./flags.js";
import { note } from "./output.js";
import type { LoadedPlugins } from "./plugin-flag.js";
import { defineTestCommand } from "./test-command.js";

interface Entry {
  summary: string;
  /** The heading under which the help lists it. */
  group?: string;
  /** Runs only for the command that was asked for, which keeps the start quick. */
  load(): Promise<{ defineCommand(command: Command): void }>;
}

const OTHER_COMMANDS = "Estimates, simulations and studies:";

/** Other names that people know a command by. */
const ALIASES: Partial<Record<string, string>> = { summary: "ripley" };

const OTHER_ANALYSES: Record<Exclude<AnalysisName, TestName>, Entry> = {
  intensity: { summary: "How many points are there per unit area?", load: () => import("./intensity-command.js") },
  fit: { summary: "Which parameters describe the pattern?", load: () => import("./fit-command.js") },
};

function entryOf(name: AnalysisName, loaded?: LoadedPlugins): Entry {
  if (!isTestName(name)) return OTHER_ANALYSES[name];
  const { question, domain } = testNamed(name);
  return {
    summary: question,
    async load() {
      if (domain.takes !== "samples") return { defineCommand: (command) => defineTestCommand(command, name, loaded) };
      const { defineSamplesCommand } = await import("./samples-command.js");
      return { defineCommand: (command) => defineSamplesCommand(command, name) };
    },
  };
}

function commands(loaded?: LoadedPlugins): Record<string, Entry> {
  const analyses = MENU.flatMap(({ question, entries }) =>
    entries.map(({ name, method }): [string, Entry] => {
      const { summary, load } = entryOf(name, loaded);
      return [name, { summary: `${method}. ${summary}`, group: question, load }];
    }),
  );
  return {
    ...Object.fromEntries(analyses),
    curve: {
      summary: "Estimate Ripley's K or L, cross-K, G, F, J or the pair correlation, with no test.",
      load: () => import("./curve-command.js"),
    },
    discrepancy: { summary: "Measure how evenly points fill a box.", load: () => import("./discrepancy-command.js") },
    simulate: { summary: "Draw a pattern from a model.", load: () => import("./simulate-command.js") },
    study: { summary: "Run a power study from a file.", load: () => import("./study-command.js") },
    merge: { summary: "Join the shards of a study.", load: () => import("./merge-command.js") },
    show: { summary: "Table or plot a study's saved result.", load: () => import("./show-command.js") },
    benchmark: {
      summary: "Check a statistic's size and rank its power, or rerun a paper's tables.",
      load: () => import("./benchmark-command.js"),
    },
    "critical-values": {
      summary: "Print the critical values of the stationarity test.",
      load: () => import("./critical-values-command.js"),
    },
    web: { summary: "Serve the web page on this machine.", load: () => import("./web-command.js") },
    worker: { summary: "Work on studies from a queue.", load: () => import("./worker-command.js") },
  };
}

/** Each of the plug-ins' statistics, so that a mistyped name is met with the right one. */
function statisticCommands({ loaded, statistic }: ChosenCommand): Record<string, Entry> {
  if (!loaded) return {};
  const names = [...loaded.plugins.statistics.keys()].filter((name) => name === statistic || !isCommand(name));
  const entryFor = (name: string): Entry => ({
    summary: "Test a pattern with this statistic of a plug-in.",
    async load() {
      const { defineStatisticCommand } = await import("./statistic-command.js");
      return { defineCommand: (command) => defineStatisticCommand(command, name, loaded) };
    },
  });
  return Object.fromEntries(names.map((name) => [name, entryFor(name)]));
}

const isCommand = (word: string): boolean => Object.hasOwn(commands(), word) || Object.values(ALIASES).includes(word);

/** Gives the name of the command that it carried out. */
async function dispatch(given: readonly string[]): Promise<string> {
  // The other commands load plug-ins in their own way, as for work that an older release began.
  const chosen = await chooseCommand(given, isCommand, isTestName);
  const { args } = chosen;
  const entries = { ...commands(chosen.loaded), ...statisticCommands(chosen) };
  const program = new Command("ppstat")
    .description("Tests of randomness and stationarity for spatial point patterns. The default command is diagnose.")
    .usage("[command] <file> [options]")
    .version(VERSION)
    .configureOutput({ writeErr: (text) => note(text.trimEnd()) })
    .exitOverride();
  let settled = args;
  for (const [name, { summary, group = OTHER_COMMANDS, load }] of Object.entries(entries)) {
    // A statistic's name may hold spaces, which the parser would take for the start of its arguments.
    const command = program.command("-").name(name).description(summary).helpGroup(group);
    if (Object.hasOwn(ALIASES, name) && ALIASES[name] !== chosen.statistic) command.alias(ALIASES[name]!);
    if (![name, ...command.aliases()].includes(args[0] === "help" ? args[1] : args[0])) continue;
    (await load()).defineCommand(command);
    warnOfRepeats(command);
    settled = settleSwitches(command, args);
  }
  program.commandsGroup(OTHER_COMMANDS).helpCommand(true);
  await program.parseAsync(settled, { from: "user" });
  return chosen.statistic === undefined ? args[0] : "plug-in";
}

function explain(error: PpstatError): string {
  if (!(error instanceof OptionError)) return error.message;
  const [first, ...inner] = error.path;
  if (first === "nullModel" && inner.length > 0) return `In --null-model, ${inner.join(".")} ${error.problem}`;
  if (first === "tests" && inner.length > 0)
    return `In test ${Number(inner[0]) + 1} of the list, ${inner.slice(1).join(".") || "the entry"} ${error.problem}`;
  if (first === "covariates") return `--covariate ${error.problem}`;
  if (first === "types") return `--type ${error.problem}`;
  if (first === "differences") return `--difference ${error.problem}`;
  const name = error.path.findLast((key) => typeof key === "string" && key !== "type");
  return name === undefined ? error.message : `--${kebabCase(String(name))} ${error.problem}`;
}

export interface Outcome {
  /** 0 whatever the verdict, 2 for bad input, 1 for a fault in ppstat. */
  readonly exitCode: number;
  /** The name of the command, if it succeeded. */
  readonly command?: string;
}

export async function run(args: readonly string[]): Promise<Outcome> {
  try {
    return { exitCode: 0, command: await dispatch(args) };
  } catch (thrown) {
    const error = asOutOfMemory(thrown) ?? thrown;
    if (error instanceof CommanderError)
      return error.exitCode === 0 ? { exitCode: 0, command: "help" } : { exitCode: 2 };
    if (error instanceof PpstatError) {
      note(`Error: ${explain(error)}`);
      return { exitCode: 2 };
    }
    note(`This is a fault in ppstat. Please report it.\n${error instanceof Error ? error.stack : String(error)}`);
    return { exitCode: 1 };
  }
}
