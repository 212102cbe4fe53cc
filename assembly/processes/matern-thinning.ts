import { PairVisitor } from "../distances/pair-visitor";
import { PairSearch } from "../distances/pairs";
import { PlaneSearch } from "../distances/plane-search";
import { Points } from "../geometry/points";
import { Window } from "../geometry/window";
import { Doubles, Ints, Scratch } from "../memory";
import { Stream } from "../random/stream";
import { Process } from "./process";
import { Surroundings } from "./uniform";

/** Who is removed when two proposals are within the radius. */
export enum Removal {
  /** Both: Matérn I. */
  Both,
  /** The one with the higher mark: Matérn II. */
  Later,
  /** The one with the higher mark, if they are also closer than the lower mark: Matérn–Bartlett. */
  LaterWithinMark,
}

@final
class Conflicts extends PairVisitor {
  rule: Removal = Removal.Both;
  marks: Doubles = Doubles.allocate(0);
  removed: Ints = Ints.allocate(0);

  visit(pairs: PairSearch): void {
    for (let k = 0; k < pairs.count; k++) {
      const i = pairs.indexAt(pairs.members[2 * k]);
      const j = pairs.indexAt(pairs.members[2 * k + 1]);
      if (this.rule == Removal.Both) {
        this.removed[i] = this.removed[j] = 1;
        continue;
      }
      const reach = min(this.marks[i], this.marks[j]);
      if (this.rule == Removal.Later || pairs.squaredDistances[k] < reach * reach) {
        this.removed[select(j, i, this.marks[i] < this.marks[j])] = 1;
      }
    }
  }
}

/** Poisson proposals, thinned by their neighbours. */
@final
class MaternThinning extends Process {
  proposals!: Surroundings;
  conflicts: Conflicts = new Conflicts();
  private search: PlaneSearch = new PlaneSearch();
  private marks: Scratch = new Scratch();
  private removed: Scratch = new Scratch();

  generate(stream: Stream, points: Points): void {
    const window = this.window;
    const radius = this.proposals.margin;
    const proposals = this.proposals.draw(stream);
    const conflicts = this.conflicts;
    conflicts.removed = this.removed.ints(proposals.count).clear(proposals.count);
    if (conflicts.rule != Removal.Both) {
      stream.fillUniform((conflicts.marks = this.marks.doubles(proposals.count)), proposals.count, 1.0);
    }
    this.search.arrange(proposals, window, radius, radius);
    this.search.forEachBatch(conflicts, false);
    points.reset(0);
    for (let i = 0; i < proposals.count; i++) {
      if (conflicts.removed[i] == 0 && window.contains(proposals.x[i], proposals.y[i])) {
        points.push(proposals.x[i], proposals.y[i]);
      }
    }
  }
}

/** @host */
export function createMaternThinning(window: Window, proposalIntensity: f64, radius: f64, rule: Removal): Process {
  const process = new MaternThinning(window);
  process.proposals = new Surroundings(window, proposalIntensity, radius);
  process.conflicts.rule = rule;
  return process;
}
