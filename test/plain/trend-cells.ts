// The trend null's splitting of cells on the unit square, for up to 400 points, by counting the points in each block.

/** The counts of the cells within `radius` of one, on a grid of `side` × `side`. */
function blockAt(points, side, column, row, radius = 1) {
  const counts = [];
  const near = points.filter(
    ([x, y]) => Math.abs(side * x - column) <= radius + 1 && Math.abs(side * y - row) <= radius + 1,
  );
  for (let i = Math.max(0, column - radius); i <= Math.min(side - 1, column + radius); i++) {
    for (let j = Math.max(0, row - radius); j <= Math.min(side - 1, row + radius); j++)
      counts.push(near.filter(([x, y]) => Math.floor(side * x) === i && Math.floor(side * y) === j).length);
  }
  const total = counts.reduce((sum, count) => sum + count, 0);
  const mean = total / counts.length;
  const chiSquared = counts.reduce((sum, count) => sum + (count - mean) ** 2 / mean, 0);
  return { cells: counts.length, total, mean, chiSquared };
}

/** The points at the places that stand far above all others, and whether there are over three such. */
function outstandingOf(points) {
  const isIn = ([x, y], [column, row], from, to) =>
    [8 * x - column, 8 * y - row].every((offset) => offset >= from && offset < to);
  const corners = Array.from({ length: 64 }, (_, cell) => [cell % 8, cell >> 3]);
  const places = [];
  while (places.length < 13) {
    const isFree = (point) => !places.some(({ corner }) => isIn(point, corner, -1, 3));
    const centres = corners.map((corner) => corner.map((at) => (at + 0.5) / 8));
    const heightAt = (corner) => {
      const [count, cells] = [points, centres].map(
        (list) => list.filter((point) => isFree(point) && isIn(point, corner, 0, 2)).length,
      );
      return (count - (cells * points.length) / 64) / Math.sqrt(points.length / 16);
    };
    places.push(
      corners
        .map((corner) => ({ corner, height: heightAt(corner) }))
        .reduce((a, b) => (b.height > a.height + 1e-9 ? b : a)),
    );
  }
  const last = places.findLastIndex(
    ({ height }, k) =>
      k < 12 && height >= (k < 3 ? Math.max(4, 1.8 * places[k + 1].height) : Math.max(3.5, 4 * places[k + 1].height)),
  );
  return [
    points.filter((point) => places.slice(0, last + 1).some(({ corner }) => isIn(point, corner, -1, 3))),
    last >= 3,
  ];
}

function isSplit(points, [x, y], level, background, outstanding) {
  const side = 8 * 2 ** level;
  const [column, row] = [Math.floor(side * x), Math.floor(side * y)];
  const [own, block] = [0, 1].map((radius) => blockAt(points, side, column, row, radius));
  if (own.total < 3 || block.chiSquared <= 20) return false;
  const among = blockAt(outstanding, side, column, row, 0).total > 0 ? outstanding : points;
  if (block.total >= (level === 0 ? 0.06 : 0.12) * among.length + (background * 9 * points.length) / side ** 2)
    return true;
  if (level > 0 || block.chiSquared <= 30) return false;
  const offsets = [-2, -1, 0, 1, 2];
  return offsets
    .flatMap((across) => offsets.map((up) => blockAt(points, side, column + across, row + up)))
    .some(
      ({ cells, mean, chiSquared }) =>
        cells >= 5 && chiSquared <= 20 && mean >= Math.max(points.length / 64, 0.6 * own.total),
    );
}

/** For each point, one more than the deepest level at which it lies in a clump with this share of all points. */
export function plainClumpLevels(points, share) {
  const wanted = points.map(() => 0);
  for (const level of [0, 1, 2, 3, 4, 5, 6]) {
    const side = 8 * 2 ** level;
    const cells = points.map((point) => point.map((at) => Math.floor(side * at)));
    for (const [column, row] of cells) {
      const [block, round] = [1, 3].map((radius) => blockAt(points, side, column, row, radius));
      const due = block.cells * round.mean;
      if (block.total - due < Math.max(share * points.length, 3.5 * Math.sqrt(due))) continue;
      cells.forEach(([i, j], k) => Math.abs(i - column) <= 1 && Math.abs(j - row) <= 1 && (wanted[k] = level + 1));
    }
  }
  return wanted;
}

/** How many times each point's cell is halved. */
export function plainLevels(points, isFine = false) {
  const wanted = isFine ? plainClumpLevels(points, 0.015) : [];
  const holdsWanting = (point, level) =>
    blockAt(
      points.filter((_, k) => wanted[k] > level),
      8 << level,
      ...point.map((at) => Math.floor(at * (8 << level))),
      0,
    ).total > 0;
  const [outstanding, areMany] = outstandingOf(points);
  const outsideHotspots = points.filter((point) => !isSplit(points, point, 0, 1, outstanding)).length / points.length;
  const background = Math.min(1, outsideHotspots / 0.6, areMany ? (1 - outstanding.length / points.length) / 0.6 : 1);
  return points.map((point) => {
    let level = 0;
    while (isSplit(points, point, level, background, outstanding) || (level < 6 && holdsWanting(point, level))) level++;
    return level;
  });
}
