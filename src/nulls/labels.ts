// Random labelling. It and the null of shifts answer different questions (Goreaud and Pélissier 2003).
import { OptionError } from "../core/options.js";
import { quoted } from "../core/words.js";
import { uploadMarked } from "../estimators/marks/coded.js";
import type { Compartments } from "../estimators/marks/compartments.js";
import { uploadWindow } from "../geometry/upload.js";
import { keyOn, type Window } from "../geometry/window.js";
import { madeFrom } from "../inference/draws.js";
import type { NamedNull, Null, NullWords } from "./null.js";

const WORDS: NullWords = {
  name: "random labelling",
  points: "randomly labelled points",
  source: "random labelling",
  trait: (adjective) => `more ${adjective} than under random labelling`,
  caveat:
    "This asks whether the marks are mixed at random among the points. It cannot show that they act on each other: marks that each cluster on their own, or follow the habitat, depart from it too.",
};

/** For n points. With compartments they must have one column, whose values each stay in their compartment. */
export function randomLabelling(window: Window, n: number, compartments?: Compartments): Null {
  const where = compartments ? ` within each compartment of ${quoted(compartments.name)}` : "";
  return {
    isAboutMarks: true,
    isPointForPoint: true,
    keepsLocations: true,
    hypothesis: `Given the locations, the marks were dealt to the points at random${where}.`,
    words: { ...WORDS, name: WORDS.name + where },
    n,
    seconds: 1e-8 * n,
    given(data) {
      if (!data().marks)
        throw new OptionError(["nullModel"], 'is "labels", and the points have no marks. Name a column with mark.');
      return {
        ...madeFrom(data(), keyOn(window, `labels${where}`)),
        n,
        keepsLocations: true,
        create(workspace) {
          const { kernels } = workspace;
          const [ground, points] = [uploadWindow(workspace, window), uploadMarked(workspace, data())];
          if (!compartments) return kernels.createRelabelled(ground, points);
          return kernels.createRelabelledWithin(
            ground,
            points,
            workspace.uploadInts(compartments.codes),
            compartments.count,
          );
        },
      };
    },
  };
}

export const labelsNull: NamedNull = {
  simulation: "random labelling",
  reference: "Random labelling",
  create: ({ window, used }) => randomLabelling(window, used),
};
