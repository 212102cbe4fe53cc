// What the colocation test says of two types, A and B, whose true relation is known.
import {
  associationTest,
  colocationTest,
  pattern,
  rectangle,
  simulate,
  type Model,
  type Pattern,
  type TypeColocation,
  type UserModel,
  type Window,
} from "ppstat";
import { claim, printTable, some } from "./support.js";
import { cox, gaussian, HOLES, SQUARE, thomas, TRIANGLE } from "./verdicts/models.js";

const PATTERNS = 500;
const SIMULATIONS = 199;
const FIRST_SEED = 700_000;

type Point = readonly [x: number, y: number];
/** Each call is independent of the last. */
type Draw = (model: Model | UserModel) => Point[];

interface Design {
  readonly name: string;
  /** Independent types may share their ground. */
  readonly truth: "independent" | "attract" | "avoid";
  readonly window?: Window;
  /** A, B and any others. */
  types(draw: Draw): Point[][];
}

const uniform = (n: number): Model => ({ model: "binomial", n });
const regular = (n: number, radius: number): Model => ({ model: "ssi", n, radius });
const clusters = (n: number): Model => thomas(n, 0.025, 12);
const sloping = (n: number): Model => ({ model: "binomial", n, trend: { type: "exponential", beta: 2.5 } });

const inTumour = ([x, y]: Point): boolean => Math.hypot(x - 0.35, y - 0.4) < 0.3;
const inStroma = (point: Point): boolean => !inTumour(point);
const stroma = (draw: Draw, n: number): Point[] => draw(uniform(Math.round(n / 0.72))).filter(inStroma);
const tumour = (draw: Draw, n: number): Point[] => draw(uniform(Math.round(n / 0.28))).filter(inTumour);

/** Each is near a host that is picked at random. Those that would leave the unit square are lost. */
function beside(hosts: readonly Point[], n: number, sigma: number): UserModel {
  return (_window, _parameters, random) =>
    Array.from({ length: n }, () => {
      const [[x, y], [dx, dy]] = [hosts[Math.floor(random() * hosts.length)], gaussian(sigma)(random)];
      return [x + dx, y + dy];
    }).filter((point) => point.every((value) => value > 0 && value < 1));
}

function keptFrom(others: readonly Point[], points: readonly Point[], radius: number): Point[] {
  return points.filter(([x, y]) => others.every(([u, v]) => Math.hypot(x - u, y - v) > radius));
}

/** Each point is left out if an earlier one that was kept is within `radius`. */
function spaced(points: readonly Point[], radius: number): Point[] {
  return points.reduce<Point[]>((kept, point) => [...kept, ...keptFrom(kept, [point], radius)], []);
}

/** One pattern's points, dealt in turn to two types. Their order must be random. */
const halved = (points: readonly Point[]): Point[][] => [0, 1].map((half) => points.filter((_, k) => k % 2 === half));

function withB(a: Point[], b: (a: Point[]) => Point[], ...others: Point[][]): Point[][] {
  return [a, b(a), ...others];
}

const BOTH_IN_STROMA: Design = {
  name: "both in the stroma, beside a tumour",
  truth: "independent",
  types: (draw) => [stroma(draw, 130), stroma(draw, 130), tumour(draw, 180)],
};

/** The kinds of pattern for which the procedure was devised. */
const DESIGNS: readonly Design[] = [
  { name: "each clustered", truth: "independent", types: (draw) => [draw(clusters(200)), draw(clusters(200))] },
  {
    name: "each regular",
    truth: "independent",
    types: (draw) => [draw(regular(180, 0.045)), draw(regular(180, 0.045))],
  },
  {
    name: "beside a clustered C",
    truth: "independent",
    types: (draw) => [draw(uniform(100)), draw(uniform(100)), draw(clusters(240))],
  },
  BOTH_IN_STROMA,
  { name: "both in one compartment", truth: "independent", types: (draw) => [tumour(draw, 150), tumour(draw, 150)] },
  { name: "on a shared slope", truth: "independent", types: (draw) => [draw(sloping(200)), draw(sloping(200))] },
  {
    name: "each regular, both in the stroma",
    truth: "independent",
    types: (draw) => [0, 1].map(() => draw(regular(220, 0.04)).filter(inStroma)),
  },
  {
    name: "B placed beside A",
    truth: "attract",
    types: (draw) => withB(draw(uniform(170)), (a) => draw(beside(a, 170, 0.015))),
  },
  {
    name: "the same, beside a clustered C",
    truth: "attract",
    types: (draw) => withB(draw(uniform(100)), (a) => draw(beside(a, 100, 0.015)), draw(clusters(240))),
  },
  {
    name: "B placed beside a clustered A",
    truth: "attract",
    types: (draw) => withB(draw(clusters(170)), (a) => draw(beside(a, 170, 0.015))),
  },
  {
    name: "B kept from A",
    truth: "avoid",
    types: (draw) => withB(draw(uniform(150)), (a) => keptFrom(a, draw(uniform(300)), 0.03)),
  },
];

