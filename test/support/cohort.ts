import { pattern, rectangle } from "../../src/index.js";
import { times } from "./checks.js";
import { uniformPoints } from "./draws.js";

const SUBJECTS = 6;

/**
 * Subjects with three types, and one point of a type that is too rare to test. In the group "treated", every other point
 * of the second type lies beside one of the first.
 */
export function cohortOf(groups, types = ["a", "b", "c"]) {
  return groups.flatMap((group, place) =>
    times(SUBJECTS, (k) => {
      const n = 150 + 30 * k;
      const drawn = uniformPoints(n, 1 + SUBJECTS * place + k);
      const isMoved = (i) => group === "treated" && i % 6 === 1;
      const [x, y] = [drawn.x, drawn.y].map((values) =>
        Array.from(values, (value, i) => (isMoved(i) ? 0.97 * values[i - 1] + 0.03 * value : value)),
      );
      const type = times(n, (i) => (i === 2 && k === 0 ? "rare" : types[i % types.length]));
      return { pattern: pattern({ x, y, marks: { type } }, rectangle(0, 0, 1, 1)), group, subject: `${group}-${k}` };
    }),
  );
}

export function cohortCsv(samples) {
  const rows = samples.flatMap(({ pattern: { x, y, marks }, group, subject }) =>
    times(x.length, (i) => [x[i], y[i], marks.type[i], subject, group]),
  );
  return ["x,y,type,patient,arm", ...rows].join("\n");
}
