// A file that is sound but has no point to give. Alone it is an error; among several files it is an empty sample.
import type { PpstatError } from "../../core/errors.js";

export function forWantOfPoints<Failure extends PpstatError>(error: Failure): Failure {
  return Object.defineProperty(error, "isForWantOfPoints", { value: true });
}

export function isForWantOfPoints(error: PpstatError): boolean {
  return "isForWantOfPoints" in error || error.code === "too-few-points";
}
