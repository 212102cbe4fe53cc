import { monteCarloTest, rectangle, simulate } from "../../src/index.js";

export const unitSquare = () => rectangle(0, 0, 1, 1);

export const uniformPoints = (n, seed, window = unitSquare()) => simulate({ model: "binomial", n }, window, { seed });

/** The different patterns, other than the data, that a test's statistic is given. Every test of one seed gets the same. */
export function drawsOf(data, options) {
  const seen = new Map();
  const keyOf = ({ x, y, marks }) => `${x} ${y} ${Object.values(marks ?? {})}`;
  const statistic = (drawn) => {
    seen.set(keyOf(drawn), drawn);
    return drawn.x[0];
  };
  monteCarloTest(data, { seed: 1, ...options, statistic });
  seen.delete(keyOf(data));
  return [...seen.values()];
}
