// The parts that the plane and space each have their own of. All that is built on them serves both.
import { Points } from "../geometry/points";
import { Window } from "../geometry/window";
import { createSpaceNeighbours } from "../space/neighbours";
import { createSpaceSearch } from "../space/search";
import { NearestNeighbours } from "./nearest";
import { PairSearch } from "./pairs";
import { PlaneNeighbours } from "./plane-neighbours";
import { PlaneSearch } from "./plane-search";

export function pairSearchFor(window: Window): PairSearch {
  if (window.depth > 0.0) return createSpaceSearch();
  return new PlaneSearch();
}

/** @host */
export function createNearestNeighbours(window: Window, margin: f64): NearestNeighbours {
  if (window.depth > 0.0) return createSpaceNeighbours(window, margin);
  return new PlaneNeighbours(window, margin);
}

/** @host */
export function countCandidatePairs(points: Points, window: Window, radius: f64): f64 {
  const search = pairSearchFor(window);
  search.arrange(points, window, 0.0, radius);
  return search.countCandidates();
}