/** Kinds that played no part in devising it. */
const UNTUNED: readonly Design[] = [
  {
    name: "cells that cannot overlap, typed at random",
    truth: "independent",
    types: (draw) => halved(draw(regular(400, 0.03))),
  },
  {
    name: "one patchy ground, typed at random",
    truth: "independent",
    types: (draw) => halved(shuffled(draw, draw(cox(400, 0.08)))),
  },
  {
    name: "a regular A and a random B, in one compartment",
    truth: "independent",
    types: (draw) => [draw(regular(500, 0.03)).filter(inTumour), tumour(draw, 120)],
  },
  {
    name: "each regular, on a shared slope",
    truth: "independent",
    types: (draw) => [0, 1].map(() => spaced(draw(sloping(400)), 0.03)),
  },
  {
    name: "20 regular among 400 clustered",
    truth: "independent",
    types: (draw) => [draw(regular(20, 0.12)), draw(clusters(400))],
  },
  {
    name: "each clustered, in a window with holes",
    truth: "independent",
    window: HOLES,
    types: (draw) => [draw(clusters(150)), draw(clusters(150))],
  },
  {
    name: "each in tight clusters, in a triangle",
    truth: "independent",
    window: TRIANGLE,
    types: (draw) => [0, 1].map(() => draw(thomas(100, 0.01, 8))),
  },
  {
    name: "each regular, in a triangle",
    truth: "independent",
    window: TRIANGLE,
    types: (draw) => [draw(regular(120, 0.05)), draw(regular(120, 0.05))],
  },
  {
    name: "each patchy, in a strip of 16 × 1",
    truth: "independent",
    window: rectangle(0, 0, 4, 0.25),
    types: (draw) => [draw(cox(200, 0.05)), draw(cox(200, 0.05))],
  },
  {
    name: "a third of B beside A, on a slope",
    truth: "attract",
    types: (draw) => withB(draw(sloping(180)), (a) => [...draw(beside(a, 60, 0.01)), ...draw(sloping(120))]),
  },
  {
    name: "B beside A, and none can overlap",
    truth: "attract",
    types: (draw) =>
      withB(spaced(draw(uniform(100)), 0.015), (a) => spaced(keptFrom(a, draw(beside(a, 300, 0.02)), 0.015), 0.015)),
  },
  {
    name: "B placed beside a regular A",
    truth: "attract",
    types: (draw) => withB(draw(regular(150, 0.05)), (a) => draw(beside(a, 150, 0.015))),
  },
  {
    name: "B kept from A, both in the stroma",
    truth: "avoid",
    types: (draw) => withB(stroma(draw, 130), (a) => keptFrom(a, stroma(draw, 300), 0.03)),
  },
];

function shuffled(draw: Draw, points: readonly Point[]): Point[] {
  const keys = draw(uniform(points.length));
  return [...points.keys()].sort((a, b) => keys[a][0] - keys[b][0]).map((row) => points[row]);
}

function patternOf({ types, window = SQUARE }: Design, seed: number): Pattern {
  let draws = 0;
  const points = types((model) => {
    const { x, y } = simulate(model, window, { seed: 10 * seed + draws++ });
    return Array.from(x, (at, row) => [at, y[row]]);
  });
  const all = points.flat();
  const marks = {
    type: points.flatMap((own, type) => own.map(() => "ABC"[type])),
    tissue: all.map((point) => (inTumour(point) ? "tumour" : "stroma")),
  };
  return pattern({ x: all.map(([x]) => x), y: all.map(([, y]) => y), marks }, window);
}

