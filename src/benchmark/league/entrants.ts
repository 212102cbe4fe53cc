// A user's statistics as entries of a suite's study, and all its tests as competitors.
import { OptionError, suggestion } from "../../core/options.js";
import { listed, quoted } from "../../core/words.js";
import { drawPattern } from "../../models/simulate.js";
import type { Pattern } from "../../geometry/pattern.js";
import type { Plugins } from "../../inference/user-code.js";
import { checkGives } from "../../methods/user-test.js";
import type { StudyPlan } from "../../study/planning/plan.js";
import { invalidPlugin } from "../../study/plugins/record.js";
import { distinctLabels, labelOf } from "../../study/results/labels.js";
import { faultOf, type Afresh } from "./audit.js";
import type { Competitor } from "./standings.js";
import type { Suite } from "./suite.js";

type Entry = Record<string, unknown>;

/** The suite sets these, alike for all. */
export const FIXED = ["nullModel", "trendCells", "resolution", "simulations", "seed", "level"];
/** A statistic is given every other key of its entry. */
const READ_BY_PPSTAT = [...FIXED, "alternative", "deviation", "gives", "timeLimit"];
const AUDITED_PER_MODEL = 12;

function checkNames({ tests, nulls, alternatives }: Suite, plugins: Plugins): void {
  const taken = [
    ...tests.filter(({ test }) => plugins.statistics.has(test as string)).map(({ test }) => test),
    ...[...nulls, ...Object.values(alternatives).flat()]
      .map(({ model }) => model)
      .filter((model) => plugins.models.has(model as string)),
  ];
  if (taken.length > 0)
    throw invalidPlugin("A plug-in", `replaces ${quoted(taken[0])}, which the suite needs as built in. Rename yours.`);
}

/** `chosen` are the entries that the user named, if any, and `common` the options for those that lack their own. */
export function entrantsOf(
  suite: Suite,
  plugins: Plugins,
  chosen: readonly Entry[] | undefined,
  common: Entry,
): Entry[] {
  checkNames(suite, plugins);
  const names = [...plugins.statistics.keys()];
  const entries = chosen ?? names.map((test): Entry => ({ test }));
  return entries.map((entry) => {
    const { test, name, ...own } = entry;
    if (!names.includes(test as string)) {
      const hint = suggestion(test, names) || ` It has ${listed(names.map(quoted))}.`;
      throw new OptionError(["statistic"], `names ${quoted(test)}, which is not a statistic of the plug-in.${hint}`);
    }
    const fixed = FIXED.find((key) => key in own || key in common);
    if (fixed) {
      const problem = `cannot set ${fixed}, which the suite fixes. For a design of your own, edit what --write-study gives.`;
      throw new OptionError([fixed in own ? "statistic" : "option"], problem);
    }
    const options = { ...common, ...own };
    checkGives(options.gives);
    if (Array.isArray(options.deviation))
      throw new OptionError(["deviation"], "cannot be a list here. Give --statistic once for each.");
    const isOneOfSeveral = entries.filter((other) => other.test === test).length > 1;
    return { test, name: name ?? (isOneOfSeveral ? labelOf(String(test), own) : test), ...options };
  });
}

function patternsToAudit({ cells, study: { seed } }: StudyPlan): Pattern[] {
  return cells.flatMap(({ recipe, window }, cell) =>
    Array.from({ length: AUDITED_PER_MODEL }, (_, replicate) => drawPattern(recipe, window, { seed, cell, replicate })),
  );
}

/** Before any audit. */
export function competitorsOf({ cells: [{ tests }], plugins }: StudyPlan): Competitor[] {
  const labels = distinctLabels(tests.map(({ name, varied }) => labelOf(name, varied)));
  return tests.map(({ definition, given }, k) => ({
    label: labels[k],
    isBuiltIn: !plugins.statistics.has(definition.name),
    options: { test: definition.name, ...given },
    simulations: given.simulations as number | undefined,
  }));
}

/** This calls the user's statistics, to audit them. */
export async function competitorsIn(plan: StudyPlan, afresh: Afresh): Promise<Competitor[]> {
  const patterns = plan.plugin ? patternsToAudit(plan) : [];
  const competitors = competitorsOf(plan);
  for (const [k, { definition, given }] of plan.cells[0].tests.entries()) {
    const user = plan.plugins.statistics.get(definition.name);
    const own = Object.fromEntries(Object.entries(given).filter(([key]) => !READ_BY_PPSTAT.includes(key)));
    competitors[k].fault = user && (await faultOf(user, own, patterns, afresh));
  }
  return competitors;
}
