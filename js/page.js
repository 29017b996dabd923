// The explorer in the HTML file that `export_page` writes.
import { showPage } from "./hosts/page.js";

const screen = /** @type {HTMLElement} */ (document.querySelector(".sv-screen"));
showPage(screen, JSON.parse(document.querySelector("#sv-page-data")?.textContent ?? ""));
