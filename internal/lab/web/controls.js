// The fields for the settings.

import { byId, html, onClick, typed, write } from "./dom.js";

/**
 * What loses its meaning when a setting changes.
 * @type {Record<string, string[]>}
 */
const voids = { problem: ["objective", "x0", "window"], objective: ["x0", "window"], x0: ["window"], algorithm: ["check"] };

export class Controls {
  /** @type {{control: Control, label: HTMLElement, field: HTMLInputElement | HTMLSelectElement}[]} */
  #fields = [];
  #p = typed("p", HTMLInputElement);
  #delta = typed("delta", HTMLInputElement);

  /** @param {import("./settings.js").Settings} settings @param {Change} change */
  constructor(settings, change) {
    this.settings = settings;
    /** @type {(name: string, value: string) => void} */
    const edit = (name, value) => change({ ...Object.fromEntries(["aims", "finish", ...(voids[name] ?? [])].map((key) => [key, ""])), [name]: value });
    this.#p.addEventListener("input", () => edit("p", this.#p.value));
    this.#delta.addEventListener("input", () => edit("delta0", this.#delta.value));
    onClick("toss", () => change({ seed: String((Number(settings.get("seed")) || 0) + 1) }, 0));
    for (const control of settings.catalog.controls.filter((control) => control.label)) {
      const id = `setting-${control.name}`;
      const field = control.choices
        ? html("select", { id }, ...control.choices.map(({ name, description }) => html("option", { value: name, title: description }, name || description)))
        : html("input", { id, type: "text", spellcheck: "false", autocapitalize: "off", autocomplete: "off" });
      field.addEventListener("change", () => edit(control.name, field.value.trim()));
      const label = html("label", { title: control.hint ?? "" }, control.label ?? "", field);
      byId(control.more ? "more-settings" : "settings").append(label);
      this.#fields.push({ control, label, field });
    }
    typed("setting-objective", HTMLInputElement).placeholder = "e.g. (x-1)^2 + 5*(y-x^2)^2";
  }

  /**
   * Makes the fields show the settings.
   * @returns {void}
   */
  update() {
    const { settings } = this;
    this.#p.value = settings.get("p");
    write("p-value", settings.get("p"));
    const slice = settings.get("picture") === "slice";
    byId("coin").hidden = slice;
    byId("reach").hidden = !slice;
    byId("toss").hidden = slice || settings.layout !== "picture";
    this.#delta.value = settings.get("delta0");
    write("delta-value", settings.get("delta0"));
    for (const { control, label, field } of this.#fields) {
      label.hidden = settings.usual(control.name) === undefined;
      field.value = control.name === "problem" && settings.get("objective") ? "" : settings.get(control.name);
      field.title = control.choices?.find((choice) => choice.name === field.value)?.description ?? "";
    }
  }
}
