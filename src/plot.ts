export { figures, plot, type Figure, type PlotOptions, type Plottable } from "./report/figures.js";
export { report, type ReportOptions } from "./report/html.js";
export { csvTable } from "./report/results/csv-table.js";
export { pValuesCsv } from "./report/studies/csv.js";
export { studyTable, type StudyTableOptions } from "./report/studies/table.js";
