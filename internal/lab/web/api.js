// Asking the server.

/**
 * A line on which only the newest question counts.
 * @template T
 */
export class Channel {
  /** @type {AbortController | undefined} */
  #asking;

  /**
   * Drops the open question, which also ends the server's work on it.
   * @returns {void}
   */
  cancel() {
    this.#asking?.abort();
  }

  /** @param {string} route @param {string} query @returns {Promise<T | undefined>} nothing, if the question was dropped */
  async ask(route, query) {
    this.cancel();
    const { signal } = (this.#asking = new AbortController());
    /** @type {string} */
    let complaint;
    try {
      const response = await fetch(`api/${route}?${query}`, { signal });
      const isJSON = response.headers.get("Content-Type") === "application/json";
      const body = isJSON ? await response.json() : { error: await response.text() };
      if (response.ok && !signal.aborted) return body;
      complaint = body.error;
    } catch {
      complaint = "The server does not answer. Is trustwalk lab still running?";
    }
    if (!signal.aborted) throw new Error(complaint);
  }
}
