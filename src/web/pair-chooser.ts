// The list from which any pair of a cohort is drawn.
import { clearErrors, element, showError } from "./dom.js";
import { Engine } from "./engine/client.js";
import type { Pictures, Presentation } from "./engine/analysis.js";

const engine = new Engine();

export function pairChooser(
  { pairs = [], drawn, command }: Presentation,
  show: (pictures: Pictures) => void,
): HTMLElement {
  const select = element("select", { name: "pair" }, ...pairs.map(({ label, value }) => new Option(label, value)));
  const node = element("div", { className: "pair-chooser" }, element("label", {}, "Pair of types to show", select));
  select.onchange = async () => {
    const pair = select.value;
    const { value, failure } = await engine.run("showPair", { drawn: { ...drawn, pair }, command });
    // Another pair, or another result, may have been asked for meanwhile.
    if (pair !== select.value || !node.isConnected) return;
    clearErrors(node);
    if (failure) showError(node, failure, node);
    if (value) show(value);
  };
  return node;
}
