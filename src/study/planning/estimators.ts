// Expands a study's entries for estimators: the fits of fitModel, and those of plug-ins.
import { fit, fitModel, fitSchema } from "../../analyses/fit.js";
import { lazy } from "../../core/cache.js";
import { isUndefinedOnPattern, PpstatError } from "../../core/errors.js";
import { jsonSchemaOf } from "../../core/json-schema.js";
import { notOneOf, OptionError, within } from "../../core/options.js";
import { frozenCopy, isPlainRecord } from "../../core/records.js";
import { checkStorable } from "../../core/storable.js";
import { quoted } from "../../core/words.js";
import { expandGrid, type Fields } from "../../engine/grids.js";
import { parseAnalysisOptions } from "../../engine/options.js";
import { FITTED_MODELS, type FittedName } from "../../fitting/names.js";
import { checkFitsIn } from "../../fitting/space.js";
import type { Pattern } from "../../geometry/pattern.js";
import { freezeWindow, type Window } from "../../geometry/window.js";
import { callUser, failureOf, type Plugins, type UserFunction } from "../../inference/user-code.js";
import { pluginHint } from "../../models/choice.js";
import { digestOf } from "./content.js";
import type { ParsedStudy } from "./schema.js";

/** What one pattern gave, by parameter. One that could not be estimated is left out. */
export type Estimates = Record<string, [estimate: number] | [estimate: number, lower: number, upper: number]>;

export interface PlannedEstimator {
  readonly name: string;
  readonly varied: Fields;
  /** The name of the model that it fits, or of the plug-in's function. */
  readonly fit: string;
  readonly options: Fields;
  readonly isOfPlugin: boolean;
  /** Each is a number, or the name of one of the model's parameters. */
  readonly truth: Readonly<Record<string, number | string>>;
  /** Equal for estimators that give the same estimates. */
  key(): string;
  /** Throws if it cannot be fitted in such a window. */
  check(window: Window): void;
  /** It may change the pattern. */
  estimate(data: Pattern, seed: number): Estimates;
}

type Method = Pick<PlannedEstimator, "options" | "isOfPlugin" | "estimate">;

/** JSON has no infinity, and this end holds every truth as well. */
const finiteEnd = (end: number): number => Math.max(-Number.MAX_VALUE, Math.min(Number.MAX_VALUE, end));

function estimatesOf(found: readonly (readonly [name: string, value: number, ends?: readonly number[]])[]): Estimates {
  const defined = found.filter(([, value]) => !Number.isNaN(value));
  return Object.fromEntries(
    defined.map(([name, value, [lower, upper] = [NaN, NaN]]) => [
      name,
      Number.isNaN(lower) || Number.isNaN(upper) ? [value] : [value, finiteEnd(lower), finiteEnd(upper)],
    ]),
  );
}

function builtInFit(model: FittedName, given: Fields, plugins: Plugins): Method {
  if ("seed" in given) throw new OptionError(["seed"], "belongs to the whole study. Move it to the top.");
  if ("model" in given) throw new OptionError(["model"], 'is called "fit" here. Leave it out.');
  const options = parseAnalysisOptions(fit, { ...given, model }, plugins, "invalid-study");
  function estimate(data: Pattern, seed: number): Estimates {
    try {
      const { parameters, coefficients, intervals, converged } = fitModel(data, { ...options, seed });
      const values = converged ? { ...parameters, ...(options.covariates && coefficients) } : {};
      return estimatesOf(Object.entries(values).map(([name, value]) => [name, value, intervals[name]]));
    } catch (error) {
      // A fit may be a model that cannot be drawn from, which says nothing of the next pattern's.
      if (isUndefinedOnPattern(error) || (error instanceof PpstatError && error.code === "invalid-model")) return {};
      throw error;
    }
  }
  return { options, isOfPlugin: false, estimate };
}

function usersFit(user: UserFunction<(data: Pattern, options: object) => unknown>, given: Fields): Method {
  const options = frozenCopy(given);
  function read([name, value]: [string, unknown]): [string, number, number[]] {
    const { estimate, lower = NaN, upper = NaN } = isPlainRecord(value) ? value : ({ estimate: value } as Fields);
    const isValid = typeof estimate === "number" && typeof lower === "number" && typeof upper === "number";
    if (isValid && Math.abs(estimate) !== Infinity && !(lower > upper)) return [name, estimate, [lower, upper]];
    const problem = `It returned ${isPlainRecord(value) ? JSON.stringify(value).slice(0, 100) : quoted(value)} for ${quoted(name)}.`;
    const remedy =
      "Return a finite number, NaN if there is none, or { estimate, lower, upper } with the ends in order.";
    throw failureOf("estimator", user, `${problem} ${remedy}`);
  }
  function estimate(data: Pattern): Estimates {
    const found = callUser("estimator", user, { ...data, window: freezeWindow(data.window) }, options);
    const isByName = isPlainRecord(found) && !("estimate" in found);
    return estimatesOf(Object.entries(isByName ? found : { [user.name]: found }).map(read));
  }
  return { options, isOfPlugin: true, estimate };
}

/** A statistic that is a number may estimate something too. */
function methodOf(name: unknown, given: Fields, plugins: Plugins): Method {
  const user = plugins.estimators.get(name as string) ?? plugins.statistics.get(name as string);
  if (user) return usersFit(user, given);
  if (FITTED_MODELS.includes(name as FittedName)) return builtInFit(name as FittedName, given, plugins);
  const hint = typeof name === "string" ? pluginHint(name, plugins.estimators) : "";
  throw new OptionError(["fit"], notOneOf(FITTED_MODELS, name) + hint, "invalid-study");
}

export function planEstimators(entries: ParsedStudy["estimators"], plugins: Plugins): PlannedEstimator[] {
  return (entries ?? []).flatMap(({ name, truth = {}, ...fields }, index) =>
    within(["estimators", index], () => {
      checkStorable(fields, "invalid-study");
      return expandGrid(fields, jsonSchemaOf(fitSchema())).map(({ value: { fit: fitted, ...given }, varied }) => {
        const method = methodOf(fitted, given, plugins);
        const { fit: _, ...others } = varied;
        return {
          ...method,
          name: name ?? String(fitted),
          varied: name === undefined ? others : varied,
          fit: String(fitted),
          truth,
          check(window: Window) {
            if (!method.isOfPlugin)
              within(["estimators", index], () =>
                checkFitsIn(window, fitted as FittedName, "fit", Object.keys(given.covariates ?? {}).length > 0),
              );
          },
          key: lazy(() => digestOf({ fit: fitted, options: { ...method.options, timeLimit: 0 } })),
        };
      });
    }),
  );
}
