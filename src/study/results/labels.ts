// The labels by which a study's models and tests are shown and named.

export function valueText(value: unknown): string {
  return typeof value === "object" ? JSON.stringify(value) : String(value);
}

/** A name with the values that tell its variants apart. */
export function labelOf(name: string, varied: Record<string, unknown>): string {
  return [
    name,
    ...Object.entries(varied).map(([key, value]) => (key === name ? valueText(value) : `${key}=${valueText(value)}`)),
  ].join(" ");
}

/** A label that repeats an earlier one is numbered, as in "uniformity (2)". */
export function distinctLabels(labels: readonly string[]): string[] {
  const seen = new Map<string, number>();
  return labels.map((label) => {
    const count = (seen.get(label) ?? 0) + 1;
    seen.set(label, count);
    return count === 1 ? label : `${label} (${count})`;
  });
}
