// Asking the engine, whether it is behind a server or inside the page.

import { askEngine, standalone } from "./engine.js";

/** @param {string} route @param {string} query @param {AbortSignal} signal @returns {Promise<Blob>} */
async function askServer(route, query, signal) {
  /** @returns {never} */
  const silent = () => {
    throw new Error("The server does not answer. Is trustwalk lab still running?");
  };
  const response = await fetch(`api/${route}?${query}`, { signal }).catch(silent);
  const body = await response.blob().catch(silent);
  if (response.ok) return body;
  const text = await body.text();
  throw new Error(body.type === "application/json" ? JSON.parse(text).error : text);
}

/**
 * A line on which only the newest question counts.
 * @template T
 */
export class Channel {
  /** @type {AbortController | undefined} */
  #asking;
  /** @type {Promise<Blob | undefined>} the last question to the page's own engine, without its failure */
  #last = Promise.resolve(undefined);

  /**
   * Drops the open question, which also ends the engine's work on it.
   * @returns {void}
   */
  cancel() {
    this.#asking?.abort();
  }

  /** @param {string} route @param {string} query @returns {Promise<T | undefined>} nothing, if the question was dropped */
  async ask(route, query) {
    this.cancel();
    const { signal } = (this.#asking = new AbortController());
    try {
      const body = await (standalone ? this.#inTurn(route, query, signal) : askServer(route, query, signal));
      const text = await body?.text();
      if (text && !signal.aborted) return JSON.parse(text);
    } catch (error) {
      if (!signal.aborted) throw error;
    }
    return undefined;
  }

  /**
   * Waits until the last question has let go of its worker, so that a drag does not start a worker at every move.
   * @param {string} route @param {string} query @param {AbortSignal} signal @returns {Promise<Blob | undefined>}
   */
  #inTurn(route, query, signal) {
    const answer = this.#last.then(() => (signal.aborted ? undefined : askEngine(route, query, signal)));
    this.#last = answer.catch(() => undefined);
    return answer;
  }
}
