// Distances from the points of type 0 to the nearest of another type. The types are in the points' first column.
import { DistanceDistribution } from "../distances/distributions";
import { NearestNeighbours } from "../distances/nearest";
import { Correction, Radii } from "../distances/radii";
import { Boundary } from "../geometry/boundary";
import { Points } from "../geometry/points";
import { Doubles, Scratch } from "../memory";
import { Statistic } from "../simulation";
import { ANY_TYPE } from "./cross-k";

function pointsOfType(points: Points, type: i32, chosen: Points): Points {
  if (type == ANY_TYPE) return points;
  chosen.resetWithZ(0, points.hasZ);
  const column = points.column(0);
  for (let i = 0; i < points.count; i++) if (column[i] == <f64>type) chosen.pushFrom(points, i);
  return chosen;
}

@final
class OfType extends Statistic {
  inner!: Statistic;
  type: i32 = 0;
  private chosen: Points = new Points();

  measure(points: Points, values: Doubles): void {
    const chosen = pointsOfType(points, this.type, this.chosen);
    if (chosen.count > 0) this.inner.measure(chosen, values);
    else values.clear(this.width);
  }
}

/** A statistic of one type's points alone. @host */
export function createOfType(inner: Statistic, type: i32): Statistic {
  const statistic = new OfType(inner.width);
  statistic.inner = inner;
  statistic.type = type;
  return statistic;
}

@final
class CrossG extends DistanceDistribution {
  neighbours!: NearestNeighbours;
  boundary!: Boundary;
  to: i32 = 0;
  private sources: Points = new Points();
  private targets: Points = new Points();
  private distanceStorage: Scratch = new Scratch();
  private limitStorage: Scratch = new Scratch();

  measure(points: Points, values: Doubles): void {
    const neighbours = this.neighbours;
    const targets = pointsOfType(points, this.to, this.targets);
    if (targets.count > 0) neighbours.update(targets);
    const distances = this.distanceStorage.doubles(points.count + 4);
    const limits = this.limitStorage.ints(points.count);
    let count = 0;
    if (this.to == ANY_TYPE) {
      // Among all types, a point's nearest is its nearest neighbour, which the search already has.
      const column = points.column(0);
      for (let at = 0; at < neighbours.count; at++) {
        const i = neighbours.indices[at];
        if (i >= points.count || column[i] != 0.0) continue;
        distances[count] = neighbours.squaredDistances[at];
        limits[count++] = this.limitOf(this.boundary, points.x, points.y, points.z, i);
      }
    } else {
      const sources = pointsOfType(points, 0, this.sources);
      count = sources.count;
      if (targets.count > 0) neighbours.measureFrom(sources, distances);
      else for (let i = 0; i < count; i++) distances[i] = Infinity;
      for (let i = 0; i < count; i++) limits[i] = this.limitOf(this.boundary, sources.x, sources.y, sources.z, i);
    }
    this.distribute(distances, limits, count, values);
  }
}

/** `to` is not 0. @host */
export function createCrossG(neighbours: NearestNeighbours, radii: Radii, correction: Correction, to: i32): Statistic {
  const statistic = new CrossG(radii.count);
  statistic.radii = radii;
  statistic.correction = correction;
  statistic.neighbours = neighbours;
  statistic.boundary = new Boundary(neighbours.window);
  statistic.to = to;
  return statistic;
}
