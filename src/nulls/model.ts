// Every model is a null hypothesis.
import { isRecord } from "../core/records.js";
import { figure, listed, quoted } from "../core/words.js";
import { keyOn, type Window } from "../geometry/window.js";
import type { Draws } from "../inference/draws.js";
import type { Plugins } from "../inference/user-code.js";
import { keyOfModel, recipeFor, userPartOf, type ChosenModel } from "../models/choice.js";
import type { ResolvedModel } from "../models/table.js";
import { drawsAfterDropping, sizingOf } from "./model-size.js";
import type { Null, NullWords } from "./null.js";

function parameterText([name, value]: [string, unknown]): string {
  if (isRecord(value) && typeof value.type === "string") return `a ${name} of type ${value.type}`;
  return `${name} ${typeof value === "number" ? figure(value) : quoted(value)}`;
}

function wordsFor(name: string): NullWords {
  const model = `the ${name} model`;
  return {
    name: model,
    points: `${model}'s points`,
    source: "that model",
    trait: (adjective) => `more ${adjective} than ${model}'s`,
  };
}

/** The data have `n` points, and the test needs `fewest`. */
export function modelAsNull(chosen: ChosenModel, window: Window, n: number, fewest: number, plugins: Plugins): Null {
  const own = userPartOf(chosen, plugins);
  const sizing = own ? undefined : sizingOf(chosen as ResolvedModel, n);
  const model = sizing?.model ?? chosen;
  const recipe = recipeFor(model, window, plugins);
  const { model: name, ...parameters } = own ? { ...own.parameters, model: own.user.name } : (model as ResolvedModel);
  const words = wordsFor(name);
  const settings = Object.entries(parameters).filter(([, value]) => value !== undefined);
  const draws: Draws = {
    key: keyOn(window, `${keyOfModel(model, plugins)}, at least ${fewest}`),
    n: Math.max(fewest, Math.round(recipe.meanCount ?? n)),
    create: (workspace) => workspace.kernels.createAtLeast(recipe.create(workspace), fewest),
  };
  return {
    mayHaveMarks: own !== undefined || "marks" in model || recipe.types !== undefined,
    // Spheres gather at a wall.
    mayHaveTrend:
      own !== undefined || settings.some(([key, value]) => key === "trend" || (key === "periodic" && !value)),
    types: recipe.types,
    hypothesis: `The points come from ${words.name}${settings.length > 0 ? `, with ${listed(settings.map(parameterText))}` : ""}.`,
    words,
    n: draws.n,
    seconds: recipe.seconds,
    given: () => draws,
    warningsFor({ isOnePerSite, expectedRepeats }) {
      const excess = (recipe.meanCount ?? Infinity) - n;
      // Chance alone can leave a model's mean this near the data's count, unless dropping takes far more than that.
      if (sizing || !isOnePerSite || expectedRepeats < 2 * Math.sqrt(n) || Math.abs(excess) > expectedRepeats / 4)
        return [];
      const message = `The model has about as many points as are left of the data, and its patterns then lose their repeats too. Give its size before any were dropped, or no size.`;
      return [{ code: "unreliable-calibration", message }];
    },
    asRecorded: (_, recording) =>
      sizing && recording.isOnePerSite ? drawsAfterDropping(sizing, window, recording, fewest) : undefined,
  };
}
