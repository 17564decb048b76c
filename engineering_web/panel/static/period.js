// The replay's form shows the reader's own time, and sends milliseconds.
const form = document.getElementById("period");
const local = form.querySelector("[type=datetime-local]");
const until = new Date(Number(form.until.value));

local.value = new Date(until - until.getTimezoneOffset() * 60_000).toISOString().slice(0, 19);
local.addEventListener("change", () => { form.until.value = new Date(local.value).getTime(); });
