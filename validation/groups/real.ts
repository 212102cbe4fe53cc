// A real cohort, made null. COHORT names a table with the columns donor, image, x, y and type.
import { readFileSync } from "node:fs";
import { groupTest, pattern, type Pattern } from "ppstat";
import { readGroups } from "ppstat/io";
import { claim, mean, printTable } from "../support.js";
import { randomNamed, type Random } from "../sweep/random.js";
import { times } from "./tissue.js";

const TRIALS = Number(process.env.EXPERIMENTS ?? 500);
const MOST_FALSE = 9;

function kept({ x, y, marks, window }: Pattern, isKept: (row: number) => boolean): Pattern {
  const rows = [...x.keys()].filter(isKept);
  const type = rows.map((row) => marks!.type[row]);
  return pattern({ x: rows.map((row) => x[row]), y: rows.map((row) => y[row]), marks: { type } }, window);
}

type Change = (cells: Pattern, random: Random) => Pattern;

const thinned: Change = (cells, random) => kept(cells, () => random() < 0.25);

/** Ten discs, which take about a quarter of the image. */
const holed: Change = (cells, random) => {
  const { xmin, xmax, ymin, ymax, area } = cells.window;
  const holes = times(10, () => [xmin + random() * (xmax - xmin), ymin + random() * (ymax - ymin)]);
  return kept(cells, (row) => holes.every(([x, y]) => (cells.x[row] - x) ** 2 + (cells.y[row] - y) ** 2 > area / 100));
};

export async function run(): Promise<void> {
  const path = process.env.COHORT;
  if (path === undefined) return console.log("Skipped: set COHORT to the path of a table of cells.");
  const images = await readGroups(readFileSync(path), ["donor", "image"], { marks: "type" });
  const donors = [...new Set(images.map(({ values }) => values[0]))];
  const rows = Object.entries({ thinned, holed }).flatMap(([name, change]) =>
    [0.5, 0.25, 0.75].map((share) => {
      const size = Math.round(share * donors.length);
      const random = randomNamed(`${name} ${size}`);
      const outcomes = times(TRIALS, (seed) => {
        const order = donors.map((donor) => ({ donor, lot: random() })).sort((a, b) => a.lot - b.lot);
        const changed = new Set(order.slice(0, size).map(({ donor }) => donor));
        const samples = images.flatMap((image) => {
          if ("error" in image) throw image.error;
          const [subject] = image.values;
          return {
            subject,
            group: Number(changed.has(subject)),
            pattern: changed.has(subject) ? change(image.pattern, random) : image.pattern,
          };
        });
        const { reject, pairs } = groupTest(samples, { mark: "type", simulations: 199, seed });
        const byOne = (["window", "points"] as const).map((reference) =>
          pairs!.some((pair) => pair[reference]!.adjustedPValue <= 0.05),
        );
        return [reject, ...byOne].map((isFound) => 100 * Number(isFound));
      });
      return [
        `${size} of ${donors.length} ${name}`,
        ...outcomes[0].map((_, k) => mean(outcomes.map((row) => row[k]))),
      ] as const;
    }),
  );
  printTable(["Donors", "Any pair", "By the window alone", "By the points alone"], rows);
  claim(
    `any pair is found in at most ${MOST_FALSE}%`,
    rows.every(([, rate]) => rate <= MOST_FALSE),
  );
}
