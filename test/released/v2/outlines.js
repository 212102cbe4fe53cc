// Seeded calls on patterns in detailed outlines. outlines.json has what 0.2.0 gave for each.
const every = (step, values) => Array.from(values).filter((_, k) => k % step === step - 1);
const ofCurve = ({ pValue, statistic, curve }) => ({
  pValue,
  values: [statistic, ...["observed", "lower", "upper"].flatMap((part) => every(16, curve[part]).slice(-6))],
});

/** `source` is a real pattern, and `random` 150 uniform points in its window, whose p-values are not at their floor. */
export const outlineCalls = {
  L: (api, source) => ofCurve(api.summaryTest(source, { simulations: 19, seed: 1 })),
  "L of random points": (api, _, random) => ofCurve(api.summaryTest(random, { simulations: 99, seed: 2 })),
  "L of every fifth point": (api, { x, y, window }) =>
    ofCurve(api.summaryTest(api.pattern({ x: every(5, x), y: every(5, y) }, window), { simulations: 39, seed: 3 })),
  "border L": (api, _, random) => ofCurve(api.summaryTest(random, { correction: "border", rmax: 2, simulations: 39, seed: 4 })),
  "inter-event": (api, source) => ofCurve(api.interEventTest(source, { simulations: 9, seed: 5 })),
  "inter-event of random points": (api, _, random) => ofCurve(api.interEventTest(random, { simulations: 99, seed: 6 })),
};

export const randomIn = (api, { window }) => api.simulate({ model: "binomial", n: 150 }, window, { seed: 1 });
