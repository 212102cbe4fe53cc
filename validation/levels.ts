// The size of the exact tests under complete randomness. With 99 simulations their level at 10% is exact.
import type { Study } from "ppstat";
import { claimExactSize, exampleWindow, printByTest, runStudy } from "./support.js";

const REPLICATES = 2000;
const LEVEL = 0.1;

export async function run(): Promise<void> {
  const periodic: Study["tests"] = [
    {
      test: "summary",
      name: "periodic",
      summary: ["L", "G", "F"],
      correction: "periodic",
      steps: 32,
      lattice: [40, 40],
    },
  ];
  const cells = await runStudy(
    {
      version: 1,
      seed: 1,
      replicates: REPLICATES,
      simulations: 99,
      models: [
        { name: "square", model: "binomial", n: 50, tests: periodic },
        { name: "thin rectangle", model: "binomial", n: 50, window: [0, 0, 10, 1], tests: periodic },
        {
          name: "polygon with holes",
          model: "binomial",
          n: 50,
          window: exampleWindow("gordon"),
        },
      ],
      tests: [
        { test: "uniformity" },
        { test: "clark-evans" },
        { test: "hopkins" },
        { test: "inter-event", projected: [false, true], weight: ["none", "h0"] },
        { test: "inter-event", name: "inter-event nearest", distances: "nearest" },
        { test: "summary", name: "L", deviation: ["rank", "max", "integral"], steps: 32 },
        { test: "summary", name: "K", summary: "K", correction: ["translation", "border"], steps: 32 },
        { test: "summary", summary: ["G", "F", "J", "pcf"], steps: 32, lattice: [40, 40] },
      ],
    },
    LEVEL,
  );
  printByTest(cells);
  claimExactSize(cells.flat());
}
