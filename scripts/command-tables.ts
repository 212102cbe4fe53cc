// docs/commands.md, from what each command prints for --help.
import { run } from "../src/cli/program.js";
import { code, pageOf, tableOf } from "./markdown.js";

/** A flag that this many commands describe alike is listed once. */
const SHARED_BY = 8;

/** Running the program here saves starting a process for each command. */
async function helpOf(...args: string[]): Promise<string> {
  const { write } = process.stdout;
  let printed = "";
  process.stdout.write = (text: string | Uint8Array) => Boolean((printed += text));
  try {
    await run([...args, "--help"]);
  } finally {
    process.stdout.write = write;
  }
  // The help wraps to the terminal's width, with a deep indent.
  return printed.replace(/\n {4,}/g, " ");
}

const termsIn = (help: string): string[][] => [...help.matchAll(/^ {2}(\S.*?) {2,}(.*)/gm)].map(([, ...row]) => row);

async function commandNamed(name: string) {
  const help = await helpOf(name);
  const [usage, summary] = help.replace("Usage: ", "").split("\n\n");
  const flags = termsIn(help).filter(([term]) => term.startsWith("--"));
  return { name, usage, summary: summary.replaceAll("\n", " "), flags };
}

const flagTable = (flags: string[][]): string =>
  tableOf(
    ["Flag", "Meaning"],
    flags.map(([flag, meaning]) => [code(flag), meaning]),
  );

export async function commandTables(): Promise<string> {
  const names = termsIn(await helpOf()).map(([term]) => term.split(/[ |]/)[0]);
  const commands = [];
  for (const name of names) if (!/^(-|help$)/.test(name)) commands.push(await commandNamed(name));

  const all = commands.flatMap(({ flags }) => flags);
  const isShared = (flag: string[]) => all.filter((other) => other.join() === flag.join()).length >= SHARED_BY;
  const shared = new Map(all.filter(isShared).map((flag) => [flag.join(), flag]));
  return pageOf(
    "Commands",
    "This is what `ppstat COMMAND --help` prints.",
    "## Shared flags",
    flagTable([...shared.values()]),
    ...commands.flatMap(({ name, usage, summary, flags }) => {
      const others = flags.filter(isShared).map(([flag]) => code(flag.split(" ")[0]));
      return [
        `## ${name}`,
        code(usage),
        summary,
        flagTable(flags.filter((flag) => !isShared(flag))),
        others.length > 0 ? `Its [shared flags](#shared-flags) are ${others.join(", ")}.` : "",
      ];
    }),
  );
}
