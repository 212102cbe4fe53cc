// Steps 1 to 3 of an analysis: the points, their columns and their window.
import { numberOrText } from "../core/option-text.js";
import type { Position } from "../geometry/window.js";
import { GEOMETRY_Z, type InputFile } from "../io/tables/table.js";
import { byId, clearErrors, element, inputFileOf, pointsFileOf, showError } from "./dom.js";
import type { Catalogue } from "./engine/catalogue.js";
import { Engine, type Failure } from "./engine/client.js";
import type { DefinedColumn, Reading, Spare, WindowChoice } from "./engine/reading.js";
import { formOf, type Form } from "./forms.js";
import { LiveMap } from "./map/live-map.js";
import { ResultView } from "./results.js";
import { setFiles } from "./settings.js";
import { settling } from "./settling.js";

/** `awaiting` has points and no window yet. */
export type DataState = "reading" | "failed" | "awaiting" | "ready";

const numbersIn = (text: string): number[] =>
  text
    .trim()
    .split(/[\s,;]+/)
    .map((word) => (word === "" ? NaN : Number(word)));

const linesIn = (id: string): string[] =>
  byId(id)
    .value.split("\n")
    .map((line) => line.trim())
    .filter(Boolean);

/** A column of the file's that has the same name then goes by its number. */
function addDefined(options: HTMLOptionElement[], { name, namesake }: DefinedColumn): void {
  const own = options.find(({ value }) => value === name);
  if (own) Object.assign(own, { text: `${name} (the file's)`, value: String(namesake) });
  const option = new Option(name, name);
  option.dataset.defined = "";
  options.push(option);
}

export class DataPanel {
  private readonly engine = new Engine();
  readonly map = new LiveMap(byId("map"), {
    onCorner: (position) => this.setCorners([...this.cornerLines(), position.join(", ")]),
  });
  private refreshes = 0;
  private readonly form = byId<HTMLElement>("analyse-form");
  private readonly views = new ResultView(byId("space-views"));
  private readonly settings: Form;
  private file: InputFile | undefined;
  private windowFile: InputFile | undefined;
  /** The columns besides the coordinates, and those of them that hold text. */
  spare: Spare = { all: [], labels: [] };
  private savedCopies: HTMLAnchorElement[] = [];

  constructor(
    catalogue: Catalogue,
    private readonly onChange: (state: DataState) => void,
  ) {
    const { x, y, z, zScale, depth, outside, unit, ...others } = catalogue.reading;
    this.settings = formOf(others);
    byId("reading").append(this.settings.node);
    this.offerWindows();
    // A condition on the defined column must not outlive the definitions.
    byId("types").onchange = () => {
      if (linesIn("types").length === 0) byId("where-column").querySelector("[data-defined]")?.remove();
    };
    for (const id of ["columns", "window"]) byId(id).addEventListener("change", () => settling(this.refresh()));
  }

  reading(file = this.file): Reading | undefined {
    const [x, y, column, value] = ["column-x", "column-y", "where-column", "where-value"].map((id) => byId(id).value);
    const [z, zScale, depth, unit] = ["column-z", "z-scale", "depth", "unit"].map((id) => byId(id).value.trim());
    const types = linesIn("types");
    const options = {
      ...this.settings.read(),
      ...(x && { x }),
      ...(y && { y }),
      ...(z && { z }),
      ...(z && zScale && { zScale: numberOrText(zScale) as number }),
      ...(z && depth && { depth: depth.split(/[\s,;]+/).map(numberOrText) as number[] }),
      ...(unit && { unit }),
      ...(types.length > 0 && { types }),
      ...(byId("drop-outside").checked && { outside: "drop" as const }),
    };
    const condition = column && value ? column + (/^(!=|[<>=])/.test(value) ? "" : "=") + value : undefined;
    return file && { file, options, condition, window: this.windowChoice() };
  }

  private windowChoice(): WindowChoice {
    const kind = byId("window-kind").value;
    if (kind === "rectangle") return { limits: numbersIn(byId("window-limits").value) };
    if (kind === "drawn") return { corners: this.cornerLines().map(numbersIn) as unknown as Position[] };
    return kind === "hull" || kind === "concave"
      ? kind
      : kind === "file" && this.windowFile
        ? { file: this.windowFile }
        : undefined;
  }

  private cornerLines(): string[] {
    return linesIn("window-corners");
  }

  private setCorners(lines: string[]): void {
    byId("window-corners").value = lines.join("\n");
    byId("window-corners").dispatchEvent(new Event("change", { bubbles: true }));
  }

  private offerWindows(): void {
    byId("window-kind").onchange = () => {
      if (byId("window-kind").value === "drawn") byId("drop-outside").checked = true;
    };
    const takeWindowFile = async (): Promise<void> => {
      this.windowFile = await inputFileOf(byId("window-file").files);
      await this.refresh();
    };
    byId("window-file").onchange = () => settling(takeWindowFile());
    byId("undo-corner").onclick = () => this.setCorners(this.cornerLines().slice(0, -1));
    this.showWindowControls();
  }

