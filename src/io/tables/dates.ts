// Dates that begin with the year, which is the only order that cannot be misread.

const DATE =
  /^(\d{4})[-/](0?[1-9]|1[0-2])(?:[-/](0?[1-9]|[12]\d|3[01])(?:[T ]([01]?\d|2[0-4]):([0-5]\d)(?::([0-5]\d)(?:\.\d+)?)?(?:Z| ?UTC| ?[+-]\d\d(?::?\d\d)?)?)?)?$/;

/** The digits of a month, day, minute or second, which sort as the dates do. A time zone is not heeded. */
export function dateDigits(text: string): string | undefined {
  return DATE.exec(text)
    ?.slice(1)
    .map((part: string | undefined) => part?.padStart(2, "0") ?? "")
    .join("");
}

/** Negative if the date is the earlier. The bound's precision counts, so noon of a day is neither before nor after that day. */
export function compareDates(digits: string, bound: string): number {
  const start = "00000101000000".slice(digits.length);
  return Number((digits + start).slice(0, bound.length)) - Number(bound);
}
