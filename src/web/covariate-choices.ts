// The covariates of a test or a fit: files, or a coordinate.
import type { InputFile } from "../io/tables/table.js";
import { element, inputFilesOf } from "./dom.js";
import type { AnalysisKind } from "./engine/catalogue.js";
import type { Values } from "./forms.js";

const LABELS = {
  covariate: "Covariate: a raster, a table of x, y and value, or features for the distance to them",
  covariates: "Covariates: rasters, tables of x, y and value, or features for the distance to them",
  given: "Other covariates to allow for",
};

export interface CovariateChoice {
  nodes: HTMLElement[];
  read(): Promise<{ options: Values; rasters: InputFile[] }>;
}

function choiceOf(key: keyof typeof LABELS): CovariateChoice {
  const prefix = key === "given" ? "given-" : "";
  // A shapefile comes as several files.
  const files = element("input", { type: "file", name: `${prefix}rasters`, multiple: true });
  const axis = element("select", { name: `${prefix}axis` }, new Option("(none)", ""), new Option("x"), new Option("y"));
  // The test has a switch of its own for classes.
  const classes = element("input", { type: "file", name: `${prefix}classes`, multiple: true });
  files.dataset.path = key;
  // The map reads a file again unless it is handed the same object.
  let reading: Promise<InputFile[][]> | undefined;
  files.onchange = classes.onchange = () => void (reading = undefined);
  return {
    nodes: [
      element("label", {}, LABELS[key], files),
      ...(key === "covariate" ? [] : [element("label", {}, "or rasters of classes, such as land cover", classes)]),
      element("label", {}, "or a coordinate", axis),
    ],
    async read() {
      const [plain, coded] = await (reading ??= Promise.all([inputFilesOf(files.files), inputFilesOf(classes.files)]));
      const names = [
        ...plain.map(({ name }) => name!),
        ...coded.map(({ name }) => `classes:${name}`),
        axis.value,
      ].filter(Boolean);
      const value = key === "covariate" && names.length === 1 ? names[0] : names;
      return { options: names.length > 0 ? { [key]: value } : {}, rasters: [...plain, ...coded] };
    },
  };
}

export function covariateChoicesOf({ fields }: AnalysisKind): CovariateChoice[] {
  return (Object.keys(LABELS) as (keyof typeof LABELS)[]).filter((key) => key in fields).map(choiceOf);
}
