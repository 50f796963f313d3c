// What the theme needs before it starts. This file is written into the head of each page.

// Where storage is blocked, the theme's script would die before it sets up search and the menu.
for (const name of ["localStorage", "sessionStorage"]) {
  try {
    globalThis[name].setItem("pooled-probe", "");
    globalThis[name].removeItem("pooled-probe");
  } catch {
    let real = null;
    try {
      real = globalThis[name]; // it may only be full, and so still have the reader's edits
    } catch { /* blocked */ }
    const items = new Map();
    const value = {
      real,
      getItem: (key) => items.get(key) ?? real?.getItem(key) ?? null,
      setItem: (key, text) => void items.set(key, String(text)),
      removeItem: (key) => void items.delete(key),
    };
    Object.defineProperty(globalThis, name, { value });
  }
}

// Follow the system's colours. As the theme's default_mode, this would leave none without scripts.
if (!localStorage.getItem("mode")) localStorage.setItem("mode", "auto");

// Paper is light.
{
  const { dataset } = document.documentElement;
  let onScreen = null;
  const printing = (is) => {
    if (is) [onScreen, dataset.theme] = [onScreen ?? dataset.theme, "light"];
    else [onScreen, dataset.theme] = [null, onScreen ?? dataset.theme];
  };
  addEventListener("beforeprint", () => printing(true));
  addEventListener("afterprint", () => printing(false));
  matchMedia("print").addEventListener("change", ({ matches }) => printing(matches));
}

// The theme's icons are all in the page. Watching for more would slow every change to it.
globalThis.FontAwesomeConfig = { observeMutations: false };
