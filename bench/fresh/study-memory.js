// The whole process's peak memory for a study of a given number of replicates.
import { powerStudy } from "ppstat";
import { peakMegabytes } from "./peak.js";

powerStudy({
  version: 1,
  seed: 1,
  replicates: Number(process.argv[2]),
  nullDistribution: "shared",
  models: [{ model: "binomial", n: 100 }],
  tests: [{ test: "uniformity", scheme: ["centred", "wraparound"] }],
});
console.log(peakMegabytes());
