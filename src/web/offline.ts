// Asks the browser to keep the page's own files, and says how that stands.
import { byId } from "./dom.js";
import { showNotice } from "./notices.js";

function say(text: string): void {
  byId("offline-status").textContent = text;
}

function offerUpdate(waiting: ServiceWorker): void {
  const act = (): void => {
    navigator.serviceWorker.oncontrollerchange = () => location.reload();
    waiting.postMessage("take over");
  };
  showNotice("update", "Another version of this page is ready.", { label: "Reload with it", act });
}

export async function keepForOffline(): Promise<void> {
  if (!navigator.serviceWorker)
    return say("The page cannot work offline here. That needs HTTPS or localhost, and a browser that allows it.");
  const failed = (): void => say("The page could not be stored for offline use. Reload it to try again.");
  const registration = await navigator.serviceWorker.register("service-worker.js").catch(failed);
  if (!registration) return;
  const watch = (): void => {
    const { installing } = registration;
    installing?.addEventListener("statechange", () => {
      if (installing.state === "installed" && registration.active) offerUpdate(installing);
      if (installing.state === "redundant" && !registration.active) failed();
    });
  };
  watch();
  registration.onupdatefound = watch;
  if (registration.waiting && registration.active) offerUpdate(registration.waiting);
  const active = (await navigator.serviceWorker.ready).active!;
  // Until then this tab's requests still go to the network.
  while (active.state === "activating") await new Promise((resolve) => (active.onstatechange = resolve));
  say("The page and its manual are stored, and work offline.");
}
