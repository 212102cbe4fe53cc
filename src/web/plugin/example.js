// Do seedlings grow in pairs? The statistic counts the points that have a very near neighbour.
import { nearestNeighbourDistances, pattern } from "ppstat";

export const statistics = {
  "close-points": (points, { within = 0.02 }) =>
    nearestNeighbourDistances(points).filter((distance) => distance <= within).length,
};

// In this model a share of the points has a twin. Draw with `random`, and never with Math.random.
export const models = {
  twins(window, { n = 100, share = 0.1, gap = 0.01 }, random) {
    const [x, y] = [[], []];
    while (x.length < n) {
      x.push(window.xmin + random() * (window.xmax - window.xmin));
      y.push(window.ymin + random() * (window.ymax - window.ymin));
      if (random() >= share) continue;
      x.push(x.at(-1) + gap * (2 * random() - 1));
      y.push(y.at(-1) + gap * (2 * random() - 1));
    }
    return pattern({ x, y }, window, { outside: "drop" });
  },
};
