// The guided scenes.

import { byId, enable, html, onClick, typed, write } from "./dom.js";

/**
 * What is said of a view outside any scene.
 * @type {Record<string, string>}
 */
const free = {
  run: "One run of the method, with your own settings. The space bar plays and pauses, and the arrow keys step.",
  many: "Many runs with your own settings. Drag p across ½.",
  adversary: "Whenever the coin comes up bad, you choose where the model points. Try to keep the method from converging.",
};

export class Story {
  #menu = typed("scene", HTMLSelectElement);
  /** @type {Scene | undefined} the one whose buttons are on the page */
  #shown;

  /** @param {import("./settings.js").Settings} settings @param {(query: string) => void} go */
  constructor(settings, go) {
    this.settings = settings;
    this.go = go;
    const { scenes } = settings.catalog;
    this.#menu.append(...scenes.map((scene, i) => html("option", { value: scene.id }, `${i + 1}. ${scene.title}`)), html("option", { value: "", hidden: "" }, "Your own settings"));
    this.#menu.addEventListener("change", () => go(`scene=${this.#menu.value}`));
    onClick("previous-scene", () => go(`scene=${scenes[this.#index - 1].id}`));
    onClick("next-scene", () => go(`scene=${scenes[this.#index + 1].id}`));
  }

  /** @returns {number} −1 outside any scene */
  get #index() {
    return this.settings.catalog.scenes.findIndex((scene) => scene === this.settings.scene);
  }

  /** @returns {void} */
  update() {
    const { scene, tried, changed, view, catalog } = this.settings;
    this.#menu.value = scene?.id ?? "";
    enable("previous-scene", this.#index > 0);
    enable("next-scene", this.#index < catalog.scenes.length - 1);
    write("scene-text", scene?.text ?? free[view]);
    write("try-text", scene && !changed ? tried?.text ?? "" : "");
    if (scene !== this.#shown) {
      const first = scene?.id === "model" ? "A good model" : "As described";
      const labels = scene?.tries.length ? [first, ...scene.tries.map(({ label }) => label)] : [];
      byId("tries").replaceChildren(...labels.map((label, i) => {
        const button = html("button", { id: `try-${i}` }, label);
        button.addEventListener("click", () => this.go(`scene=${scene?.id}${i > 0 ? `&try=${i}` : ""}`));
        return button;
      }));
      this.#shown = scene;
    }
    [...byId("tries").children].forEach((button, i) => button.setAttribute("aria-pressed", String(!changed && i === Number(this.settings.get("try")))));
  }
}
