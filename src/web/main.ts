/// <reference types="vite/client" />
import { startAnalyseView } from "./analyse-view.js";
import { byId, showError } from "./dom.js";
import { Engine } from "./engine/client.js";
import { listenForPoints } from "./incoming.js";
import { startStudyView } from "./study-view.js";

function showView(): void {
  const shown = location.hash === "#study" ? "study" : "analyse";
  for (const link of document.querySelectorAll<HTMLAnchorElement>("nav a:not([target])")) {
    const name = link.hash.slice(1);
    byId(`${name}-view`).hidden = name !== shown;
    link.ariaCurrent = name === shown ? "page" : null;
  }
}

addEventListener("hashchange", showView);
showView();

const sendPointsTo = listenForPoints();
const { value: catalogue, failure } = await new Engine().run("describe", undefined);
if (failure) showError(document.body, failure, byId("welcome"));
if (catalogue) {
  sendPointsTo(startAnalyseView(catalogue));
  startStudyView(catalogue);
  byId("data").disabled = false;
}
