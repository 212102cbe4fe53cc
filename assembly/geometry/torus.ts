import { Ints } from "../memory";
import { Points } from "./points";
import { Window } from "./window";

/**
 * Copies the points, then appends their periodic images within `margin` of the rectangle, at most half a side.
 * `origins`, with room for four times the points, gets the index of the point that each stands for.
 */
export function addImages(
  points: Points,
  window: Window,
  margin: f64,
  extended: Points,
  origins: Ints | null = null,
): Points {
  extended.copyLocations(points);
  for (let i = 0; i < points.count; i++) {
    const x = points.x[i];
    if (x <= margin) extended.push(x + window.width, points.y[i]);
    else if (x >= window.width - margin) extended.push(x - window.width, points.y[i]);
    else continue;
    if (origins !== null) origins[extended.count - 1] = i;
  }
  for (let i = 0, count = extended.count; i < count; i++) {
    const y = extended.y[i];
    if (y <= margin) extended.push(extended.x[i], y + window.height);
    else if (y >= window.height - margin) extended.push(extended.x[i], y - window.height);
    else continue;
    if (origins !== null) origins[extended.count - 1] = i < points.count ? i : origins[i];
  }
  return extended;
}
