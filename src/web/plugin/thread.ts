// The script of each thread in the sandbox: the library, a plug-in, and the tasks that call it.
import type { Afresh } from "../../benchmark/league/audit.js";
import { competitorsIn } from "../../benchmark/league/entrants.js";
import { PpstatError } from "../../core/errors.js";
import { provideSpace } from "../../core/space.js";
import { quoted } from "../../core/words.js";
import { planOfSent, refusalOf, runTask, type Timed } from "../../execution/tasks.js";
import * as library from "../../index.js";
import { thrownInWords, type Plugins } from "../../inference/user-code.js";
import { loadUnder } from "../../study/plugins/files.js";
import { invalidPlugin } from "../../study/plugins/record.js";
import { ThreadChannel, type PluginText, type ThreadCalls } from "./channel.js";

const LABEL = "The plug-in";
/** A statement that begins a line, or a call. The first group is all before the module's name. */
const IMPORT =
  /(^[ \t]*(?:import|export)\b[\w\s{},*$]*?\bfrom\s*|^[ \t]*import\s*|\bimport\s*\(\s*)["']([^"'\n]*)["']/gm;

const addressOf = (code: string): string => URL.createObjectURL(new Blob([code], { type: "text/javascript" }));

/** Workers have no import maps, so the library's name is replaced by an address. */
async function imported(code: string): Promise<unknown> {
  Object.assign(globalThis, { ppstat: library });
  const ofLibrary = addressOf(`export const { ${Object.keys(library).join(", ")} } = globalThis.ppstat;`);
  const linked = code.replace(IMPORT, (whole, start: string, name: string) => {
    if (name === "ppstat") return `${start}"${ofLibrary}"`;
    if (start.includes("(")) return whole;
    throw invalidPlugin(LABEL, `imports ${quoted(name)}. On the page it can import only "ppstat": paste the rest in.`);
  });
  return import(/* @vite-ignore */ addressOf(linked)).catch((error: unknown) => {
    throw invalidPlugin(LABEL, `cannot be loaded. ${thrownInWords(error)}`);
  });
}

let text: PluginText;
let plugins: Plugins;
let ownAddress: string;

const onNewThread: Afresh = async (...args) => {
  const [worker, { port1, port2 }] = [new Worker(ownAddress), new MessageChannel()];
  worker.postMessage(ownAddress, [port2]);
  const channel = new ThreadChannel(port1);
  try {
    await channel.call("load", text);
    return ((await channel.call("task", "valuesOfUser", args)) as Timed<"valuesOfUser">).value;
  } finally {
    worker.terminate();
  }
};

const CALLS: ThreadCalls = {
  async load(given) {
    const { code, fingerprint, release } = (text = given);
    plugins = await loadUnder(release, async () => [{ label: LABEL, exports: await imported(code), fingerprint }]);
    return {};
  },
  task: async (name, args) => runTask(name, args, plugins),
  audit: (study) => competitorsIn(planOfSent(study, plugins), onNewThread),
};

/** A failure outside a call, which the next reply reports. */
let stray: PpstatError | undefined;

function noteStray(event: Event, error: unknown): void {
  event.preventDefault();
  const problem = `Outside its functions' calls it threw ${thrownInWords(error)}. Await or catch that in the plug-in.`;
  stray ??= new PpstatError("plugin-failed", `${LABEL} failed. ${problem}`);
}

async function replyTo({ name, args }: { name: keyof ThreadCalls; args: unknown[] }): Promise<object> {
  try {
    const reply = await (CALLS[name] as (...args: unknown[]) => Promise<object>)(...args);
    return stray ? refusalOf(stray) : reply;
  } catch (error) {
    // The plug-in may have changed anything in this thread, so any fault is reported as its own.
    return refusalOf(error instanceof PpstatError ? error : invalidPlugin(LABEL, `failed. ${thrownInWords(error)}`));
  }
}

provideSpace();
addEventListener("error", (event) => noteStray(event, event.error));
addEventListener("unhandledrejection", (event) => noteStray(event, event.reason));
self.onmessage = ({ data: address, ports: [port] }: MessageEvent<string>) => {
  ownAddress = address;
  let turn = Promise.resolve();
  port.onmessage = ({ data }) => (turn = turn.then(async () => port.postMessage(await replyTo(data))));
};
