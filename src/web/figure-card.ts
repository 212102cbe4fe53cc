// One figure on the page, with its downloads and the form that restyles it.
import type { LiveFigure, PlotOptions } from "../report/figures.js";
import { withDensity } from "../report/plots/raster.js";
import { isWide, pngSizeOf, sizeOf, usualDpi } from "../report/plots/size.js";
import { lightSvg } from "../report/plots/theme.js";
import { clearErrors, element, showError } from "./dom.js";
import type { Drawn } from "./engine/presentation.js";
import { Engine } from "./engine/client.js";
import { Readouts } from "./readouts.js";

const engine = new Engine();

const SIZES = { width: "Width", height: "Height" };
const WORDS = { title: "Title", caption: "Caption", xLabel: "Label of x", yLabel: "Label of y" };

type AddressOf = (name: string, ...content: BlobPart[]) => string;

export interface FigureSource {
  drawn: Drawn;
  index: number;
  openPair?: ((pair: [string, string]) => void) | undefined;
}

/** The browser draws it, with its own fonts. */
async function pngOf(svg: string, dpi: number, addressOf: AddressOf): Promise<BlobPart[] | undefined> {
  const image = element("img", { src: addressOf("figure.svg", lightSvg(svg)) });
  const [width, height] = pngSizeOf(svg, dpi);
  const canvas = element("canvas", { width, height });
  await image.decode();
  canvas.getContext("2d")?.drawImage(image, 0, 0, width, height);
  const blob = await new Promise<Blob | null>((resolve) => canvas.toBlob(resolve));
  return blob ? withDensity(new Uint8Array(await blob.arrayBuffer()), dpi) : undefined;
}

function styleForm(): { node: HTMLElement; read(): PlotOptions } {
  const fields = Object.entries({ ...SIZES, ...WORDS }).map(([name, label]) => {
    const input = element("input", { name, placeholder: name in SIZES ? "such as 85mm" : "ppstat's own" });
    input.dataset.path = name;
    const omit = name in WORDS ? element("input", { type: "checkbox", name: `no-${name}` }) : undefined;
    const omitting = omit ? [element("label", {}, omit, " Leave it out")] : [];
    return { name, input, omit, node: element("div", {}, element("label", {}, label, input), ...omitting) };
  });
  return {
    node: element("div", { className: "figure-style" }, ...fields.map(({ node }) => node)),
    read: () =>
      Object.fromEntries(
        fields.map(({ name, input, omit }) => [name, omit?.checked ? "" : input.value.trim() || undefined]),
      ),
  };
}

/** Without `source` the figure is still being filled in, and is only shown. */
export function figureCard(first: LiveFigure, addressOf: AddressOf, source?: FigureSource): HTMLElement {
  const image = element("img");
  const readouts = new Readouts(image, source?.openPair);
  const card = element("figure", { className: isWide(first.svg) ? "wide" : "" }, readouts.node);
  let [figure, dpi] = [first, usualDpi({})];
  const show = (): void => {
    // With its size known beforehand, a redrawn figure does not make the page jump.
    const [width, height] = sizeOf(figure.svg);
    Object.assign(image, { src: addressOf("figure.svg", figure.svg), alt: figure.title, width, height });
    readouts.use(figure);
  };
  show();
  if (!source) return card;

  const contents = {
    svg: async () => [figure.svg],
    async png() {
      const pieces = await pngOf(figure.svg, dpi, addressOf);
      if (!pieces)
        showError(card, { message: "The browser cannot make a PNG this large. Lower the width or height." }, card);
      return pieces;
    },
    async pdf() {
      const { value, failure } = await engine.run("pdf", lightSvg(figure.svg));
      const lacksLetters = failure?.path?.[0] === "font";
      if (failure)
        showError(
          card,
          lacksLetters ? { message: "The PDF's font lacks some of these letters. Download SVG or PNG." } : failure,
          card,
        );
      return value && [value];
    },
  };
  const buttons = Object.entries(contents).map(([ending, make]) => {
    const button = element("button", { type: "button" }, ending.toUpperCase());
    button.onclick = async () => {
      clearErrors(card);
      const [name, content] = [`${figure.name}.${ending}`, await make()];
      if (content) element("a", { href: addressOf(name, ...content), download: name }).click();
    };
    return button;
  });
  const form = styleForm();
  form.node.onchange = async () => {
    const style = form.read();
    const { value, failure } = await engine.run("redraw", { drawn: source.drawn, index: source.index, style });
    clearErrors(card);
    if (failure) showError(card, failure, card);
    if (!value) return;
    [figure, dpi] = [value, usualDpi(style)];
    show();
  };
  card.append(
    element("div", { className: "actions" }, "Save as", ...buttons),
    element("details", {}, element("summary", {}, "Size and words"), form.node),
  );
  return card;
}
