/// <reference types="vite/client" />
import { AnalyseView } from "./analyse-view.js";
import { byId, showError } from "./dom.js";
import { Engine, lacksSimd } from "./engine/client.js";
import { listenForPoints } from "./incoming.js";
import { KeptView } from "./kept/view.js";
import { linkIn } from "./links.js";
import { clearNotice } from "./notices.js";
import { keepForOffline } from "./offline.js";
import { StudyView } from "./study-view.js";

const VIEWS = ["analyse", "study", "kept"];

/** Returns the view that the address names. */
function showView(): string {
  const shown = VIEWS.find((name) => name === location.hash.slice(1).split("?")[0]) ?? "analyse";
  for (const name of VIEWS) {
    byId(`${name}-view`).hidden = name !== shown;
    document.querySelector(`nav a[href="#${name}"]`)!.ariaCurrent = name === shown ? "page" : null;
  }
  return shown;
}

async function start(): Promise<void> {
  const sendPointsTo = listenForPoints();
  const { value: catalogue, failure } = lacksSimd() ?? (await new Engine().run("describe", undefined));
  if (!catalogue) return showError(document.body, failure!, byId("notices"));
  const [analyse, study] = [new AnalyseView(catalogue), new StudyView(catalogue)];
  const kept = new KeptView(({ kind, id }) => {
    clearNotice("latest");
    location.hash = kind === "analysis" ? "analyse" : "study";
    if (kind === "plugin") study.showPlugin();
    else void (kind === "analysis" ? analyse : study).open(id);
  });
  /** Returns whether the address had settings. */
  const followAddress = async (): Promise<boolean> => {
    const [view, { settings }] = [showView(), linkIn(location.hash)];
    if (view === "kept") await kept.refresh();
    if (settings === undefined || view === "kept") return false;
    await (view === "study" ? study : analyse).follow(settings);
    return true;
  };
  const hasPoints = sendPointsTo((files, isMade) => analyse.use(files, { isMade }));
  const reopened = await Promise.all([hasPoints || analyse.reopen(), study.reopen()]);
  addEventListener("hashchange", followAddress);
  if (!(await followAddress()) && !reopened.includes(true)) await kept.offerLatest();
  byId("data").disabled = false;
  await keepForOffline();
}

// Firefox runs this script from a file, but not its workers.
if (location.protocol !== "file:") {
  addEventListener("hashchange", showView);
  showView();
  await start();
}
