// The whole state of the page, which is also its address.

/** The keys that the server is not told of. */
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
    this.values = new URLSearchParams(given);
    if (given.has("view")) return;
    if (query.length <= 1) this.values.set("scene", this.catalog.scenes[0].id);
    for (const part of [this.scene?.query, this.tried?.query]) this.set(new URLSearchParams(part));
    this.set([["view", this.view], ...given]);
  }

  /**
   * Goes to another view, with the settings that mean the same there.
   * @param {string} view @returns {void}
   */
  turnTo(view) {
    this.values.set("view", view);
    for (const name of [...this.values.keys()]) {
      if (name !== "view" && (this.usual(name) === undefined || ["tol", "iterations"].includes(name))) this.values.delete(name);
    }
  }

  /** @param {string[]} without @returns {string} the query for the server */
  query(...without) {
    const kept = new URLSearchParams([...this.values].filter(([name]) => !pageKeys.includes(name) && !without.includes(name)));
    kept.sort();
    return kept.toString();
  }

  /** @returns {boolean} whether the experiment is no longer that of its scene; a game's moves and the zoom do not count */
  get changed() {
    const original = new Settings(this.catalog);
    original.read(`scene=${this.scene?.id}&try=${this.get("try")}`);
    return original.query("window", "aims", "finish") !== this.query("window", "aims", "finish");
  }

  /** @returns {string} */
  get address() {
    return "?" + this.values.toString().replaceAll("%2C", ",");
  }
}
