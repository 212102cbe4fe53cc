// Tumour cells in nests, among other types of unequal abundance, with holes that the window does not show.
import { between, optional, positive, withDefault } from "../core/options.js";
import { measureWithMargin, defineModel, modelError } from "./definition.js";
import { markParameters, typeLabels } from "./marks.js";

const DEFAULT_TYPES = 6;
/** Default radii, as shares of the side of a square with the window's area. */
const [NEST_RADIUS, HOLE_RADIUS] = [0.1, 0.08];
const LEAST_UNCOVERED = 0.01;

const sumOf = (amounts: readonly number[]): number => amounts.reduce((sum, amount) => sum + amount, 0);

/** The chance of each type or an earlier one. */
function cumulativeChances(amounts: readonly number[]): number[] {
  const total = sumOf(amounts);
  return amounts.map((_, type) => (total > 0 ? sumOf(amounts.slice(0, type + 1)) / total : 1));
}

interface Radii {
  nestRadius: number;
  holeRadius: number;
}

function radiiOf(given: Partial<Radii>, area: number): Radii {
  const { nestRadius = NEST_RADIUS * Math.sqrt(area), holeRadius = HOLE_RADIUS * Math.sqrt(area) } = given;
  return { nestRadius, holeRadius };
}

export const tissue = /* @__PURE__ */ defineModel({
  summary: "tumour cells in nests among other types of cell, with holes",
  size: "meanCount",
  hasTypes: true,
  parameters: () => ({
    tumour: withDefault("mean number of tumour cells", between(0), 400),
    nests: withDefault("mean number of nests that are centred in the window", positive(), 8),
    nestRadius: optional(`radius of a nest; the default is ${NEST_RADIUS} of the root of the area`, positive()),
    others: withDefault("mean number of cells of all the other types", positive(), 600),
    types: markParameters().types,
    abundance: withDefault("each type after B is this many times as common as the one before", between(0.01, 100), 0.7),
    infiltration: withDefault("the share of type B that lies in the nests", between(0, 1), 0),
    holes: withDefault("mean number of holes that are centred in the window", between(0), 2),
    holeRadius: optional(`radius of a hole; the default is ${HOLE_RADIUS} of the root of the area`, positive()),
  }),
  inLargerPlot: ({ tumour, nests, others, holes, ...given }, { area }, grown) => ({
    tumour: grown(tumour),
    nests: grown(nests),
    others: grown(others),
    holes: grown(holes),
    ...radiiOf(given, area),
  }),
  configure(parameters, window, count) {
    const { area } = window;
    const { tumour, nests, others, types = DEFAULT_TYPES, abundance, infiltration, holes } = parameters;
    const { nestRadius, holeRadius } = radiiOf(parameters, area);
    const uncovered = Math.exp((-holes * Math.PI * holeRadius * holeRadius) / area);
    if (!(uncovered >= LEAST_UNCOVERED))
      throw modelError("holes", "would cover over 99% of the window. Give fewer, or a smaller holeRadius.");

    const labels = typeLabels(types).with(0, "tumour");
    const weights = labels.slice(1).map((_, place) => abundance ** place);
    const [ofB, ...ofTheRest] = weights.map((weight) => (others * weight) / sumOf(weights));
    // A study that varies this share between subjects can take it beyond 1.
    const entering = Math.min(1, infiltration) * ofB;
    const [nested, scattered] = [
      [tumour, entering],
      [0, ofB - entering, ...ofTheRest],
    ];
    const meanCount = count ?? tumour + others;
    // More cells are drawn to make up for the holes, so that they change no type's mean count.
    const scale = meanCount / (tumour + others) / uncovered;
    const [nestSize, intensity] = [(scale * sumOf(nested)) / nests, (scale * sumOf(scattered)) / area];
    return {
      meanCount,
      effort:
        (nests / area) * measureWithMargin(window, nestRadius) * (1 + nestSize) +
        (holes / area) * measureWithMargin(window, holeRadius) +
        intensity * area,
      types: { labels, areAlike: false },
      create: (workspace, handle) =>
        workspace.kernels.createTissue(
          workspace.kernels.createMaternCluster(handle, nests / area, nestSize, nestRadius),
          workspace.upload(cumulativeChances(nested)),
          workspace.kernels.createPoisson(handle, intensity),
          workspace.upload(cumulativeChances(scattered)),
          holes / area,
          holeRadius,
          workspace.lend({ type: labels }),
        ),
    };
  },
});
