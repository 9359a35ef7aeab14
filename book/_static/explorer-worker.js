// Runs the tradecredit package in Pyodide, off the page's own thread.
const query = new URL(import.meta.url).searchParams;
const name = query.get("name");

async function download(address) {
  const response = await fetch(new URL(address, import.meta.url));
  if (!response.ok) throw new Error(`${address}: ${response.status}`);
  return response.arrayBuffer();
}

function report(error) {
  postMessage({ failure: String(error?.message ?? error).trim().split("\n").pop() });
}

// Pyodide only logs a failure to fetch its WebAssembly, and then waits for ever.
console.warn = (message) => /wasm instantiation failed/.test(message) && report(message);
addEventListener("unhandledrejection", (event) => report(event.reason));

try {
  const [pyodide, sources] = await Promise.all([
    import("./pyodide/pyodide.mjs").then((module) => module.loadPyodide()),
    download(`tradecredit.zip?v=${query.get("v")}`),
  ]);
  pyodide.unpackArchive(sources, "zip");
  const answer = pyodide.pyimport("tradecredit.explorers.web").answer;
  answer(name, "{}"); // import and warm up now, not on the reader's first move
  onmessage = ({ data }) => postMessage({ parts: answer(name, data) });
  postMessage({ ready: true });
} catch (error) {
  report(error);
}
