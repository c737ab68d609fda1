if (!window.lampcoreReady) {
  window.lampcoreReady = true;

  // A changed setting replaces the address, so that Back leads to the page before and not through every click.
  const push = history.pushState.bind(history);
  history.pushState = (state, title, url) =>
    new URL(url, location.href).pathname === location.pathname
      ? history.replaceState(state, title, url)
      : push(state, title, url);

  // Browsers offer navigator.clipboard only on HTTPS and localhost.
  const copyBySelection = (text) => {
    const box = document.body.appendChild(document.createElement("textarea"));
    box.value = text;
    box.select();
    const copied = document.execCommand("copy");
    box.remove();
    return copied;
  };
  document.addEventListener("click", async (event) => {
    const button = event.target.closest(".lc-copy");
    if (!button) return;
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
