// Parquet's logical types, where the parser would round a value, leave it raw, or fail without naming the column.
import type { ParquetParsers, SchemaElement } from "hyparquet";

export type Convert = (value: unknown) => unknown;

const DIGITS_OF_UNIT = { MILLIS: 3, MICROS: 6, NANOS: 9 };

/** A date, or its text if it is finer than the millisecond that a date can hold. */
function instantOf(ticks: bigint, digits: number): Date | string {
  const perMillisecond = 10n ** BigInt(digits - 3);
  const rest = ((ticks % perMillisecond) + perMillisecond) % perMillisecond;
  const date = new Date(Number((ticks - rest) / perMillisecond));
  return rest === 0n ? date : String(date.toJSON()).replace("Z", `${String(rest).padStart(digits - 3, "0")}Z`);
}

export const parsers: Partial<ParquetParsers> = {
  timestampFromMicroseconds: (ticks) => instantOf(ticks, DIGITS_OF_UNIT.MICROS),
  timestampFromNanoseconds: (ticks) => instantOf(ticks, DIGITS_OF_UNIT.NANOS),
  geometryFromBytes: (bytes) => bytes,
  geographyFromBytes: (bytes) => bytes,
};

function timeOf(ticks: bigint, digits: number): string {
  const instant = instantOf(ticks, digits);
  return (typeof instant === "string" ? instant : instant.toJSON()).slice(11).replace(/(\.000)?Z$/, "");
}

/** Whole ones keep every digit, since warehouses store identifiers so. */
function decimalOf(stored: unknown, scale: number): bigint | number {
  const unscaled =
    stored instanceof Uint8Array
      ? BigInt.asIntN(
          8 * stored.length,
          stored.reduce((sum, byte) => (sum << 8n) + BigInt(byte), 0n),
        )
      : BigInt(stored as number | bigint);
  const unit = 10n ** BigInt(scale);
  return unscaled % unit === 0n ? unscaled / unit : Number(`${unscaled}e-${scale}`);
}

const MOST_SCALE = 400;

/** The name of a column's type, if its values cannot be read. */
export function unreadTypeOf({ converted_type: older, logical_type: logical }: SchemaElement): string | undefined {
  if (older === "INTERVAL" || older === "BSON") return older;
  if (logical?.type === "BSON") return logical.type;
  return logical && !logical.type ? "unknown" : undefined;
}

/** What to do with the values of a column that the parser would get wrong. Its element is changed to have them left raw. */
export function takeOverConversion(element: SchemaElement): Convert | undefined {
  const { converted_type: older, logical_type: logical } = element;
  const unlessNull =
    (convert: Convert): Convert =>
    (value) =>
      value === null || value === undefined ? value : convert(value);
  if (older === "DECIMAL" || logical?.type === "DECIMAL") {
    const scale = logical?.type === "DECIMAL" ? logical.scale : (element.scale ?? 0);
    if (!(scale >= 0 && scale <= MOST_SCALE)) throw new RangeError("a decimal column's scale is damaged");
    delete element.converted_type;
    return unlessNull((value) => decimalOf(value, scale));
  }
  if (older === "TIME_MILLIS" || older === "TIME_MICROS" || logical?.type === "TIME") {
    const unit = logical?.type === "TIME" ? logical.unit : older === "TIME_MILLIS" ? "MILLIS" : "MICROS";
    return unlessNull((value) => timeOf(BigInt(value as number | bigint), DIGITS_OF_UNIT[unit]));
  }
  if (logical?.type === "DATE") element.converted_type = "DATE";
  return undefined;
}
