// A plug-in, for this thread and for a pool.
import type { Pattern, UserModel, UserStatistic, Window } from "ppstat";

const meanX: UserStatistic<number> = ({ x, n }: Pattern) => x.reduce((sum, each) => sum + each, 0) / n;
const leftward: UserModel = ({ xmax, ymax }: Window, { n }: { n: number }, random) =>
  Array.from({ length: n }, () => [random() ** 2 * xmax, random() * ymax]);

export const statistics = { "mean-x": meanX };
export const models = { leftward };
