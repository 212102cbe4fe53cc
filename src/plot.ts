export { figures, plot, type Figure, type PlotOptions, type Plottable } from "./report/figures.js";
export { report, type ReportOptions } from "./report/html.js";
