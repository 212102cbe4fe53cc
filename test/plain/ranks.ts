// The extreme rank length order by its definition (Myllymäki and others 2017).

/** For each curve, how many are less extreme. */
export function plainRankLengths(curves, alternative) {
  const ranks = curves.map((own) =>
    own
      .map((value, k) => {
        let [below, tied] = [0, 0];
        for (const other of curves) {
          if (other[k] < value) below++;
          else if (other[k] === value) tied++;
        }
        const fromBottom = below + (tied + 1) / 2;
        const fromTop = curves.length + 1 - fromBottom;
        return { less: fromBottom, greater: fromTop }[alternative] ?? Math.min(fromBottom, fromTop);
      })
      .sort((a, b) => a - b),
  );
  const isLessExtreme = (other, own) => {
    const k = own.findIndex((rank, place) => rank !== other[place]);
    return k >= 0 && other[k] > own[k];
  };
  return ranks.map((own) => ranks.filter((other) => isLessExtreme(other, own)).length);
}

/** The share of all measures that are at least one of them. */
export const shareAtLeast = (measures, place = 0) =>
  measures.filter((measure) => measure >= measures[place]).length / measures.length;
