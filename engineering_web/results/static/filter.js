// Filtering a table's rows. Each choice in the form is a class that a row must have.

const LATIN = "ABCEHKMOPTXY";
const CYRILLIC = "АВСЕНКМОРТХУ";
// Letters that look alike are one letter, so that Н is found from either keyboard.
const fold = (text) => text.toUpperCase().replace(/[A-Z]/g, (letter) => CYRILLIC[LATIN.indexOf(letter)] ?? letter);
const words = (text) => fold(text).split(/[\s,()+−/-]+/).filter(Boolean);

// A word that is a whole word of some row finds only such rows: 1 is not 11. `wanted` is a further test.
export function filter(form, rows, wanted = () => true) {
  const texts = rows.map((row) => fold(row.textContent));
  const own = texts.map((text) => new Set(words(text)));
  function apply() {
    const classes = [...form.querySelectorAll("select:not([data-own])")].map((select) => select.value).filter(Boolean);
    const tests = words(form.elements.search.value).map((word) =>
      own.some((set) => set.has(word)) ? (at) => own[at].has(word) : (at) => texts[at].includes(word));
    rows.forEach((row, at) => {
      row.hidden = !(wanted(row) && classes.every((name) => row.classList.contains(name)) && tests.every((test) => test(at)));
    });
    form.querySelector("output").value = `${rows.filter((row) => !row.hidden).length} / ${rows.length}`;
  }
  form.addEventListener("input", apply);
  form.addEventListener("submit", (event) => event.preventDefault());
  apply();
  return apply;
}
