if (!window.lampcoreReady) {
  window.lampcoreReady = true;

  // A changed setting replaces the address, so that Back leads to the page before and not through every click.
  const push = history.pushState.bind(history);
  history.pushState = (state, title, url) =>
    new URL(url, location.href).pathname === location.pathname
      ? history.replaceState(state, title, url)
      : push(state, title, url);

  // A link in HTML is followed as Back and Forward are, which keeps the session and does not load the dashboard again.
  document.addEventListener("click", (event) => {
    const link = event.target.closest("a.lc-link");
    if (!link || event.ctrlKey || event.metaKey || event.shiftKey || event.altKey) return;
    event.preventDefault();
    push({}, "", link.href);
    dispatchEvent(new PopStateEvent("popstate", { state: {} }));
    document.querySelector("[data-testid=stMain]")?.scrollTo(0, 0);
  });

  // A number box would drop a comma, and turn 4,5 into 45. Here it is a decimal mark, unless it groups three digits.
  const GROUPED = /^-?[1-9]\d*\.\d{3}$/;
  const endsInComma = new WeakSet();
  const ungroup = (box) => {
    Object.getOwnPropertyDescriptor(HTMLInputElement.prototype, "value").set.call(box, box.value.replace(".", ""));
    box.dispatchEvent(new Event("input", { bubbles: true }));
  };
  document.addEventListener("beforeinput", (event) => {
    const box = event.target;
    if (box.type !== "number" || !event.data) return;
    if (!box.value || getSelection().toString()) endsInComma.delete(box);
    if (!/[.,]/.test(event.data)) return;
    event.preventDefault();
    for (const sign of event.data) {
      if (sign === "," || sign === ".") {
        if (GROUPED.test(box.value) && !getSelection().toString()) ungroup(box);
        sign === "," ? endsInComma.add(box) : endsInComma.delete(box);
      }
      document.execCommand("insertText", false, sign === "," ? "." : sign);
    }
  });
  const finish = (box) => endsInComma.delete(box) && GROUPED.test(box.value) && ungroup(box);
  document.addEventListener("keydown", (event) => event.key === "Enter" && finish(event.target), true);
  document.addEventListener("focusout", (event) => finish(event.target), true);

  // Browsers offer navigator.clipboard only on HTTPS and localhost.
  const copyBySelection = (text) => {
    const box = document.body.appendChild(document.createElement("textarea"));
    box.value = text;
    box.select();
    const copied = document.execCommand("copy");
    box.remove();
    return copied;
  };
  const ONLY_HERE = /^(localhost|.+\.localhost|127(\.\d+){3}|\[::1?\]|0\.0\.0\.0)$/;
  document.addEventListener("click", async (event) => {
    if (!event.target.closest(".lc-note")) document.querySelector(".lc-note")?.remove();
    const button = event.target.closest(".lc-copy");
    if (!button) return;
    if (ONLY_HERE.test(location.hostname)) {
      const note = document.createElement("p");
      Object.assign(note, { className: "lc-note", role: "status", textContent: button.dataset.onlyHere });
      note.style.background = getComputedStyle(document.querySelector(".stApp")).backgroundColor;
      button.after(note);
    }
    let copied = true;
    try {
      await navigator.clipboard.writeText(location.href);
    } catch {
      copied = copyBySelection(location.href);
    }
    if (!copied) return prompt("Copy this link:", location.href);
    button.textContent = "✓ Copied";
    setTimeout(() => (button.textContent = "Copy link"), 2500);
  });
}
