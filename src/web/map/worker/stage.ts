// From an arrangement to a scene. Each step is done again only if what it depends on has changed.
import { keyOfObject } from "../../../core/cache.js";
import { boxOf, type Position } from "../../../geometry/window.js";
import { refusalOf } from "../../../execution/tasks.js";
import type { InputFile } from "../../../io/tables/table.js";
import { openWindow } from "../../../io/windows/read-window.js";
import { unlessFaulty } from "../../engine/reading.js";
import type { Arrangement, FileId, Summary, Theme } from "../messages.js";
import type { Choices } from "../settings.js";
import { backdropOf, readLayer, type Backdrop } from "./beneath.js";
import { readCloud, rowOptionsOf, type Cloud } from "./cloud.js";
import { classesOf, colouringOf, oneColour, shadingOf } from "./colouring.js";
import { Columns, type Variable } from "./columns.js";
import { groundOf } from "./ground.js";
import { borderOf, type Border, type Place } from "./outline.js";
import { guessSamples, oneSample, pointsOf, sampleName, samplesBy, type Samples, type Shown } from "./samples.js";

export interface Scene {
  cloud: Cloud;
  columns: Columns;
  shown: Shown;
  /** The column by which the points are coloured. */
  variable: Variable | undefined;
  /** For each point that is shown, an index of the palette, in which 0 hides it. */
  shades: Uint16Array;
  palette: Uint32Array;
  border: Border;
  /** Of a window that is being drawn. */
  corners: readonly Position[];
  backdrop: Backdrop | undefined;
  theme: Theme;
  summary: Summary;
}

/** Stands for an earlier step's result, among what a later one depends on. */
const idOf = (result: object | undefined): number | undefined => result && keyOfObject(result);

export class Stage {
  private readonly steps = new Map<string, { key: string; result: Promise<unknown> }>();
  private notes: string[] = [];

  constructor(private readonly files: ReadonlyMap<FileId, InputFile>) {}

  async arrange(arrangement: Arrangement): Promise<Scene | undefined> {
    const { file, condition, choices, theme, window } = arrangement;
    const options = rowOptionsOf(arrangement.options);
    this.notes = [];
    const cloud = await this.step("cloud", [file, options, condition], () => {
      // Every other step depends on the points.
      this.steps.clear();
      return readCloud(this.files.get(file)!, options, condition);
    });
    if (!cloud) return undefined;
    const columns = await this.step("columns", [], () => new Columns(cloud));
    const samples = await this.samples(cloud, columns, choices);
    const names = samples.columns.length > 0 ? samples.values.map(sampleName) : [];
    const current = names.length === 0 || choices.sample === null ? -1 : Math.max(0, names.indexOf(choices.sample!));
    const shown = await this.step("shown", [idOf(samples), current], () => pointsOf(cloud, samples, current));

    const variable = await this.variable(columns, samples, choices);
    const classes =
      variable &&
      (await this.step("classes", [idOf(variable), choices.asTypes], () => classesOf(variable, choices.asTypes)));
    const shading = await this.step("shading", [idOf(shown), idOf(classes)], () => shadingOf(cloud, shown, classes));
    const { palette, ...legend } = classes ? colouringOf(classes, shading, choices, theme) : oneColour(theme);

    const sampleColumns = samples.columns.map((index) => columns.nameOf(index));
    const place = { cloud, shown, by: sampleColumns.map(({ key }) => key), values: samples.values[current] };
    const border = await this.border(arrangement, place);
    const corners = typeof window === "object" && "corners" in window ? border.parts.flat(2) : [];
    const backdrop = await this.backdrop(arrangement, place, border);

    const { xmin, ymin, xmax, ymax } = shown.box;
    const vertices = border.parts.flat(2).filter(([x, y]) => Number.isFinite(x + y));
    const [x, y] = cloud.axes.map((index, axis) =>
      cloud.stored.table.hasHeader && !cloud.isOfBoxes ? columns.nameOf(index).name : "xyz"[axis],
    );
    const summary: Summary = {
      axes: [x, y],
      points: shown.box,
      whole: boxOf([[xmin, ymin], [xmax, ymax], ...vertices]),
      count: shown.points.length,
      ...columns.offered(),
      legend: variable && { ...legend, column: columns.nameOf(variable.index), asTypes: classes!.asTypes },
      samples: { columns: sampleColumns, names, current },
      beneath: backdrop?.key,
      notes: [...this.notes, ...(backdrop?.warnings ?? [])],
    };
    const { shades } = shading;
    return { cloud, columns, shown, variable, shades, palette, border, corners, backdrop, theme, summary };
  }

