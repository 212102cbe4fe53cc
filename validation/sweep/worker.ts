// A child process of the size run. It answers each job with a tally.
import { COMBINATIONS } from "./crossing.js";
import { tallyOf, type Batch } from "./tally.js";

export interface Job extends Batch {
  readonly name: string;
}

const byName = new Map(COMBINATIONS.map((combination) => [combination.name, combination]));

process.on("message", (job: Job) => process.send!(tallyOf(byName.get(job.name)!, job)));
