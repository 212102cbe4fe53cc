// Everything that the page computes. It runs in a worker, and takes and returns plain data.
import { lazy } from "../../core/cache.js";
import { availableThreads, Threads } from "../../execution/threads/threads.js";
import { rectangle } from "../../geometry/window.js";
import type { Model } from "../../models/option-types.js";
import { simulate } from "../../models/simulate.js";
import type { SentPlugin } from "../plugin/channel.js";
import { catalogue } from "./catalogue.js";
import { analyseAndKeep, type AnalysisUpdate } from "./kept-analysis.js";
import { figuresOf, redraw, showPair } from "./pictures.js";
import { PluginThreads } from "./plugin-threads.js";
import { pdf } from "./printing.js";
import { columnsOf, preview, typesIn } from "./reading.js";
import { decodeStudy, runStudy, viewJournal, type StudyUpdate } from "./study.js";

const threads = lazy(() => new Threads(availableThreads()));

export const JOBS = {
  describe: catalogue,
  preview,
  columns: columnsOf,
  types: typesIn,
  showPair,
  redraw,
  figures: figuresOf,
  pdf,

  simulate(model: object): string {
    const { x, y, marks } = simulate(model as Model, rectangle(0, 0, 1, 1));
    const columns = { x, y, ...marks };
    return [
      Object.keys(columns),
      ...Array.from(x, (_, i) => Object.values(columns).map((values) => values[i])),
      "",
    ].join("\n");
  },

  test: (input: Parameters<typeof analyseAndKeep>[0], onUpdate: (update: AnalysisUpdate) => void) =>
    analyseAndKeep(input, threads(), onUpdate),

  decodeStudy,
  viewJournal,
  describePlugin: async (plugin: SentPlugin) => (await PluginThreads.load(plugin)).record,
  study: (input: Parameters<typeof runStudy>[0], onUpdate: (update: StudyUpdate) => void) =>
    runStudy(input, threads(), onUpdate),
};
