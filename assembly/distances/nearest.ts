import { LastSeen, Points } from "../geometry/points";
import { addImages } from "../geometry/torus";
import { Window } from "../geometry/window";
import { Doubles, Ints } from "../memory";

/** Every point's nearest neighbour. */
export abstract class NearestNeighbours {
  /** In cell order, with any periodic images. */
  x: Doubles = Doubles.allocate(0);
  y: Doubles = Doubles.allocate(0);
  z: Doubles = Doubles.allocate(0);
  squaredDistances: Doubles = Doubles.allocate(0);
  /** The original index of each. */
  indices: Ints = Ints.allocate(0);
  count: i32 = 0;

  private extended: Points = new Points();
  private lastSeen: LastSeen = new LastSeen();

  /** With a margin above 0 the window is a torus, and distances up to the margin are right. */
  constructor(
    public window: Window,
    protected margin: f64,
  ) {}

  update(points: Points): void {
    if (!this.lastSeen.changed(points)) return;
    this.find(this.margin > 0.0 ? addImages(points, this.window, this.margin, this.extended) : points);
  }

  protected abstract find(points: Points): void;

  /** The squared distance from each of some places in the bounding box to the nearest of the points last given to `update`. */
  abstract measureFrom(places: Points, squaredDistances: Doubles): void;
}

/** The distances in the points' own order. @host */
export function nearestDistances(neighbours: NearestNeighbours, points: Points, distances: Doubles): void {
  neighbours.update(points);
  for (let i = 0; i < neighbours.count; i++) distances[neighbours.indices[i]] = sqrt(neighbours.squaredDistances[i]);
}
