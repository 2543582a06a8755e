// The script of a worker in the single file, where it follows Go's wasm_exec.js. Its first message is the compiled
// engine, which takes the later ones itself.

/** @param {MessageEvent<WebAssembly.Module>} event @returns {Promise<void>} */
async function runEngine(event) {
  const go = new Go();
  await go.run(await WebAssembly.instantiate(event.data, go.importObject));
  throw new Error("the engine has ended");
}

addEventListener("message", (event) => runEngine(event).catch(reportError), { once: true });
