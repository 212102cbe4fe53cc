// Points that come from no file of the user's: an example, a pasted table or a simulation.
import { byId, clearErrors, showError } from "./dom.js";
import type { Catalogue } from "./engine/catalogue.js";
import { Engine } from "./engine/client.js";
import { EXAMPLES } from "./examples.js";
import { modelFormOf } from "./forms.js";

interface Receivers {
  /** `limits` are those of the window. */
  onMade(file: File, limits?: string): void;
  onExample(name: string): void;
}

export function offerSources(catalogue: Catalogue, { onMade, onExample }: Receivers): void {
  byId("use-pasted").onclick = () => onMade(new File([byId("pasted").value], "pasted.csv"));

  const examples = byId<HTMLSelectElement>("example");
  examples.append(...Object.entries(EXAMPLES).map(([name, { label }]) => new Option(label, name)));
  examples.onchange = () => examples.value && onExample(examples.value);

  const [engine, node] = [new Engine(), byId("simulation")];
  const model = modelFormOf(catalogue, {
    initial: { model: "thomas", parentIntensity: "20", sigma: "0.03", meanCount: "300" },
  });
  byId("simulation-model").append(model.node);
  byId("simulate").onclick = async () => {
    clearErrors(byId("analyse-form"));
    const { value, failure } = await engine.run("simulate", model.read());
    if (failure) showError(node, failure, node);
    if (value) onMade(new File([value], "simulated.csv"), "0, 0, 1, 1");
  };
}
