// The regressions of a covariate test.
import { lazy } from "../../core/cache.js";
import { OptionError } from "../../core/options.js";
import { capitalised } from "../../core/words.js";
import { covariateSurface, isCategorical, namedCovariates } from "../../estimators/covariates.js";
import { covariateCells, secondsOnCells, type CovariateCells } from "../../fitting/covariate-cells.js";
import { designOf, type Design } from "../../fitting/regression.js";
import type { Surface } from "../../geometry/raster.js";
import type { Window } from "../../geometry/window.js";
import { blurOf, checkBlur } from "./blur.js";
import { cutoffsOf, isBlurred, mayBendAt, MOST_CUTOFFS, TERMS_OF_CUTOFF, termsOfEdge } from "./cutoffs.js";
import type { Cells } from "./details.js";
import { hasClasses, isLinear, type Resolved } from "./options.js";
import { brokenLine, classTerms, curveOfGiven, piecesOfAnyShape, piecesOfGiven, type Term } from "./terms.js";

const MOST_TERMS = 100;

export interface Designs {
  /** Of the test itself. */
  readonly own: Design;
  /** Of a response of any shape, by which it is described. */
  flexible(): Design;
}

export interface Ground {
  readonly cells: CovariateCells;
  /** The names of the given covariates of which the tested one is little more than some ranges. */
  readonly cutFrom: readonly string[];
  /** The share of the window that is set aside, along blurred edges. */
  readonly blurred: number;
  /** The same term, but 0 there. */
  offBlur(term: Float64Array): Float64Array;
  /** The same term, but 0 there and on the cells through which the edges of those ranges may run. */
  offEdges(term: Float64Array): Float64Array;
  designsFor(counts: Float64Array): Designs;
}

function checkTerms(count: number): void {
  if (count <= MOST_TERMS) return;
  const problem = `would need ${count} terms, and the limit is ${MOST_TERMS}. Leave some out, or merge classes.`;
  throw new OptionError(["given"], problem);
}

export function designsOn(
  window: Window,
  n: number,
  surface: Surface,
  options: Resolved,
): { seconds: number; ground(): Ground } {
  const given = namedCovariates(options.given).map(([name, covariate]) => ({
    name,
    covariate,
    surface: covariateSurface(covariate, window, capitalised(name)),
    isOfClasses: isCategorical(covariate),
  }));
  const classes = given.map((each) => (each.isOfClasses ? classTerms(each.surface, "given") : undefined));
  const amounts = classes.filter((terms) => !terms).length;
  const pieces = piecesOfGiven(n, amounts);
  const flexible = hasClasses(options) ? classTerms(surface, "covariate") : brokenLine(surface, piecesOfAnyShape(n));
  // Cutoffs are known only once the cells are.
  const mostTerms = classes.reduce((sum, terms) => sum + (terms?.length ?? 2 * pieces), 1 + flexible.length);
  checkTerms(mostTerms);
  const sources = [{ covariate: options.covariate, surface, isOfClasses: hasClasses(options) }, ...given];
  // A large raster takes seconds to put on cells, so that waits until the work has been allowed.
  const ground = lazy(() => {
    const blurs = given.flatMap((each) => blurOf(each, sources) ?? []);
    const cells = covariateCells(window, [...sources, ...blurs], mostTerms);
    const isSetAside = cells.areas.map((_, cell) =>
      Number(blurs.some((_, k) => cells.values[sources.length + k][cell] > 0)),
    );
    const blurred = isSetAside.reduce((sum, each, cell) => sum + each * cells.areas[cell], 0) / window.area;
    checkBlur(blurred);
    const offBlur = (term: Float64Array): Float64Array =>
      blurs.length === 0 ? term : term.map((value, cell) => (isSetAside[cell] ? 0 : value));
    const ofSource = (source: number): Cells => ({ values: cells.values[source], areas: cells.areas });
    const onCells = (terms: readonly Term[], source: number): Float64Array[] =>
      terms.map((term) => cells.values[source].map(term));
    const ofAnyShape = lazy(() => onCells(flexible, 0));
    const cutoffs = classes.map((terms, k) =>
      terms
        ? []
        : cutoffsOf(ofSource(1 + k), hasClasses(options) ? ofAnyShape() : [cells.values[0]], {
            given: given[k].surface,
            tested: surface,
          }),
    );
    checkTerms(mostTerms + TERMS_OF_CUTOFF * cutoffs.flat().length);
    const cutFrom = given.filter((_, k) => cutoffs[k].length > 0).map(({ name }) => name);
    const isAtEdge = (k: number, value: number): boolean => cutoffs[k].some((cutoff) => isBlurred(value, cutoff));
    const offEdges = (term: Float64Array): Float64Array =>
      offBlur(
        cutFrom.length === 0
          ? term
          : term.map((value, cell) => (cutoffs.some((_, k) => isAtEdge(k, cells.values[1 + k][cell])) ? 0 : value)),
      );

    function termsOfAmount(k: number, counts: Float64Array): Float64Array[] {
      const bends = cutoffs[k].flatMap((cutoff) => cutoff.bends);
      const curve = onCells(
        curveOfGiven(ofSource(1 + k), counts, pieces, bends, (knot) =>
          cutoffs[k].every((cutoff) => mayBendAt(knot, cutoff)),
        ),
        1 + k,
      );
      return bends.length === 0 ? curve : [...curve.map(offEdges), ...onCells(cutoffs[k].flatMap(termsOfEdge), 1 + k)];
    }

    function designsFor(counts: Float64Array): Designs {
      const ofGiven = classes.flatMap((terms, k) => (terms ? onCells(terms, 1 + k) : termsOfAmount(k, counts)));
      const allowed = blurs.length === 0 ? ofGiven : [...ofGiven.map(offBlur), isSetAside];
      const whole = lazy(() => designOf(cells, allowed, ofAnyShape().map(offEdges)));
      return {
        own: isLinear(options) ? designOf(cells, allowed, [offEdges(cells.values[0])]) : whole(),
        flexible: whole,
      };
    }
    let known: Designs | undefined;
    return {
      cells,
      cutFrom,
      blurred,
      offBlur,
      offEdges,
      designsFor: (counts: Float64Array) => (amounts > 0 ? designsFor(counts) : (known ??= designsFor(counts))),
    };
  });
  return {
    seconds: secondsOnCells(sources, Math.min(MOST_TERMS, mostTerms + TERMS_OF_CUTOFF * MOST_CUTOFFS * amounts)),
    ground,
  };
}
