// The pattern is unrelated to a map, and may be moved over it as a whole (Mrkvička and others 2021).
import { COVARIATES } from "../core/kernels.js";
import { uploadPattern, type Pattern } from "../geometry/pattern.js";
import { uploadWindow } from "../geometry/upload.js";
import { keyOn } from "../geometry/window.js";
import { madeFrom, type Draws } from "../inference/draws.js";

export function translatedDraws(data: Pattern): Draws {
  const { window, n } = data;
  return {
    ...madeFrom(data, keyOn(window, "translation")),
    n,
    fewestTogether: 50,
    create: (workspace) =>
      workspace.load(COVARIATES).createTranslated(uploadWindow(workspace, window), uploadPattern(workspace, data)),
  };
}
