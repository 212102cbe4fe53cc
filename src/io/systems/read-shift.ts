// The shift to WGS 84 that a description names, as seven parameters.
import { quoted } from "../../core/words.js";
import { datumKeyOf, keyOf, NotUnderstood, type Definition, type Helmert } from "./definition.js";

const ORDER = [..."xyz"]
  .map((axis) => `${axis}axistranslation`)
  .concat(
    [..."xyz"].map((axis) => `${axis}axisrotation`),
    "scaledifference",
  );

/** From named values in metres, arc seconds and ppm. Undefined for a change by a grid, or to another datum. */
export function helmertOf(
  method: string,
  values: readonly [name: string, value: number][],
  { datum: target }: Definition,
): Helmert | undefined {
  const isToWorld = /^(wgs(19)?84|worldgeodeticsystem1984)/.test(datumKeyOf(target?.name ?? ""));
  if (!isToWorld || !/^(geocentric translation|position vector|coordinate frame)/i.test(method)) return undefined;
  const strange = values.find(([name]) => !ORDER.includes(keyOf(name)));
  if (strange) throw new NotUnderstood(`the unknown parameter ${quoted(strange[0])}`);
  const sense = /^coordinate frame/i.test(method) ? -1 : 1;
  return ORDER.map(
    (key) => (values.find(([name]) => keyOf(name) === key)?.[1] ?? 0) * (key.endsWith("rotation") ? sense : 1),
  );
}
