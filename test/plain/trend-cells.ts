// The trend null's splitting of cells on the unit square, for up to 400 points, by counting the points in each block.

/** The counts of the cells within `radius` of one, on a grid of `side` × `side`. */
function blockAt(points, side, column, row, radius = 1) {
  const counts = [];
  for (let i = Math.max(0, column - radius); i <= Math.min(side - 1, column + radius); i++) {
    for (let j = Math.max(0, row - radius); j <= Math.min(side - 1, row + radius); j++)
      counts.push(points.filter(([x, y]) => Math.floor(side * x) === i && Math.floor(side * y) === j).length);
  }
  const total = counts.reduce((sum, count) => sum + count, 0);
  const mean = total / counts.length;
  const chiSquared = counts.reduce((sum, count) => sum + (count - mean) ** 2 / mean, 0);
  return { cells: counts.length, total, mean, chiSquared };
}

function isSplit(points, [x, y], level, background) {
  const side = 8 * 2 ** level;
  const [column, row] = [Math.floor(side * x), Math.floor(side * y)];
  const [own, block] = [0, 1].map((radius) => blockAt(points, side, column, row, radius));
  if (own.total < 3 || block.chiSquared <= 20) return false;
  if (block.total / points.length >= (level === 0 ? 0.06 : 0.12) + (background * 9) / side ** 2) return true;
  if (level > 0 || block.chiSquared <= 30) return false;
  const offsets = [-2, -1, 0, 1, 2];
  return offsets
    .flatMap((across) => offsets.map((up) => blockAt(points, side, column + across, row + up)))
    .some(
      ({ cells, mean, chiSquared }) =>
        cells >= 5 && chiSquared <= 20 && mean >= Math.max(points.length / 64, 0.6 * own.total),
    );
}

/** How many times each point's cell is halved. */
export function plainLevels(points) {
  const outsideHotspots = points.filter((point) => !isSplit(points, point, 0, 1)).length / points.length;
  const background = Math.min(1, outsideHotspots / 0.6);
  return points.map((point) => {
    let level = 0;
    while (isSplit(points, point, level, background)) level++;
    return level;
  });
}
