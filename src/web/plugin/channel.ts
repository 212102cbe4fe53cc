// Calls to one of the sandbox's threads.
import type { Competitor } from "../../benchmark/league/standings.js";
import { unlessRefused, type SentStudy, type TaskArguments, type TaskName, type Timed } from "../../execution/tasks.js";
import type { PluginRelease } from "../../study/planning/old-defaults.js";

/** A plug-in's code, and a port to each thread that is to run it. */
export interface SentPlugin {
  code: string;
  ports: MessagePort[];
}

export interface PluginText {
  code: string;
  fingerprint: string;
  release: PluginRelease | undefined;
}

export interface ThreadCalls {
  /** The first call. */
  load(plugin: PluginText): Promise<object>;
  task<Name extends TaskName>(name: Name, args: TaskArguments<Name>): Promise<Timed<Name>>;
  audit(study: SentStudy): Promise<Competitor[]>;
}

/** A thread answers its calls in order. */
export class ThreadChannel {
  private readonly waiting: ((reply: object) => void)[] = [];

  constructor(private readonly port: MessagePort) {
    port.onmessage = ({ data }) => this.waiting.shift()?.(Object(data));
  }

  get backlog(): number {
    return this.waiting.length;
  }

  async call<Name extends keyof ThreadCalls>(
    name: Name,
    ...args: Parameters<ThreadCalls[Name]>
  ): Promise<Awaited<ReturnType<ThreadCalls[Name]>>> {
    this.port.postMessage({ name, args });
    return unlessRefused(await new Promise<object>((resolve) => this.waiting.push(resolve))) as never;
  }
}
