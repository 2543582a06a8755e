// The whole state of the page, which is also its address.

import { standalone } from "./engine.js";

/** The keys that the engine is not told of. */
const pageKeys = ["view", "scene", "try", "speed", "k"];
const views = ["run", "many", "adversary"];

export class Settings {
  /** @param {Catalog} catalog */
  constructor(catalog) {
    this.catalog = catalog;
    this.values = new URLSearchParams();
  }

  /** @returns {string} */
  get view() {
    return views.find((view) => view === this.values.get("view")) ?? "run";
  }

  /** @returns {string} what is on the page: the view's own panels, or "picture" or "curve" in the opening */
  get layout() {
    if (this.get("picture") === "" || this.view === "adversary") return this.view;
    return this.view === "run" ? "picture" : "curve";
  }

  /** @returns {Scene | undefined} */
  get scene() {
    return this.catalog.scenes.find((scene) => scene.id === this.values.get("scene"));
  }

  /** @returns {Try | undefined} */
  get tried() {
    return this.scene?.tries[Number(this.values.get("try")) - 1];
  }

  /** @param {string} name @returns {string | undefined} the default, or nothing if this view has no such key */
  usual(name) {
    return this.catalog.controls.find((control) => control.name === name)?.defaults[this.view];
  }

  /** @param {string} name @returns {string} */
  get(name) {
    return this.values.get(name) ?? this.usual(name) ?? "";
  }

  /**
   * An empty value goes back to the default.
   * @param {Iterable<[string, string]>} changes @returns {void}
   */
  set(changes) {
    for (const [name, value] of changes) {
      if (value === "" || value === this.usual(name)) this.values.delete(name);
      else this.values.set(name, value);
    }
  }

  /**
   * Reads an address. One that names no view stands for a scene, by default the first, with changes.
   * @param {string} query @returns {void}
   */
  read(query) {
    const given = new URLSearchParams(query);
    // A course's site may add keys of its own to the address of a file.
    for (const name of [...given.keys()]) {
      const known = pageKeys.includes(name) || this.catalog.controls.some((control) => control.name === name);
      if (standalone && !known) given.delete(name);
    }
    this.values = new URLSearchParams(given);
    if (given.has("view")) return;
    if (given.toString() === "") this.values.set("scene", this.catalog.scenes[0].id);
    for (const part of [this.scene?.query, this.tried?.query]) this.set(new URLSearchParams(part));
    this.set([["view", this.view], ...given]);
  }

  /**
   * Goes to another view, with the settings that mean the same there.
   * @param {string} view @returns {void}
   */
  turnTo(view) {
    if (this.get("picture") !== "") this.values = new URLSearchParams(); // The opening's settings suit only its pictures.
    this.values.set("view", view);
    for (const name of [...this.values.keys()]) {
      if (name !== "view" && (this.usual(name) === undefined || ["tol", "iterations"].includes(name))) this.values.delete(name);
    }
  }

  /** @param {string[]} without @returns {string} the query for the engine */
  query(...without) {
    const kept = new URLSearchParams([...this.values].filter(([name]) => !pageKeys.includes(name) && !without.includes(name)));
    kept.sort();
    return kept.toString();
  }

  /** @returns {boolean} whether the experiment is no longer that of its scene; a game's moves, the zoom and the slice's radius do not count */
  get changed() {
    const original = new Settings(this.catalog);
    original.read(`scene=${this.scene?.id}&try=${this.get("try")}`);
    const free = this.get("picture") === "slice" ? ["delta0"] : ["window", "aims", "finish"];
    return original.query(...free) !== this.query(...free);
  }

  /** @returns {string} */
  get address() {
    return "?" + this.values.toString().replaceAll("%2C", ",");
  }
}
