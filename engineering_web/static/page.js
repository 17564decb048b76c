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
