// What 0.2.0 allowed only because of the order of its overloads. Each marked line no longer compiles.
import type { PluginStudyOptions, powerStudy, simulate, UserModel } from "ppstat";

export const options = (given: Parameters<typeof powerStudy>[1]): PluginStudyOptions => given; // superseded
export const model = (given: Parameters<typeof simulate>[0]): UserModel => given; // superseded
