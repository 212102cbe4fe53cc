import { optional, positive } from "../core/options.js";
import { figure, grouped } from "../core/words.js";
import { heightOf, widthOf } from "../geometry/window.js";
import { measureWithMargin, defineModel, modelError, sizeParameter } from "./definition.js";

/** The torus exceeds the bounding box by this many scales, at which the kernel has fallen to 10⁻⁴. */
const MARGIN = 3;
/** Time grows as the cube of the points on the torus and memory as the square. This many take about 10 s and 100 MB. */
const MOST_ON_TORUS = 5000;
/** As a share of the box's longer side. A finer kernel's waves would be too short for 32-bit coordinates. */
const FINEST_SCALE = 1e-6;

/** To four digits, and never above the value, so that a limit can be copied from a message. */
function roundedDown(value: number): string {
  const unit = 10 ** (Math.floor(Math.log10(value)) - 3);
  return figure(Math.floor(value / unit) * unit);
}

/** The Gaussian model of Lavancier, Møller and Rubak (2015), whose α is `scale`. */
export const determinantal = /* @__PURE__ */ defineModel({
  summary: "a Gaussian determinantal process: points repel each other softly, with no hard core",
  size: "intensity",
  parameters: () => ({
    intensity: optional("mean number of points per unit area", positive()),
    scale: optional(
      "distance over which the covariance falls to 1/e; determinantal's default is its largest",
      positive(),
    ),
  }),
  configure(parameters, window, count) {
    const intensity = sizeParameter("intensity", parameters.intensity, count, (wanted) => wanted / window.area);
    const largest = 1 / Math.sqrt(Math.PI * intensity);
    const { scale = largest } = parameters;
    if (scale > largest * (1 + 1e-9)) {
      throw modelError(
        "scale",
        `is too large: a determinantal process exists only if π × intensity × scale² is at most 1. With an intensity of ` +
          `${figure(intensity)} before any thinning, use at most ${roundedDown(largest)}, or lower the intensity.`,
      );
    }
    const margin = MARGIN * scale;
    const onTorus = intensity * measureWithMargin(window, margin / 2);
    if (onTorus > MOST_ON_TORUS) {
      throw modelError(
        count === undefined ? "intensity" : "meanCount",
        `needs ${figure(onTorus)} points in and around the window's bounding box, before any thinning. A determinantal ` +
          `pattern's time grows as the cube of that, so ${grouped(MOST_ON_TORUS)} is the most. Lower it, or use strauss or matern-ii.`,
      );
    }
    const finest = FINEST_SCALE * Math.max(widthOf(window), heightOf(window));
    if (scale < finest)
      throw modelError("scale", `is too fine for the window. Use at least ${figure(1.1 * finest, 2)}, or use poisson.`);
    return {
      meanCount: intensity * window.area,
      effort: onTorus * (20 + onTorus / 3 + onTorus ** 2 / 400),
      limitsItself: true,
      create: ({ kernels }, handle) => kernels.createDeterminantal(handle, intensity, scale, margin),
    };
  },
});
