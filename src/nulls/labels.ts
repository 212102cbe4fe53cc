// Random labelling. It and the null of shifts answer different questions (Goreaud and Pélissier 2003).
import { OptionError } from "../core/options.js";
import { uploadMarked } from "../estimators/marks/coded.js";
import { uploadWindow } from "../geometry/upload.js";
import { keyOn } from "../geometry/window.js";
import { madeFrom } from "../inference/draws.js";
import type { NamedNull, NullWords } from "./null.js";

const WORDS: NullWords = {
  name: "random labelling",
  points: "randomly labelled points",
  source: "random labelling",
  trait: (adjective) => `more ${adjective} than under random labelling`,
  caveat:
    "This asks whether the marks are mixed at random among the points. It cannot show that they act on each other: marks that each cluster on their own, or follow the habitat, depart from it too.",
};

export const labelsNull: NamedNull = {
  simulation: "random labelling",
  reference: "Random labelling",
  create: ({ window, used }) => ({
    isAboutMarks: true,
    isPointForPoint: true,
    keepsLocations: true,
    hypothesis: "Given the locations, the marks were dealt to the points at random.",
    words: WORDS,
    n: used,
    seconds: 1e-8 * used,
    given(data) {
      if (!data().marks)
        throw new OptionError(["nullModel"], 'is "labels", and the points have no marks. Name a column with mark.');
      return {
        ...madeFrom(data(), keyOn(window, "labels")),
        n: used,
        keepsLocations: true,
        create: (workspace) =>
          workspace.kernels.createRelabelled(uploadWindow(workspace, window), uploadMarked(workspace, data())),
      };
    },
  }),
};
