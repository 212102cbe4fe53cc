// PROJ's database and programs, from the installations whose folders are given on the command line.
import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import startSqlite from "sql.js";
import { DEGREE } from "../../src/io/systems/definition.js";

/** The first is the source, and any others are older editions to compare with. */
export const INSTALLATIONS = process.argv.length > 2 ? process.argv.slice(2) : ["/usr"];
const database = new (await startSqlite()).Database(readFileSync(join(INSTALLATIONS[0], "share/proj/proj.db")));

export function rowsOf<Row>(query: string, ...values: (string | number)[]): Row[] {
  const [result] = database.exec(query, values);
  return (result?.values ?? []).map(
    (row) => Object.fromEntries(row.map((cell, k) => [result.columns[k], cell])) as Row,
  );
}

export function run(program: string, args: readonly string[], input = "", prefix = INSTALLATIONS[0]): string {
  return execFileSync(join(prefix, "bin", program), args, {
    input,
    env: { PROJ_DATA: join(prefix, "share/proj") },
    encoding: "utf8",
    stdio: "pipe",
  });
}

const SEXAGESIMAL = 9110;

/** In metres, in degrees, or as a ratio. */
export function plainValue(value: number, authority: string, unit: number): number {
  if (Number(unit) === SEXAGESIMAL) {
    const [, degrees, minutes, seconds, rest] = /^(\d+)\.(\d\d)(\d\d)(\d+)$/.exec(Math.abs(value).toFixed(12))!;
    return Math.sign(value) * (Number(degrees) + Number(minutes) / 60 + Number(`${seconds}.${rest}`) / 3600);
  }
  const [{ type, size }] = rowsOf<{ type: string; size: number }>(
    "SELECT type, conv_factor size FROM unit_of_measure WHERE auth_name = ? AND code = ?",
    authority,
    unit,
  );
  return tidy(type === "angle" ? (value * size) / DEGREE : value * size);
}

/** Drops the noise of the last digits. */
export const tidy = (value: number): number => Number(value.toPrecision(13));