  private step<Result>(name: string, inputs: unknown[], work: () => Result | Promise<Result>): Promise<Result> {
    const key = JSON.stringify(inputs);
    if (this.steps.get(name)?.key !== key) {
      const result = (async () => work())();
      this.steps.set(name, { key, result });
    }
    return this.steps.get(name)!.result as Promise<Result>;
  }

  /** For the faults of the map's own choices, which nothing else would report. `what` begins the note. */
  private orNote<Result>(what: string, work: Promise<Result>): Promise<Result | undefined> {
    return work.catch((error: unknown) => {
      const { message, problem } = refusalOf(error).refusal;
      return void this.notes.push(problem ? `${what} ${problem}` : message);
    });
  }

  private async samples(cloud: Cloud, columns: Columns, { samples: keys }: Choices): Promise<Samples> {
    const found = this.step("samples", [keys], () => {
      const indices = keys?.map((key) => columns.indexOf(key));
      return indices ? samplesBy(cloud, columns, indices) : guessSamples(cloud, columns);
    });
    return (await this.orNote("“Samples”", found)) ?? this.step("one sample", [], () => oneSample(cloud));
  }

  private variable(columns: Columns, samples: Samples, { colourBy }: Choices): Promise<Variable | undefined> {
    const find = async (): Promise<Variable | undefined> => {
      if (colourBy === "") return undefined;
      const index =
        colourBy === undefined
          ? await this.step("guess", [], () => columns.guessTypes(samples.columns))
          : columns.indexOf(colourBy);
      return index === undefined ? undefined : this.step("variable", [index], () => columns.variable(index));
    };
    return this.orNote("“Colour by”", find());
  }

  private async border(arrangement: Arrangement, place: Place): Promise<Border> {
    const { window, options } = arrangement;
    const { decimal, pixelSize, coordinates, crs } = options;
    const file = typeof window === "object" && "file" in window ? window.file : undefined;
    const opened = await this.step("outline", [file, decimal, pixelSize, place.by], async () =>
      file === undefined ? undefined : openWindow(this.files.get(file)!, { decimal, pixelSize }, place.by),
    ).catch((error: unknown) => void refusalOf(error));
    return this.step(
      "border",
      [idOf(place.shown), window, idOf(opened), coordinates, crs],
      async () => (await unlessFaulty(borderOf(arrangement, place, opened))) ?? { parts: [] },
    );
  }

  private async backdrop(arrangement: Arrangement, place: Place, { given }: Border): Promise<Backdrop | undefined> {
    const { beneath, options, theme } = arrangement;
    const { pixelSize, coordinates, crs } = options;
    const read = this.step(
      "layer",
      [beneath, idOf(place.shown), idOf(given), pixelSize, coordinates, crs],
      async () => {
        if (beneath === undefined) return undefined;
        const over = (window: typeof given) => groundOf(place.cloud, place.shown.box, window, options);
        return readLayer(
          this.files.get(beneath)!,
          (await unlessFaulty(over(given))) ?? (await over(undefined)),
          pixelSize,
        );
      },
    );
    const layer = await this.orNote("The file beneath", read);
    return this.step("backdrop", [idOf(layer), theme], () => layer && backdropOf(layer, theme));
  }
}
