// How the length of one axis is shared among its levels. The data do not say by which rule, so a model's points follow
// the likeliest, and random points are moved only among levels that every rule treats alike.
import { Doubles, Ints } from "../memory";
import { Stream } from "../random/stream";
import { lastAtMost, Levels, ON_FACE } from "./levels";

/** A point goes to the nearest level, to the one below or above, or every level has the same share. */
const NEAREST = 0;
const DOWN = 1;
const UP = 2;
const EQUAL = 3;
/** The same, but for empty levels on the faces. */
const EQUAL_INSIDE = 4;

/** A level stays empty once in a thousand times when this many points are expected there. */
const SURE_POINTS: f64 = 7.0;
/** A count is as far out as this many standard errors once in a thousand times. */
const SURE_ERRORS: f64 = 3.3;
const MOST_KINDS = 32;
/** Even clusters seldom leave one of so few levels empty. */
const FEW_LEVELS = 12;

/** Whether chance leaves so few levels empty that a lost slice would show, and a draw soon fills all the others. */
export function areFilled(levels: Levels): bool {
  return levels.expectedEmpty(levels.points) <= (levels.count <= 64 ? 1.0 : 0.05);
}

/** Where each level's part of the axis begins, and where the last ends. With `skipsEmpty`, those inside have none. */
function cutsBy(rule: i32, levels: Levels, skipsEmpty: bool): Doubles {
  const used = Ints.allocate(levels.count);
  let count = 0;
  for (let k = 0; k < levels.count; k++) {
    const isSkipped = levels.isOnFace(k) ? rule == EQUAL_INSIDE : skipsEmpty;
    if (levels.tallies[k] > 0 || !isSkipped) used[count++] = k;
  }
  const cuts = Doubles.zeros(levels.count + 1);
  for (let j = 1; j < count; j++) {
    const below = levels.places[used[j - 1]];
    const above = levels.places[used[j]];
    let cut = rule == DOWN ? above : rule == UP ? below : 0.5 * (below + above);
    if (rule >= EQUAL) cut = (levels.length * <f64>j) / <f64>count;
    for (let k = used[j - 1] + 1; k <= used[j]; k++) cuts[k] = cut;
  }
  for (let k = used[count - 1] + 1; k <= levels.count; k++) cuts[k] = levels.length;
  return cuts;
}

/** Rounding down or up starts from a face, unless the window was drawn with no regard to the slices. */
function suitsWindow(rule: i32, levels: Levels): bool {
  if (rule == NEAREST || rule >= EQUAL || levels.step < 0.0) return true;
  const before = levels.places[0] / levels.step;
  const after = (levels.length - levels.places[levels.count - 1]) / levels.step;
  return max(abs(before - 0.5), abs(after - 0.5)) > ON_FACE;
}

@final
export class Slices {
  /** By the likeliest rule. */
  cuts: Doubles = Doubles.allocate(0);
  /** Set if random points fill the levels that the data fill, and no others. */
  keepsEmpty: bool = false;
  /** Set if no rule gives the data's tallies, so that random points follow `cuts` and the test can see that. */
  private followsCuts: bool = false;
  /** Each level's kind, or −1 if it stays empty. The levels of a kind are `members` from its start to the next. */
  private kinds: Ints = Ints.allocate(0);
  private starts: Ints = Ints.allocate(0);
  private members: Ints = Ints.allocate(0);
  private hits: Ints = Ints.allocate(0);
  /** Set if `cuts` give no share to the empty levels inside. */
  private skipsEmpty: bool = false;
  private crowding: f64 = 0.0;

  constructor(
    public levels: Levels,
    /** Set if each random point keeps its level. */
    public areKept: bool,
  ) {}

  /** `crowding` is the mean number of points that a site had before its repeats were dropped, or 0. */
  settle(crowding: f64): void {
    const levels = this.levels;
    const leaveGround = levels.step > 0.0 && (levels.stopShort() || levels.haveEmptyLayer());
    this.keepsEmpty = !this.areKept && !leaveGround && areFilled(levels);
    this.skipsEmpty =
      levels.step < 0.0 ||
      (this.keepsEmpty && (levels.count <= FEW_LEVELS || levels.held < 3 || levels.haveSharpGaps()));
    this.crowding = crowding;
    this.chooseCuts(levels.places, 0);
    if (this.areKept) return;
    this.hits = Ints.allocate(levels.count);
    this.sortIntoKinds();
    if (this.followsCuts) this.keepsEmpty = false;
  }

  /** Whether a slice inside the window is taken not to have been recorded. */
  hasGaps(): bool {
    const levels = this.levels;
    for (let k = 0; k < levels.count; k++) if (levels.tallies[k] == 0 && !levels.isOnFace(k)) return this.keepsEmpty;
    return false;
  }

  /** The chance that two random points share a level. */
  chanceOfTie(): f64 {
    const levels = this.levels;
    let sum = 0.0;
    for (let k = 0; k < levels.count; k++) {
      const share = this.areKept
        ? <f64>levels.tallies[k] / <f64>levels.points
        : (this.cuts[k + 1] - this.cuts[k]) / levels.length;
      sum += share * share;
    }
    return sum;
  }

  /** Where a model's point is put. */
  levelOf(value: f64): i32 {
    const level = lastAtMost(this.cuts, this.levels.count, value);
    // A point on the far face must not go to a level that has no share.
    return this.cuts[level] < this.levels.length ? level : this.levels.last;
  }

  /** A level for the random point that stands for one at `own`. */
  draw(stream: Stream, own: i32): i32 {
    if (this.areKept) return own;
    if (this.followsCuts) return this.levelOf(stream.uniform() * this.levels.length);
    const start = this.starts[this.kinds[own]];
    return this.members[start + stream.below(this.starts[this.kinds[own] + 1] - start)];
  }

