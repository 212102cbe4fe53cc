// The regressions of a covariate test.
import { lazy } from "../../core/cache.js";
import { OptionError } from "../../core/options.js";
import { capitalised } from "../../core/words.js";
import { covariateSurface, isCategorical, namedCovariates } from "../../estimators/covariates.js";
import { covariateCells, type CovariateCells } from "../../fitting/covariate-cells.js";
import { designOf, type Design } from "../../fitting/regression.js";
import type { Surface } from "../../geometry/raster.js";
import type { Window } from "../../geometry/window.js";
import { hasClasses, isLinear, type Resolved } from "./options.js";
import { brokenLine, classTerms, curveOfGiven, piecesOfAnyShape, piecesOfGiven, type Term } from "./terms.js";

const MOST_TERMS = 100;

export interface Designs {
  /** Of the test itself. */
  readonly own: Design;
  /** Of a response of any shape, by which it is described. */
  flexible(): Design;
}

export function designsOn(
  window: Window,
  n: number,
  surface: Surface,
  options: Resolved,
): { cells: CovariateCells; mostTerms: number; designsFor(counts: Float64Array): Designs } {
  const given = namedCovariates(options.given).map(([name, covariate]) => ({
    covariate,
    surface: covariateSurface(covariate, window, capitalised(name)),
    isOfClasses: isCategorical(covariate),
  }));
  const classes = given.map((each) => (each.isOfClasses ? classTerms(each.surface, "given") : undefined));
  const amounts = classes.filter((terms) => !terms).length;
  const pieces = piecesOfGiven(n, amounts);
  const flexible = hasClasses(options) ? classTerms(surface, "covariate") : brokenLine(surface, piecesOfAnyShape(n));
  const mostTerms = classes.reduce((sum, terms) => sum + (terms?.length ?? 2 * pieces), 1 + flexible.length);
  if (mostTerms > MOST_TERMS)
    throw new OptionError(
      ["given"],
      `would need ${mostTerms} terms, and the limit is ${MOST_TERMS}. Leave some out, or merge classes.`,
    );
  const tested = { covariate: options.covariate, surface, isOfClasses: hasClasses(options) };
  const cells = covariateCells(window, [tested, ...given], mostTerms);
  const onCells = (terms: readonly Term[], source: number): Float64Array[] =>
    terms.map((term) => cells.values[source].map(term));

  function designsFor(counts: Float64Array): Designs {
    const allowed = classes.flatMap((terms, k) =>
      onCells(terms ?? curveOfGiven({ values: cells.values[1 + k], areas: cells.areas }, counts, pieces), 1 + k),
    );
    const whole = lazy(() => designOf(cells, allowed, onCells(flexible, 0)));
    return { own: isLinear(options) ? designOf(cells, allowed, [cells.values[0]]) : whole(), flexible: whole };
  }
  let known: Designs | undefined;
  return {
    cells,
    mostTerms,
    designsFor: (counts) => (amounts > 0 ? designsFor(counts) : (known ??= designsFor(counts))),
  };
}
