// The page's half of how a widget asks a Jupyter kernel for work. See widget.py.

const isInJupyterLab = () => Boolean(document.querySelector(".jp-Notebook"));

/** Gives a `submit(request, listener)` like the site's, which returns a function that cancels. */
export function connect(model, root) {
  // Keys inside a widget are not the notebook's commands.
  root.dataset.lmSuppressShortcuts = "true";
  root.addEventListener("keydown", (event) => event.key !== "Tab" && event.stopPropagation());
  const listeners = new Map();
  model.on("msg:custom", ({ job, reply }) => {
    if (!listeners.has(job)) return;
    if (reply.kind === "paused") model.send({ job });
    else listeners.get(job)(reply);
    if (reply.kind === "done") listeners.delete(job);
  });
  return (request, listener) => {
    const job = Math.random().toString(36);
    listeners.set(job, listener);
    model.send({ job, request });
    return () => listeners.delete(job) && model.send({ cancel: job });
  };
}

/**
 * anywidget drops a widget's replies for good if its code took two seconds to load, as it may while
 * a slow machine runs every cell. So in JupyterLab they go straight to the handler beneath its own.
 */
export async function initialize({ model }) {
  keepStill(model);
  if (!isInJupyterLab()) return;
  const whole = await model.widget_manager.get_model(model.get("_key"));
  const beneath = Object.getPrototypeOf(whole.constructor.prototype);
  whole.comm?.on_msg((message) => beneath._handle_comm_msg.call(whole, message));
}

/** Ask for what a saved notebook will show, even of a widget that is never in view. */
export function keepStill(model, details = {}) {
  model.send({ still: isInJupyterLab() ? details : null });
}
