// Poisson proposals, thinned by their neighbours.
import { Removal } from "../core/kernels.js";
import { described, optional, positive } from "../core/options.js";
import { figure } from "../core/words.js";
import { measureWithMargin, defineModel, modelError, sizeParameter } from "./definition.js";

interface Thinning {
  summary: string;
  rule: keyof typeof Removal;
  /** The share of proposals that survive. */
  survival(proposalIntensity: number, radius: number): number;
  /** The mean number of proposals within the radius beyond which the survivors hardly grow denser. */
  densestAt: number;
}

function thinningModel({ summary, rule, survival, densestAt }: Thinning) {
  return defineModel({
    summary,
    size: "proposalIntensity",
    parameters: () => ({
      radius: described("distance within which points inhibit each other", positive()),
      proposalIntensity: optional("points per unit area before inhibition", positive()),
    }),
    configure({ radius, proposalIntensity }, window, count) {
      const countAt = (proposals: number): number => proposals * survival(proposals, radius) * window.area;
      const disc = Math.PI * radius * radius;
      const intensity = sizeParameter("proposalIntensity", proposalIntensity, count, (wanted) => {
        let [below, above] = [0, densestAt / disc];
        if (wanted > countAt(above)) {
          const problem = `needs ${figure(wanted)} points before any thinning, and at most ${figure(countAt(above))} fit.`;
          throw modelError("meanCount", `${problem} Lower it or the radius.`);
        }
        while (above - below > 1e-9 * above) {
          if (countAt((below + above) / 2) < wanted) below = (below + above) / 2;
          else above = (below + above) / 2;
        }
        return above;
      });
      return {
        meanCount: countAt(intensity),
        effort: intensity * measureWithMargin(window, radius) * (1 + (intensity * disc) / 20),
        create: ({ kernels }, handle) => kernels.createMaternThinning(handle, intensity, radius, Removal[rule]),
      };
    },
  });
}

export const maternI = /* @__PURE__ */ thinningModel({
  summary: "a hard core: both points of every close pair are removed",
  rule: "both",
  survival: (intensity, radius) => Math.exp(-intensity * Math.PI * radius * radius),
  densestAt: 1,
});

export const maternII = /* @__PURE__ */ thinningModel({
  summary: "a hard core: the later point of every close pair is removed",
  rule: "later",
  survival(intensity, radius) {
    const rivals = intensity * Math.PI * radius * radius;
    return -Math.expm1(-rivals) / rivals;
  },
  densestAt: 10,
});

const MARK_STEPS = 2000;

/** Collins and others (1994), section 4.3. Marks are uniform on [0, 1] and double as distances, in the window's units. */
export const maternBartlett = /* @__PURE__ */ thinningModel({
  summary: "a soft core: a point removes later ones within its own mark, up to the radius",
  rule: "later-within-mark",
  survival(intensity, radius) {
    let total = 0;
    for (let step = 0; step < MARK_STEPS; step++) {
      const mark = (step + 0.5) / MARK_STEPS;
      const reach = Math.min(mark, radius);
      total += Math.exp(-intensity * Math.PI * reach * reach * (mark - (2 * reach) / 3));
    }
    return total / MARK_STEPS;
  },
  densestAt: 10,
});