  private showWindowControls(): void {
    const kind = byId("window-kind").value;
    for (const node of document.querySelectorAll<HTMLElement>("[data-window]"))
      node.hidden = node.dataset.window !== kind;
    for (const node of document.querySelectorAll<HTMLElement>("[data-space]")) node.hidden = !byId("column-z").value;
  }

  /** The equivalent command needs files, so those that the user may lack are offered, with any `others`. */
  async use(files: File[], how: { isMade?: boolean; limits?: string | undefined; others?: File[] }): Promise<void> {
    const { isMade, limits, others = [] } = how;
    this.onChange("reading");
    setFiles(byId("file"), files);
    this.file = await pointsFileOf(files);
    for (const id of ["column-x", "column-y", "column-z", "where-column"]) byId(id).replaceChildren();
    for (const id of ["window-corners", "where-value", "unit", "types", "z-scale", "depth"]) byId(id).value = "";
    byId("window-kind").value = limits ? "rectangle" : "";
    byId("window-limits").value = limits ?? "";
    byId("drop-outside").checked = byId("columns").disabled = byId("window").disabled = false;
    for (const { href } of this.savedCopies) URL.revokeObjectURL(href);
    this.savedCopies = (isMade ? [...files, ...others] : []).map((file) =>
      element("a", { href: URL.createObjectURL(file), download: file.name }, `Save as ${file.name}`),
    );
    const reading = this.refresh();
    settling(reading);
    await reading;
    // On a phone the map lies below the choice of points.
    if (!this.form.querySelector(".error")) byId("map").scrollIntoView({ block: "nearest" });
  }

  private async refresh(): Promise<void> {
    const reading = this.reading();
    if (!reading) return;
    this.showWindowControls();
    this.onChange("reading");
    this.engine.cancel();
    byId("preview-text").textContent = "Reading…";
    const kind = byId("window-kind").value;
    const turn = ++this.refreshes;
    const [outcome, hasPoints] = await Promise.all([
      this.engine.run("preview", reading),
      this.map.show(reading, kind === "drawn"),
    ]);
    const { value } = outcome;
    if (turn !== this.refreshes || (!value && !outcome.failure)) return;
    const failure = outcome.failure ?? (value && "failure" in value ? value.failure : undefined);
    const read = value && "source" in value ? value : undefined;
    const awaited = this.awaitedInput(kind);

    clearErrors(this.form);
    this.listColumns(value?.columns ?? [], read?.source, value?.defined, value?.hasHeights);
    this.spare = read?.spare ?? { all: [], labels: [] };
    byId("unit").placeholder = read?.source.unit ?? "such as m or µm";
    byId("welcome").hidden = !(byId("preview").hidden = !hasPoints);
    byId("preview-text").replaceChildren(awaited ?? read?.text ?? "", "\n", ...this.savedCopies);
    const views = (!awaited && read?.views) || [];
    byId("preview-space").hidden = views.length === 0;
    this.views.showFigures(views);
    byId("preview-warnings").innerHTML = awaited ? "" : (read?.warnings ?? "");
    byId("preview-piling").innerHTML = awaited ? "" : (read?.piling ?? "");
    if (failure && !(awaited && hasPoints)) showError(byId("columns"), failure, byId(this.stepAtFault(failure)));
    this.onChange(!read ? "failed" : awaited ? "awaiting" : "ready");
  }

  /** What the user has still to give for this kind of window. It is not an error yet. */
  private awaitedInput(kind: string): string | undefined {
    if (kind === "drawn" && this.cornerLines().length < 3) return "Click at least three corners of the window.";
    if (kind === "file" && !this.windowFile) return "Choose the window's file.";
    return kind === "rectangle" && byId("window-limits").value.trim() === "" ? "Type the window's limits." : undefined;
  }

  private stepAtFault({ code, message }: Failure): string {
    if (code === "invalid-window" || code === "outside-window" || message.startsWith("Window file")) return "window";
    return code === "ambiguous-file" || code === "extent-too-wide" ? "columns" : "points";
  }

  private listColumns(
    columns: readonly string[],
    used: { x: string; y: string } | undefined,
    defined: DefinedColumn | undefined,
    hasHeights = false,
  ): void {
    const blanks = {
      "column-x": used ? `${used.x} (found)` : "Choose…",
      "column-y": used ? `${used.y} (found)` : "Choose…",
      "column-z": "(none)",
      "where-column": "(all rows)",
    };
    for (const [id, blank] of Object.entries(blanks)) {
      const { value } = byId(id);
      // A column whose name is blank or shared goes by its number.
      const options = columns.map(
        (name, index) =>
          new Option(
            name || `column ${index + 1}`,
            name && columns.indexOf(name) === columns.lastIndexOf(name) ? name : `${index + 1}`,
          ),
      );
      if (defined && id === "where-column") addDefined(options, defined);
      if (hasHeights && id === "column-z") options.unshift(new Option(GEOMETRY_Z));
      byId(id).replaceChildren(new Option(value && /[xy]$/.test(id) ? "Find by name" : blank, ""), ...options);
      byId(id).value = value;
    }
  }
}
