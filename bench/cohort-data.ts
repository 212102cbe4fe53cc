// A simulated cohort of tissue images.
import { pattern, rectangle, simulate, type Pattern, type Sample } from "ppstat";

export const SIDE = 600;
const WINDOW = rectangle(0, 0, SIDE, SIDE);
export const TYPES = Array.from({ length: 16 }, (_, k) => `type ${String.fromCharCode(97 + k)}`);

/** The first type lies in nests, and each further one is a fifth rarer than the last. */
function imageOf(cells: number, seed: number): Pattern {
  const nests = { model: "thomas", parentIntensity: 30 / WINDOW.area, sigma: 15, meanCount: cells / 5 } as const;
  const nested = simulate(nests, WINDOW, { seed });
  const [rest, lots] = [1, 2].map((k) =>
    simulate({ model: "binomial", n: cells - nested.n }, WINDOW, { seed: seed + k }),
  );
  const typeOf = (lot: number): string =>
    TYPES[1 + Math.floor(Math.log(1 - (lot / SIDE) * (1 - 0.8 ** 15)) / Math.log(0.8))];
  const type = [...Array<string>(nested.n).fill(TYPES[0]), ...Array.from(lots.x, typeOf)];
  return pattern({ x: [...nested.x, ...rest.x], y: [...nested.y, ...rest.y], marks: { type } }, WINDOW);
}

/** Ten images of each subject, and two groups. */
export function sampleOf(image: number, cells: number): Sample {
  const subject = Math.floor(image / 10);
  return { pattern: imageOf(cells, 3 * image), subject, group: subject % 2 ? "treated" : "control" };
}
