// The whole process's peak memory for a study of a given number of replicates.
import { powerStudy } from "ppstat";

powerStudy({
  version: 1,
  seed: 1,
  replicates: Number(process.argv[2]),
  nullDistribution: "shared",
  models: [{ model: "binomial", n: 100 }],
  tests: [{ test: "uniformity", scheme: ["centred", "wraparound"] }],
});
console.log(process.resourceUsage().maxRSS / 1024);
