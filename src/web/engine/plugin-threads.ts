// The sandbox's threads as an executor. This side knows a plug-in by its names alone, and checks what comes back.
import { FAULTS } from "../../benchmark/league/audit.js";
import { competitorsOf } from "../../benchmark/league/entrants.js";
import type { Competitor } from "../../benchmark/league/standings.js";
import type { Executor } from "../../execution/schedule.js";
import { announcePlan, type TaskArguments, type TaskName, type Timed } from "../../execution/tasks.js";
import type { PluginRelease } from "../../study/planning/old-defaults.js";
import type { StudyPlan } from "../../study/planning/plan.js";
import { invalidPlugin, isPluginRecord, type PluginRecord } from "../../study/plugins/record.js";
import { fingerprintOfText } from "../../study/plugins/text-fingerprint.js";
import { ThreadChannel, type SentPlugin } from "../plugin/channel.js";

export class PluginThreads implements Executor {
  readonly taskSeconds = 0.1;
  readonly slots: number;

  private constructor(
    private readonly channels: readonly ThreadChannel[],
    readonly record: PluginRecord,
  ) {
    this.slots = 2 * channels.length;
  }

  static async load({ code, ports }: SentPlugin, release?: PluginRelease): Promise<PluginThreads> {
    const channels = ports.map((port) => new ThreadChannel(port));
    const text = { code, fingerprint: fingerprintOfText(code), release };
    await Promise.all(channels.map((channel) => channel.call("load", text)));
    const { value: record } = await channels[0].call("task", "describePlugins", []);
    if (!isPluginRecord(record)) throw invalidPlugin("The plug-in", "has broken the thread that runs it.");
    return new PluginThreads(channels, record);
  }

  run<Name extends TaskName>(name: Name, args: TaskArguments<Name>): Promise<Timed<Name>> {
    const idlest = this.channels.reduce((best, each) => (each.backlog < best.backlog ? each : best));
    return idlest.call("task", name, args) as Promise<Timed<Name>>;
  }

  /** Only the faults are taken on the sandbox's word, and only as far as they are known ones. */
  async audit(plan: StudyPlan): Promise<Competitor[]> {
    const audited = await this.channels[0].call("audit", announcePlan(plan));
    return competitorsOf(plan).map((each, k) => ({
      ...each,
      fault: each.isBuiltIn ? undefined : FAULTS.find((fault) => fault === audited[k]?.fault),
    }));
  }
}
