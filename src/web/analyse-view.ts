import { dataChoicesOf } from "./data-choices.js";
import { DataPanel } from "./data-panel.js";
import { byId, clearErrors, inputFileOf, showError } from "./dom.js";
import type { Catalogue } from "./engine/catalogue.js";
import { Engine } from "./engine/client.js";
import { testFormOf, type Form } from "./forms.js";
import { ResultView } from "./results.js";
import { RunControls } from "./run-controls.js";

export function startAnalyseView(catalogue: Catalogue): void {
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
    if (isReady && byId("where-column").innerHTML !== columnsShown) showChoices();
  });

  const kinds = [...catalogue.tests, ...catalogue.analyses];
  let options: Form;
  let choices: ReturnType<typeof dataChoicesOf>;
  let columnsShown = "";
  const showChoices = (): void => {
    columnsShown = byId("where-column").innerHTML;
    choices = dataChoicesOf(names.value, kinds[names.selectedIndex].fields);
    byId("test-choices").replaceChildren(choices.node);
  };
  const showOptions = (): void => {
    const {
      description,
      fields: { headline, mark, covariate, covariates, ...fields },
    } = kinds[names.selectedIndex];
    showChoices();
    options = testFormOf(fields, catalogue);
    byId("test-question").textContent = description;
    byId("test-options").replaceChildren(options.node);
    byId("second-field").hidden = names.value !== "compare";
  };
  names.append(...kinds.map(({ name }) => new Option(name)));
  names.onchange = showOptions;
  showOptions();

  byId("analyse-form").onsubmit = async (event) => {
    event.preventDefault();
    if (step.disabled || controls.isRunning) return;
    clearErrors(step);
    const second = names.value === "compare" ? await inputFileOf(byId("second-file").files) : undefined;
    if (names.value === "compare" && !second)
      return showError(step, { message: "Choose the second pattern's file." }, step);
    const readings = [data.reading(), second && data.reading(second)].filter((reading) => !!reading);
    view.clear();
    const chosen = await choices.read();
    const request = {
      name: names.value,
      readings,
      options: { ...chosen.options, ...options.read() },
      rasters: chosen.rasters,
    };
    const { value, failure } = await controls.during(
      engine.run("test", request, (progress) => controls.advance(progress)),
    );
    if (failure) showError(step, failure, step);
    if (!value) return;
    view.show(value);
    view.node.focus({ preventScroll: true });
    view.node.scrollIntoView({ block: "start" });
  };
}
