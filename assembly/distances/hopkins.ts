import { Points } from "../geometry/points";
import { Window } from "../geometry/window";
import { Doubles } from "../memory";
import { PLACES_STREAM } from "../random/reserved";
import { Stream } from "../random/stream";
import { Statistic } from "../simulation";
import { NearestNeighbours } from "./nearest";

/** Uniform places in the window. They are the same on every call, so data and simulations are measured alike. @host */
export function scatterPlaces(window: Window, count: i32): Points {
  const stream = new Stream();
  stream.restart(0.0, 0, 0.0, PLACES_STREAM);
  const places = new Points();
  window.scatter(stream, places, count);
  return places;
}

/**
 * Hopkins and Skellam (1954): x = P / (P + I), where P is the mean squared distance from a place to the nearest point,
 * and I is that from a point to its nearest neighbour. Their coefficient of aggregation P / I is infinite for doubled
 * points, and has the same ranks.
 */
@final
class Hopkins extends Statistic {
  neighbours!: NearestNeighbours;
  places!: Points;
  squaredDistances: Doubles = Doubles.allocate(0);

  measure(points: Points, values: Doubles): void {
    const neighbours = this.neighbours;
    const places = this.places;
    neighbours.update(points);
    let fromPoints = 0.0;
    for (let i = 0; i < points.count; i++) fromPoints += neighbours.squaredDistances[i];
    let fromPlaces = 0.0;
    neighbours.measureFrom(places, this.squaredDistances);
    for (let k = 0; k < places.count; k++) fromPlaces += this.squaredDistances[k];
    fromPlaces /= <f64>places.count;
    values[0] = fromPlaces / (fromPlaces + fromPoints / <f64>points.count);
  }
}

/** @host */
export function createHopkins(neighbours: NearestNeighbours, places: Points): Statistic {
  const statistic = new Hopkins(1);
  statistic.neighbours = neighbours;
  statistic.places = places;
  statistic.squaredDistances = Doubles.allocate(places.count);
  return statistic;
}
