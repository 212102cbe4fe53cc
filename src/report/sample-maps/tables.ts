// What a reader is shown of the intensity in each of many samples.
import { extent } from "d3-array";
import type { IntensityEstimate } from "../../analyses/intensity.js";
import type { GroupedMaps, MappedSample } from "../../analyses/maps-of-samples.js";
import type { Warning } from "../../core/errors.js";
import { counted, figure, lengthText, perArea } from "../../core/words.js";
import { warningsOfSamples } from "../../methods/groups/warnings.js";
import { csvLine } from "../csv.js";
import { groupLabel } from "../results/groups.js";
import type { Section } from "../results/sections.js";

type Mapped = MappedSample & { result: IntensityEstimate; area: number };

export function mappedIn({ groups }: GroupedMaps): Mapped[] {
  return groups.filter((sample): sample is Mapped => sample.result !== null);
}

export function mapsWarnings(maps: GroupedMaps): Warning[] {
  return warningsOfSamples(
    mappedIn(maps).map(({ group, result }) => ({ name: groupLabel(group), warnings: result.warnings })),
  );
}

/** The mean over the window, and the map's lowest and highest values. */
function levelsOf({ n, area, result }: Mapped): number[] {
  return [n / area, ...(extent(result.map.values.flat()) as number[])];
}

/** The paths of the maps that were written. */
export type MapFiles = ReadonlyMap<MappedSample, string>;

export function describeMaps(
  maps: GroupedMaps,
  files: MapFiles,
): { title: string; summary: string; sections: Section[] } {
  const mapped = mappedIn(maps);
  const { unit } = mapped[0].result;
  const isChosen = mapped.some(({ ownBandwidth }) => ownBandwidth !== null);
  const sections = [
    {
      heading: `Mean, lowest and highest are points ${perArea(unit)}`,
      header: [
        maps.by,
        "Points",
        "Mean",
        "Lowest",
        "Highest",
        ...(isChosen ? ["Own bandwidth"] : []),
        ...(files.size > 0 ? ["Map"] : []),
      ],
      rows: mapped.map((sample) => [
        groupLabel(sample.group),
        String(sample.n),
        ...levelsOf(sample).map((level) => figure(level, 3)),
        ...(isChosen ? [sample.ownBandwidth === null ? "" : figure(sample.ownBandwidth, 3)] : []),
        ...(files.size > 0 ? [files.get(sample)!] : []),
      ]),
    },
    {
      heading: "Samples that could not be mapped",
      rows: maps.groups.flatMap(({ group, n, error }) =>
        error ? [[groupLabel(group), counted(n, "point"), error.message]] : [],
      ),
    },
  ];
  return {
    title: `Kernel estimate of the intensity, by ${maps.by}`,
    summary: `${counted(mapped.length, "sample")} with a bandwidth of ${lengthText(maps.bandwidth, unit, 3)}${isChosen ? ", the middle one of their own" : ""}`,
    sections: sections.filter(({ rows }) => rows.length > 0),
  };
}

export function mapsCsv({ columns, groups, bandwidth }: GroupedMaps, files: MapFiles): string {
  const header = [...columns, "n", "area", "mean", "lowest", "highest", "bandwidth", "own_bandwidth", "map", "error"];
  const rows = groups.map((sample) => [
    ...sample.values,
    sample.n,
    sample.area,
    ...(sample.result ? [...levelsOf(sample as Mapped), bandwidth] : [null, null, null, null]),
    sample.ownBandwidth,
    files.get(sample),
    sample.error?.message,
  ]);
  return [header, ...rows].map(csvLine).join("\n");
}
