import type { InputFile } from "../io/tables/table.js";
import { entryNamed, type AnalysisName } from "../report/menu.js";
import { dataChoicesOf, markChoicesOf } from "./data-choices.js";
import { DataPanel } from "./data-panel.js";
import { DESIGN_SWITCHES } from "./design-choices.js";
import { byId, clearErrors, inputFileOf, showError } from "./dom.js";
import type { AnalysisKind, Catalogue } from "./engine/catalogue.js";
import { Engine } from "./engine/client.js";
import { formOf, testFormOf, type Form } from "./forms.js";
import { listQuestions } from "./question-list.js";
import { ResultView } from "./results.js";
import { RunControls } from "./run-controls.js";

/** Returns the function that takes new points. */
export function startAnalyseView(catalogue: Catalogue): (file: InputFile) => void {
  const engine = new Engine();
  const view = new ResultView(byId("result"));
  const controls = new RunControls("", engine);
  const step = byId<HTMLFieldSetElement>("test");
  const names = byId<HTMLSelectElement>("test-name");
  const data = new DataPanel(catalogue, (isReady) => {
    // A result must not stay on show beside other points than its own.
    engine.cancel();
    view.clear();
    controls.say("");
    step.disabled = !isReady;
    controls.setReady(isReady);
    if (!isReady || JSON.stringify(data.spare) === columnsShown) return;
    const before = names.value;
    listQuestions(names, data.spare);
    (names.value === before ? showChoices : showOptions)();
  });

  const kind = (): AnalysisKind => catalogue.analyses.find(({ name }) => name === names.value)!;
  let options: Form;
  let types: Form;
  let choices: ReturnType<typeof dataChoicesOf>;
  let columnsShown = "";
  const showChoices = (): void => {
    columnsShown = JSON.stringify(data.spare);
    choices = dataChoicesOf(kind(), data.spare);
    const { from, to } = kind().fields;
    types = formOf(from && data.spare.all.length > 0 ? { from, to } : {});
    byId("test-choices").replaceChildren(choices.node, types.node);
  };
  const showOptions = (): void => {
    const {
      description,
      fields: { headline, from, to, covariate, covariates, given, ...fields },
    } = kind();
    for (const key of [...markChoicesOf(kind()), ...(kind().takes === "samples" ? DESIGN_SWITCHES : [])])
      delete fields[key];
    showChoices();
    options = testFormOf(fields, catalogue);
    byId<HTMLAnchorElement>("test-help").href = `help/${entryNamed(names.value).page}.html`;
    byId("test-question").textContent = description;
    byId("test-options").replaceChildren(options.node);
    byId("second-field").hidden = kind().takes !== "pair";
  };
  listQuestions(names, data.spare);
  names.onchange = showOptions;
  showOptions();

  byId("analyse-form").onsubmit = async (event) => {
    event.preventDefault();
    if (step.disabled || controls.isRunning) return;
    clearErrors(byId("analyse-form"));
    const second = kind().takes === "pair" ? await inputFileOf(byId("second-file").files) : undefined;
    if (kind().takes === "pair" && !second)
      return showError(step, { message: "Choose the second pattern's file." }, byId("run-errors"));
    const readings = [data.reading(), second && data.reading(second)].filter((reading) => !!reading);
    view.clear();
    const chosen = await choices.read();
    const request = {
      name: names.value as AnalysisName,
      readings,
      options: { ...chosen.options, ...types.read(), ...options.read() },
      rasters: chosen.rasters,
      subjects: chosen.subjects,
    };
    const { value, failure } = await controls.during(
      engine.run("test", request, (progress) => controls.advance(progress)),
    );
    if (failure) showError(byId("analyse-form"), failure, byId("run-errors"));
    if (!value) return;
    view.show(value);
    view.node.focus({ preventScroll: true });
    view.node.scrollIntoView({ block: "start" });
  };
  return (file) => data.use(file);
}
