import { provideSpace } from "../../core/space.js";
import { sqlite } from "../../io/formats/sqlite.js";
import { refusalOf } from "../../execution/tasks.js";
import { JOBS } from "./jobs.js";

// @ts-expect-error This build, which holds its own WebAssembly, comes without types.
sqlite.load = () => import("sql.js/dist/sql-wasm-inline.js");
provideSpace();

type Job = (input: unknown, onUpdate: (update: unknown) => void) => unknown;

self.onmessage = async ({
  data: { id, name, input },
}: MessageEvent<{ id: number; name: keyof typeof JOBS; input: unknown }>) => {
  try {
    try {
      self.postMessage({ id, value: await (JOBS[name] as Job)(input, (update) => self.postMessage({ id, update })) });
    } catch (error) {
      self.postMessage({ id, failure: refusalOf(error).refusal });
    }
  } catch (fault) {
    self.postMessage({ id, fault: String(fault) });
  }
};
