// The engine inside the single file: Go compiled to WebAssembly, which runs in workers so that the page stays free.

import { byId } from "./dom.js";

/** Whether this page holds its own engine. If not, it asks the server that it came from. */
export const standalone = document.getElementById("engine") !== null;

/**
 * A worker cannot be interrupted, only ended. One whose question is dropped gets this many milliseconds to finish,
 * since starting another takes about as long.
 */
const grace = 200;

/** @type {Worker[]} */
const idle = [];
/** @type {Promise<{engine: WebAssembly.Module, script: string}> | undefined} */
let parts;

/** @returns {Promise<{engine: WebAssembly.Module, script: string}>} the compiled engine, and the address of a worker's script */
async function unpack() {
  const text = atob(byId("engine").textContent ?? "");
  const packed = new Uint8Array(text.length);
  for (let i = 0; i < text.length; i++) packed[i] = text.charCodeAt(i);
  const stream = new Response(packed).body?.pipeThrough(new DecompressionStream("gzip"));
  const engine = await WebAssembly.compile(await new Response(stream).arrayBuffer());
  const script = URL.createObjectURL(new Blob([byId("worker").textContent ?? ""], { type: "text/javascript" }));
  return { engine, script };
}

/**
 * Posts a message and waits for the next one back.
 * @param {Worker} worker @param {WebAssembly.Module | {route: string, query: string}} message @returns {Promise<EngineReply>}
 */
function exchange(worker, message) {
  return new Promise((resolve, reject) => {
    worker.onmessage = (event) => resolve(event.data);
    worker.onerror = (event) => {
      worker.terminate();
      reject(new Error(`The engine has stopped (${event.message ?? "it could not be loaded"}).`));
    };
    worker.postMessage(message);
  });
}

/** @returns {Promise<Worker>} */
async function startWorker() {
  try {
    parts ??= unpack();
    const { engine, script } = await parts;
    const worker = new Worker(script);
    await exchange(worker, engine);
    return worker;
  } catch (cause) {
    throw new Error(`The lab cannot start here. It needs a browser of 2023 or later. If it is inside another page, save the file and open that.\n${cause}`);
  }
}

/**
 * @param {string} route @param {string} query @param {AbortSignal} signal
 * @returns {Promise<Blob | undefined>} nothing, if the question was dropped before its answer
 */
export async function askEngine(route, query, signal) {
  const worker = idle.pop() ?? (await startWorker());
  if (signal.aborted) {
    idle.push(worker);
    return undefined;
  }
  /** @type {Promise<undefined>} */
  const givenUp = new Promise((resolve) => signal.addEventListener("abort", () => setTimeout(resolve, grace)));
  const reply = await Promise.race([exchange(worker, { route, query }), givenUp]);
  if (!reply) {
    worker.terminate();
    return undefined;
  }
  idle.push(worker);
  if ("error" in reply) throw new Error(reply.error);
  return new Blob([reply.body], { type: reply.type });
}
