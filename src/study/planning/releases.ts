// Some tests' defaults have been corrected since release 0.1.0. Its stored work must not be mixed with theirs.
import type { Window } from "../../geometry/window.js";
import { findTest } from "../../methods/table.js";
import { planStudy, type StudyPlan } from "./plan.js";

type Entries = StudyPlan["study"]["tests"];

/** The study as release 0.1.0 ran it: the same plan if nothing differs, and else with its procedures named. */
export function asFirstReleased(plan: StudyPlan): StudyPlan {
  const windows: Window[] = [...new Set(plan.cells.map((cell) => cell.window))];
  let unrepeatable: string | undefined;
  const pinned = (entries: Entries): object[] | undefined =>
    entries?.map((entry) => {
      const options = findTest(entry.test, plan.plugins).asFirstReleased?.(entry, windows) ?? {};
      if (typeof options !== "string") return { ...entry, ...options, ...entry };
      unrepeatable = options;
      return entry;
    });
  const { study } = plan;
  const models = study.models.map((model) => ({ ...model, tests: pinned(model.tests) }));
  const rewritten = { ...study, tests: pinned(study.tests), models };
  const isSame = JSON.stringify(rewritten).length === JSON.stringify(study).length;
  const runnable = isSame ? plan : planStudy(rewritten, {}, plan.plugins);
  return unrepeatable === undefined ? runnable : { ...runnable, unrepeatable };
}

/** Whether the plan runs some test otherwise than release 0.1.0 would run the same study. */
export function usesCorrectedDefaults(plan: StudyPlan): boolean {
  return plan.unrepeatable === undefined && asFirstReleased(plan) !== plan;
}
