// Every form of every test, with every null that its schema accepts, in every state.
import type { Pattern } from "../../src/index.js";
import { formsOf, type Form } from "./forms.js";
import { SWEPT_TESTS, type Data, type Options, type SweptTest } from "./library.js";
import { namedNull, NULLS, OWN_NULL, type SweptNull } from "./nulls.js";
import { times } from "./processes.js";
import { randomNamed } from "./random.js";
import { recorded, STATES, STATES_IN_SPACE, type State } from "./states.js";

export interface Combination {
  /** "form / null / state" */
  readonly name: string;
  readonly form: Form;
  readonly nullModel: SweptNull;
  readonly state: State;
}

function nullsOf({ test: { optionNames, listedNulls }, nulls }: Form): readonly SweptNull[] {
  if (!optionNames.includes("nullModel")) return [OWN_NULL];
  if (nulls) return NULLS.filter(({ name }) => nulls.includes(name));
  return listedNulls?.map((name) => namedNull(String(name))) ?? NULLS;
}

/** In space the plain state is met in every domain, and each other state in one, which a lot picks. */
function statesFor(form: Form, nullModel: SweptNull): State[] {
  const random = randomNamed(`${form.name} / ${nullModel.name}`);
  const [plain, ...others] = STATES_IN_SPACE;
  return [...STATES, ...plain, ...others.map((own) => own[Math.floor(random() * own.length)])];
}

export function combinationsOf(test: SweptTest): Combination[] {
  return formsOf(test).flatMap((form) =>
    nullsOf(form).flatMap((nullModel) =>
      statesFor(form, nullModel)
        .filter((state) => !state.isAboutTypes || form.reads === "types")
        .map((state) => ({
          name: [form.name, nullModel.name, state.name].join(" / "),
          form,
          nullModel,
          state,
        })),
    ),
  );
}

export const COMBINATIONS: readonly Combination[] = SWEPT_TESTS.flatMap(combinationsOf);

/** Why a combination is approximate. Otherwise it ranks the data among patterns that are exchangeable with them. */
export function whyInexact({ form, nullModel, state }: Combination): string | undefined {
  const takesNullsTypes = form.reads === "types" && nullModel.hasTypes;
  const isDealtMarks = form.reads !== "locations" && !takesNullsTypes;
  return (
    form.inexact ||
    nullModel.inexact?.(state) ||
    (isDealtMarks && !nullModel.keepsCount(state) && "the data's marks are drawn with replacement") ||
    (takesNullsTypes && state.missing && "the model does not say how marks go missing") ||
    undefined
  );
}

/** Two groups of five and four subjects can be dealt in 126 ways, so ties are rare. The first subject has two samples. */
const SUBJECTS = [0, 0, 1, 2, 3, 4, 5, 6, 7, 8];

/** Data for which the null is true, and options to test them. Each combination and replicate has a stream of its own. */
export function trialOf(
  { name, form, nullModel, state }: Combination,
  replicate: number,
  simulations: number,
): { data: Data; options: Options } {
  const random = randomNamed(`${name} / ${replicate}`);
  const draw = (): Pattern => recorded(state, nullModel.draw(state, random), form.reads === "sizes", random);
  const makers = {
    pattern: draw,
    pair: () => times(2, draw) as [Pattern, Pattern],
    samples: () => SUBJECTS.map((subject) => ({ pattern: draw(), group: subject % 2, subject })),
  };
  const chosen = nullModel.option(state);
  return {
    data: makers[form.test.takes](),
    options: {
      ...form.options?.(state),
      ...(chosen !== undefined && { nullModel: chosen }),
      simulations,
      seed: Math.floor(random() * 2 ** 31),
    },
  };
}
