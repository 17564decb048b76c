// What any page may ask for with an attribute.

function localTimes() {
  for (const time of document.querySelectorAll("time[data-local]")) {
    const language = document.documentElement.lang === "ru" ? "ru" : "en-GB";
    time.textContent = new Date(time.dateTime).toLocaleString(language, { dateStyle: "medium", timeStyle: "short" });
    time.title = time.dateTime;
    delete time.dataset.local;
  }
}
localTimes();
document.addEventListener("htmx:afterSettle", localTimes);

document.addEventListener("click", ({ target }) => {
  if (target.closest("[data-back]")) history.back();
  if (target.closest("[data-print]")) print();
});

document.addEventListener("submit", (event) => {
  const question = event.target.dataset.confirm;
  if (question && !confirm(question)) event.preventDefault();
});

// A polled element gives way to a warning while the server is silent, so that it is never taken for current.
document.addEventListener("htmx:afterRequest", ({ target, detail }) => {
  const warning = document.getElementById(target.dataset.unlessHeard);
  if (!warning) return;
  target.hidden = !detail.successful;
  warning.hidden = !target.hidden;
});
