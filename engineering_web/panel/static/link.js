// The page's link to the web tool. Whatever goes wrong on it, the state is reported as not fresh (S4.5.3.2-stale).
const POLL_MS = 200;
// The web tool takes up to 3 s to miss the runtime, so both together stay under 5 s.
const PATIENCE_MS = 1700;
const GIVE_UP_MS = 10_000;

const { base, run, token } = document.getElementById("link").dataset;

async function ask(path, options) {
  const response = await fetch(`${base}/${path}`, { redirect: "manual", signal: AbortSignal.timeout(GIVE_UP_MS), ...options });
  if (response.ok) return response.json();
  throw Object.assign(new Error(), { loggedOut: response.type === "opaqueredirect" || response.status === 401, gone: response.status === 404 });
}

export const get = (path, query, options) => ask(`${path}?${new URLSearchParams(query)}`, options);

export const post = (path, values) => ask(path, {
  method: "POST",
  headers: { "X-CSRFToken": token },
  body: new URLSearchParams([["run", run], ...new URLSearchParams(values)]),
});

// `lost` says what is missing: the `runtime`, the `web` tool or the `login`. A page of another run is loaded anew.
export function follow(show, query = () => ({})) {
  let watchdog = 0;
  async function poll() {
    const asked = performance.now();
    const state = await get("state", query()).catch((error) => ({ run: error.gone ? "" : run, lost: error.loggedOut ? "login" : "web" }));
    if (state.run !== run) return location.reload();
    setTimeout(poll, POLL_MS);
    // An answer is as old as its question.
    const left = asked + PATIENCE_MS - performance.now();
    clearTimeout(watchdog);
    if (left > 0 && !state.lost) watchdog = setTimeout(show, left, { lost: "web" });
    show(left > 0 ? state : { lost: "web" });
  }
  poll();
}
