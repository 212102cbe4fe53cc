// Poisson proposals, thinned by their neighbours.
import { described, optional, positive } from "../core/options.js";
import { figure } from "../core/words.js";
import { areaWithMargin, defineModel, modelError, sizeParameter } from "./definition.js";

interface Thinning {
  summary: string;
  /** Its value of Removal in assembly/processes/matern-thinning.ts. */
  rule: number;
  /** The share of proposals that survive. */
  survival(proposalIntensity: number, radius: number): number;
  /** The mean number of proposals within the radius at which the survivors are densest. */
  densestAt: number;
}

function thinningModel({ summary, rule, survival, densestAt }: Thinning) {
  return defineModel({
    summary,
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
        effort: intensity * areaWithMargin(window, radius) * (1 + (intensity * disc) / 20),
        create: ({ kernels }, handle) => kernels.createMaternThinning(handle, intensity, radius, rule),
      };
    },
  });
}

export const maternI = /* @__PURE__ */ thinningModel({
  summary: "a hard core: both points of every close pair are removed",
  rule: 0,
  survival: (intensity, radius) => Math.exp(-intensity * Math.PI * radius * radius),
  densestAt: 1,
});
