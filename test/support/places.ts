import { passageBetween } from "../../src/io/systems/between.js";
import { systemNamed } from "../../src/io/systems/systems.js";

/** On a sphere, which is close enough for a tolerance. */
export function metresApart([x, y], [u, v]) {
  const across = (((x - u + 540) % 360) - 180) * Math.cos((y * Math.PI) / 180);
  return 111_195 * Math.hypot(across, y - v);
}

export function inWgs84(text, place) {
  const { transform = (same) => same, warnings } = passageBetween(systemNamed(text), systemNamed("EPSG:4326"), place);
  return { degrees: transform(place), warnings };
}
