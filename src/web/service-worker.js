// Serves the page from a copy of all its files. The build lists them, each with a digest, as FILES.
/* global FILES */
import { precacheAndRoute } from "workbox-precaching";

precacheAndRoute(FILES, { ignoreURLParametersMatching: [/./] });
// The first visit's tab then works offline too. A later version waits until it is asked, as open tabs need the old files.
globalThis.addEventListener("activate", (event) => event.waitUntil(globalThis.clients.claim()));
globalThis.addEventListener("message", ({ data }) => data === "take over" && globalThis.skipWaiting());
