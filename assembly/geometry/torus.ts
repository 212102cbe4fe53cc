import { Ints } from "../memory";
import { pointCoordinates, Points } from "./points";
import { Window } from "./window";

/** A point and its images are at most this many. */
export function copiesOnTorus(window: Window): i32 {
  return window.depth > 0.0 ? 8 : 4;
}

/**
 * Copies the points, then appends their periodic images within `margin` of the rectangle or box, at most half a side.
 * `origins`, with room for all the copies, gets the index of the point that each image stands for.
 */
export function addImages(
  points: Points,
  window: Window,
  margin: f64,
  extended: Points,
  origins: Ints | null = null,
): Points {
  extended.copyLocations(points);
  for (let axis = 0; axis < 2 + i32(points.hasZ); axis++) {
    const side = window.sideAlong(axis);
    let places = pointCoordinates(extended, axis);
    for (let i = 0, count = extended.count; i < count; i++) {
      const place = places[i];
      if (place > margin && place < side - margin) continue;
      extended.pushFrom(extended, i);
      places = pointCoordinates(extended, axis);
      places[extended.count - 1] = place <= margin ? place + side : place - side;
      if (origins !== null) origins[extended.count - 1] = i < points.count ? i : origins[i];
    }
  }
  return extended;
}
