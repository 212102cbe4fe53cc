import type { TestName } from "../methods/table.js";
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
  });

  let options: Form;
  const showOptions = (): void => {
    const {
      description,
      fields: { headline, ...fields },
    } = catalogue.tests[names.selectedIndex];
    options = testFormOf(fields, catalogue);
    byId("test-question").textContent = description;
    byId("test-options").replaceChildren(options.node);
    byId("second-field").hidden = names.value !== "compare";
  };
  names.append(...catalogue.tests.map(({ name }) => new Option(name)));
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
    const request = { name: names.value as TestName, readings, options: options.read() };
    const { value, failure } = await controls.during(
      engine.run("test", request, (progress) => controls.advance(progress, "simulations")),
    );
    if (failure) showError(step, failure, step);
    if (!value) return;
    view.show(value);
    view.node.focus({ preventScroll: true });
    view.node.scrollIntoView({ block: "start" });
  };
}