  /** Whether these draws fill every level that they must. */
  areAllFilled(drawn: Ints, count: i32): bool {
    if (!this.keepsEmpty) return true;
    const hits = this.hits.clear(this.levels.count);
    let filled = 0;
    for (let i = 0; i < count && filled < this.levels.held; i++) filled += i32(hits.increment(drawn[i]) == 0);
    return filled == this.levels.held;
  }

  /** Takes the rule under which the data are likeliest, if the points were spread as `sample` is, or without one evenly. */
  chooseCuts(sample: Doubles, sampled: i32): void {
    const levels = this.levels;
    const crowding = this.crowding;
    const hits = Ints.allocate(levels.count);
    let best = -Infinity;
    for (let rule = NEAREST; rule <= EQUAL_INSIDE; rule++) {
      if (!suitsWindow(rule, levels)) continue;
      const cuts = cutsBy(rule, levels, this.skipsEmpty);
      hits.clear(levels.count);
      for (let i = 0; i < sampled; i++) hits.increment(lastAtMost(cuts, levels.count, sample[i]));
      let likelihood = 0.0;
      let total = 0.0;
      for (let k = 0; k < levels.count; k++) {
        // In steps. One even point for each level joins the sample, so that none is ruled out by chance.
        const even = ((cuts[k + 1] - cuts[k]) * <f64>levels.count) / levels.length;
        let share = ((even + <f64>hits[k]) * <f64>levels.count) / <f64>(levels.count + sampled);
        if (crowding > 0.0) share = 1.0 - Math.exp(-crowding * share);
        total += share;
        if (levels.tallies[k] > 0) likelihood += <f64>levels.tallies[k] * Math.log(share);
      }
      likelihood -= <f64>levels.points * Math.log(total);
      if (likelihood <= best + 1e-6) continue;
      best = likelihood;
      this.cuts = cuts;
    }
  }

  /** Each level's share in steps, by a rule. If the empty levels tell against that, all have 1. */
  private sharesBy(rule: i32): Doubles {
    const levels = this.levels;
    const shares = cutsBy(rule, levels, this.keepsEmpty);
    let isPossible = suitsWindow(rule, levels);
    for (let k = 0; k < levels.count; k++) {
      shares[k] = (shares[k + 1] - shares[k]) / levels.step;
      if (!this.keepsEmpty) continue;
      const expected = (<f64>levels.points * shares[k] * levels.step) / levels.length;
      if (levels.tallies[k] > 0 ? shares[k] < 1e-6 : shares[k] > ON_FACE && expected > SURE_POINTS) isPossible = false;
    }
    if (!isPossible) for (let k = 0; k < levels.count; k++) shares[k] = 1.0;
    return shares;
  }

  /** The number of points in each kind is sufficient for the rule, so keeping those leaves the test exact under all. */
  private sortIntoKinds(): void {
    const levels = this.levels;
    const nearest = this.sharesBy(NEAREST);
    const down = this.sharesBy(DOWN);
    const up = this.sharesBy(UP);
    // Shares that differ by less move a tally by under a tenth of its deviation.
    const alike = min(0.2, 0.1 * sqrt(<f64>levels.count / <f64>levels.points));
    const kinds = (this.kinds = Ints.allocate(levels.count));
    const starts = (this.starts = Ints.allocate(MOST_KINDS + 1).clear(MOST_KINDS + 1));
    const examples = Ints.allocate(MOST_KINDS);
    const tallies = Doubles.zeros(MOST_KINDS);
    const least = Doubles.zeros(MOST_KINDS);
    const most = Doubles.zeros(MOST_KINDS);
    let count = 0;
    for (let k = 0; k < levels.count; k++) {
      kinds[k] = -1;
      if (this.keepsEmpty && levels.tallies[k] == 0) continue;
      let kind = 0;
      for (; kind < count; kind++) {
        const other = examples[kind];
        if (max(abs(nearest[k] - nearest[other]), max(abs(down[k] - down[other]), abs(up[k] - up[other]))) <= alike)
          break;
      }
      if (kind == MOST_KINDS) {
        this.areKept = true;
        this.keepsEmpty = false;
        return;
      }
      if (kind == count) examples[count++] = k;
      starts.increment((kinds[k] = kind));
      tallies.add(kind, <f64>levels.tallies[k]);
      least.add(kind, min(min(1.0, nearest[k]), min(down[k], up[k])));
      most.add(kind, max(max(1.0, nearest[k]), max(down[k], up[k])));
    }
    starts.countsToStarts(count + 1);
    const next = Ints.allocate(count).clear(count);
    this.members = Ints.allocate(levels.count);
    for (let k = 0; k < levels.count; k++) {
      if (kinds[k] >= 0) this.members[starts[kinds[k]] + next.increment(kinds[k])] = k;
    }
    this.followsCuts = isAnyBeyond(tallies, least, most, count, <f64>levels.points);
  }
}

/** Whether some kind has far more or fewer of the points than any shares between the least and the most would give. */
function isAnyBeyond(tallies: Doubles, least: Doubles, most: Doubles, count: i32, points: f64): bool {
  let allLeast = 0.0;
  let allMost = 0.0;
  for (let kind = 0; kind < count; kind++) {
    allLeast += least[kind];
    allMost += most[kind];
  }
  for (let kind = 0; kind < count; kind++) {
    const low = least[kind] / (least[kind] + allMost - most[kind]);
    const high = most[kind] / (most[kind] + allLeast - least[kind]);
    const share = max(low, min(high, tallies[kind] / points));
    if (abs(tallies[kind] - points * share) > SURE_ERRORS * sqrt(points * share * (1.0 - share)) + 2.0) return true;
  }
  return false;
}
