// Statistics that rest on an intensity.
import { PairSum } from "../distances/pair-sum";
import { LastSeen, Points } from "../geometry/points";
import { Doubles } from "../memory";
import { Statistic } from "../simulation";
import { Field } from "./field";
import { LONE_POINT, Smoother } from "./smoother";

/** Gives an inner statistic the points with their intensities as the first column. */
@final
class WithIntensity extends PairSum {
  inner!: PairSum;
  smoother: Smoother | null = null;
  field: Field | null = null;
  private weighted: Points = new Points();

  arrange(points: Points): void {
    const smoother = this.smoother;
    this.weighted.copyLocations(points);
    this.weighted.resetColumns(1, 0);
    const column = this.weighted.column(0);
    if (smoother !== null) smoother.sum(points, null);
    for (let i = 0; i < points.count; i++)
      column[i] =
        smoother !== null
          ? smoother.intensityWithout(points.x[i], points.y[i], LONE_POINT)
          : this.field!.at(points.x[i], points.y[i]);
    this.inner.arrange(this.weighted);
  }

  measurePart(_points: Points, part: i32, parts: i32, values: Doubles): void {
    this.inner.measurePart(this.weighted, part, parts, values);
  }
}

/** `inner` must be a `PairSum`. The intensity is estimated afresh from each pattern, or read from a field. @host */
export function createWithIntensity(inner: Statistic, smoother: Smoother | null, field: Field | null): Statistic {
  const statistic = new WithIntensity(inner.width);
  statistic.inner = changetype<PairSum>(inner);
  statistic.smoother = smoother;
  statistic.field = field;
  return statistic;
}

/** So many points with the overall share are added at every place, which settles it where there are none. */
const PRIOR_POINTS: f64 = 0.01;

/** The local mean of the points' first column, at each of some places. */
@final
class LocalShare extends Statistic {
  smoother!: Smoother;
  places!: Points;
  overall: f64 = 0.0;
  totals: Doubles = Doubles.allocate(0);
  private lastSeen: LastSeen = new LastSeen();

  measure(points: Points, values: Doubles): void {
    if (this.lastSeen.changed(points)) this.sumAtPlaces(points, null, this.totals);
    this.sumAtPlaces(points, points.column(0), values);
    for (let k = 0; k < this.width; k++)
      values[k] = (values[k] + PRIOR_POINTS * this.overall) / (this.totals[k] + PRIOR_POINTS);
  }

  private sumAtPlaces(points: Points, weights: Doubles | null, values: Doubles): void {
    const smoother = this.smoother;
    smoother.sum(points, weights);
    for (let k = 0; k < this.width; k++)
      values[k] = smoother.valueAt(smoother.sums, this.places.x[k], this.places.y[k]);
  }
}

/** @host */
export function createLocalShare(smoother: Smoother, places: Points, overall: f64): Statistic {
  const statistic = new LocalShare(places.count);
  statistic.smoother = smoother;
  statistic.places = places;
  statistic.overall = overall;
  statistic.totals = Doubles.allocate(places.count);
  return statistic;
}
