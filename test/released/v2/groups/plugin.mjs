// Its statistic is that of groupTest, whose default method and bandwidth have been corrected since 0.2.0.
import { groupTest, pattern } from "ppstat";

export const statistics = {
  halves({ x, y, window }) {
    const samples = [0, 1, 2, 3, 4, 5].map((k) => {
      const isKept = (_, row) => (row + k) % (2 + k) !== 0;
      return { pattern: pattern({ x: x.filter(isKept), y: y.filter(isKept) }, window), group: k % 2 };
    });
    return groupTest(samples, { summary: "pcf", steps: 2, fewestPoints: 2, simulations: 1, seed: 1 }).statistic;
  },
};
