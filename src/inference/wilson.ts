const NORMAL_97_5 = 1.959963984540054;

/** The 95% score interval for a proportion (Wilson 1927). */
export function wilsonInterval(successes: number, trials: number): [lower: number, upper: number] {
  const zSquared = NORMAL_97_5 * NORMAL_97_5;
  const centre = (successes + zSquared / 2) / (trials + zSquared);
  const half =
    (NORMAL_97_5 * Math.sqrt((successes * (trials - successes)) / trials + zSquared / 4)) / (trials + zSquared);
  return [successes === 0 ? 0 : centre - half, successes === trials ? 1 : centre + half];
}
