// Connects each explorer's controls to Python, which runs in a worker. No formula lives here.
(() => {
  "use strict";
  const script = document.currentScript;

  const kind = (node) => `${node.nodeName} ${node.getAttributeNames?.()}`;

  // Make `shown` like `wanted`, keeping the nodes that both have. Styling and laying out a whole
  // new figure would take the browser about as long as Python takes to work it out.
  function update(shown, wanted) {
    while (shown.childNodes.length > wanted.childNodes.length) shown.lastChild.remove();
    [...wanted.childNodes].forEach((node, place) => {
      const old = shown.childNodes[place];
      if (!old) shown.append(node);
      else if (old.isEqualNode(node)) return;
      else if (kind(old) !== kind(node)) old.replaceWith(node);
      else if (!node.attributes) old.data = node.data;
      else {
        for (const { name, value } of node.attributes) {
          if (old.getAttribute(name) !== value) old.setAttribute(name, value);
        }
        update(old, node);
      }
    });
  }

  function connect(root) {
    const presets = JSON.parse(root.dataset.settings);
    const defaults = Object.values(presets)[0];
    const controls = root.querySelector(".explorer-controls");
    const chooser = root.querySelector("[data-presets]");
    const error = root.querySelector(".explorer-error");
    const inputs = [...controls.querySelectorAll("[name]")];
    const settings = { ...defaults };
    const draft = document.createElement("template");
    let worker, addressTimer;
    let busy = true; // Python is starting, or working on a move
    let asked = JSON.stringify(defaults);

    function setState(state, message) {
      root.dataset.state = state;
      root.querySelector(".explorer-status").textContent = message;
    }

    // Only the latest move is sent, so a fast drag builds no queue and no move is lost.
    function redraw() {
      const wanted = JSON.stringify(settings);
      if (root.dataset.state !== "ready") root.classList.toggle("stale", wanted !== asked);
      if (busy || wanted === asked) return;
      busy = true;
      asked = wanted;
      worker.postMessage(wanted);
    }

    function show(parts) {
      error.textContent = parts.error ?? "";
      root.classList.remove("stale");
      root.classList.toggle("invalid", "error" in parts);
      for (const slot of root.querySelectorAll("[data-part]")) {
        if (!(slot.dataset.part in parts)) continue;
        draft.innerHTML = parts[slot.dataset.part];
        update(slot, draft.content);
      }
      root.dispatchEvent(new CustomEvent("explorer:drawn"));
    }

    const differs = (name, other) => String(settings[name]) !== String(other[name]);

    function link() {
      const url = new URL(location.href);
      for (const name in settings) {
        if (differs(name, defaults)) url.searchParams.set(name, settings[name]);
        else url.searchParams.delete(name);
      }
      url.hash = root.id;
      return url.href;
    }

    function set(changes, source) {
      Object.assign(settings, changes);
      for (const input of inputs) {
        if (input === source || !(input.name in changes)) continue;
        const value = changes[input.name];
        if (input.type === "select-one") input.value = value;
        else if (value === "" || !Number.isFinite(Number(value))) {
          if (input.type === "number") input.value = "";
        } else input.value = typeof value === "number" ? Number(value.toPrecision(5)) : Number(value);
      }
      const same = (preset) => !Object.keys(settings).some((name) => differs(name, presets[preset]));
      chooser.value = Object.keys(presets).find(same) ?? "";
      redraw();
    }

    function move(changes, source) {
      set(changes, source);
      clearTimeout(addressTimer);
      addressTimer = setTimeout(() => history.replaceState(null, "", link()), 200);
    }

    function fail(reason) {
      busy = true;
      setState("failed", `Python could not run (${reason}). Reload the page, or run the notebook.`);
      root.classList.toggle("stale", JSON.stringify(settings) !== JSON.stringify(defaults));
      controls.disabled = true;
    }

    function start() {
      const address = new URL("explorer-worker.js", script.src);
      address.search = new URLSearchParams({ name: root.dataset.explorer, v: script.dataset.version });
      worker = new Worker(address, { type: "module" });
      worker.onerror = (event) => fail(event.message ?? "its files did not load");
      worker.onmessage = ({ data }) => {
        if (data.failure) return fail(data.failure);
        if (data.parts) show(JSON.parse(data.parts));
        else setState("ready", "Live: Python is running in this page");
        busy = false;
        redraw();
      };
    }

    chooser.append(Object.assign(new Option("Your own values", ""), { disabled: true }));
    chooser.addEventListener("change", () => move(presets[chooser.value]));
    for (const input of inputs) {
      input.addEventListener("input", () => move({ [input.name]: input.value }, input));
    }
    root.querySelector("[data-reset]").addEventListener("click", () => move(defaults));
    root.querySelector("[data-share]").addEventListener("click", async ({ target }) => {
      history.replaceState(null, "", link());
      try {
        await navigator.clipboard.writeText(link());
        target.textContent = "Copied";
      } catch {
        target.textContent = "Copy it from the address bar";
      }
      setTimeout(() => (target.textContent = "Copy link"), 2500);
    });

    controls.disabled = false;
    setState("loading", "Starting Python… you can move the sliders already");
    const linked = [...new URLSearchParams(location.search)];
    set({ ...defaults, ...Object.fromEntries(linked.filter(([name]) => Object.hasOwn(defaults, name))) });
    const folded = controls.querySelector("details");
    folded.open = inputs.some((input) => folded.contains(input) && differs(input.name, defaults));
    start();
  }

  // A worker cannot start from a file, so there the still figure and its note stay as they are.
  if (location.protocol !== "file:") document.querySelectorAll("[data-explorer]").forEach(connect);
})();