/** How often each outcome comes, in percent of the patterns that have enough of both types. */
function sharesOf<Outcome extends string>(
  design: Design,
  outcomeOf: (points: Pattern, options: { mark: string; simulations: number; seed: number }) => Outcome,
): (outcome: Outcome) => number {
  const outcomes: Outcome[] = [];
  for (let seed = FIRST_SEED; outcomes.length < PATTERNS; seed++) {
    const points = patternOf(design, seed);
    const countOf = (type: string): number => [...points.marks!.type].filter((each) => each === type).length;
    if (countOf("A") >= 10 && countOf("B") >= 10)
      outcomes.push(outcomeOf(points, { mark: "type", simulations: SIMULATIONS, seed }));
  }
  return (outcome) => (100 * outcomes.filter((each) => each === outcome).length) / PATTERNS;
}

type Reading = TypeColocation["reading"];

const READINGS: readonly Reading[] = ["none", "attract", "together", "avoid", "apart"];

function checkReadings(designs: readonly Design[], within?: string): void {
  const rows = designs.map((design) => ({
    ...design,
    share: sharesOf(design, (points, options) => colocationTest(points, { ...options, within }).pairs[0].reading),
  }));
  printTable(
    ["A and B", "Truth", ...READINGS],
    rows.map(({ name, truth, share }) => [name, truth, ...READINGS.map(share)]),
  );
  claim(
    "at most 8% of independent pairs are said to attract or avoid",
    some(rows.filter(({ truth }) => truth === "independent")).every(
      ({ share }) => share("attract") + share("avoid") <= 8,
    ),
  );
  claim(
    "at most 2% of the others are given the wrong direction",
    some(rows.filter(({ truth }) => truth !== "independent")).every(
      ({ truth, share }) =>
        (truth === "attract" ? share("avoid") + share("apart") : share("attract") + share("together")) <= 2,
    ),
  );
}

export const runReadings = (): void => checkReadings(DESIGNS);
export const runUntuned = (): void => checkReadings(UNTUNED);

const OWN_TISSUES: Design = {
  name: "A mostly in the tumour, and B in the stroma",
  truth: "independent",
  types: (draw) => [
    [...tumour(draw, 130), ...stroma(draw, 60)],
    [...tumour(draw, 20), ...stroma(draw, 170)],
  ],
};

const CLUSTERED_IN_TISSUES: Design = {
  name: "each in small clusters, and thinned to a fifth in the other's tissue",
  truth: "independent",
  types: (draw) =>
    [inTumour, inStroma].map((isOwn) =>
      draw(thomas(450, 0.015, 150)).filter((point, k) => isOwn(point) || k % 5 === 0),
    ),
};

const ATTRACTED_IN_TISSUES: Design = {
  name: "the same, with 60 more of B beside A",
  truth: "attract",
  types(draw) {
    const [a, b] = OWN_TISSUES.types(draw);
    return [a, [...b, ...draw(beside(a, 60, 0.005))]];
  },
};

const REPELLED_IN_TISSUES: Design = {
  name: "the same, with B kept from A instead",
  truth: "avoid",
  types(draw) {
    const [a, b] = OWN_TISSUES.types(draw);
    return [a, keptFrom(a, b, 0.025)];
  },
};

export function runCompartments(): void {
  const designs = [BOTH_IN_STROMA, OWN_TISSUES, ATTRACTED_IN_TISSUES, REPELLED_IN_TISSUES];
  const rejections = (design: Design, compartments?: string): number =>
    sharesOf(design, (points, options) =>
      associationTest(points, { ...options, compartments }).pairs[0].reject ? "found" : "not",
    )("found");
  const rows = designs.map((design) => ({ ...design, all: rejections(design), within: rejections(design, "tissue") }));
  printTable(
    ["Association of A and B", "Truth", "Labels dealt among all", "Within compartments"],
    rows.map(({ name, truth, all, within }) => [name, truth, all, within]),
  );
  claim(
    "within compartments, at most 8% of independent pairs are rejected, and at least 80% of the others",
    rows.every(({ truth, within }) => (truth === "independent" ? within <= 8 : within >= 80)),
  );
  console.log("\nColocation within compartments:\n");
  checkReadings([...designs, CLUSTERED_IN_TISSUES], "tissue");
}
