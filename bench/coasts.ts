// One made-up island, outlined in more or less detail.
import { encode } from "fast-png";
import { readWindow } from "ppstat/io";

/** Bays within bays: each wave is about twice as short as the last, and a little more than half as deep. */
function radiusAt(angle: number, shortest: number): number {
  let radius = 1;
  for (let waves = 3; waves < shortest; waves = Math.ceil(1.9 * waves))
    radius += (0.4 * Math.sin(waves * angle + waves * waves)) / waves ** 0.85;
  return radius;
}

/** More vertices show more bays, as a finer map does. */
export function coast(vertices: number): { type: "Polygon"; coordinates: number[][][] } {
  const ring = Array.from({ length: vertices }, (_, k) => {
    const angle = (2 * Math.PI * k) / vertices;
    const radius = radiusAt(angle, vertices / 2);
    return [radius * Math.cos(angle), radius * Math.sin(angle)];
  });
  return { type: "Polygon", coordinates: [ring] };
}

/** The window that is traced from a square mask of the island. Its bays are the same at any number of pixels. */
export async function tracedCoast(side: number): ReturnType<typeof readWindow> {
  const data = new Uint8Array(side * side);
  for (let row = 0; row < side; row++) {
    for (let column = 0; column < side; column++) {
      const [x, y] = [(2.8 * column) / side - 1.4, (2.8 * row) / side - 1.4];
      const squared = x * x + y * y;
      data[row * side + column] = 255 * Number(squared < 0.4 || squared < radiusAt(Math.atan2(y, x), 100) ** 2);
    }
  }
  return readWindow({ name: "mask.png", content: encode({ width: side, height: side, channels: 1, data }) });
}
