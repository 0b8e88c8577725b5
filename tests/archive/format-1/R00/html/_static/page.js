// Sorts tables, and folds the contents on a narrow screen. The pages work without it.
const decimalMark = new Intl.NumberFormat(document.documentElement.lang).format(0.5)[1];
const collator = new Intl.Collator(document.documentElement.lang, { numeric: true });

function numberIn(cell) {
  const digits = cell.textContent.match(/^−?[\d.,]+/)?.[0];
  if (!digits || !cell.classList.contains("n")) return NaN;
  return Number(digits.replace(decimalMark === "," ? /\./g : /,/g, "").replace(",", ".").replace("−", "-"));
}

function compare(first, second) {
  const [a, b] = [numberIn(first), numberIn(second)];
  if (isNaN(a) && isNaN(b)) return collator.compare(first.textContent, second.textContent);
  return isNaN(a) ? -1 : isNaN(b) ? 1 : a - b;
}

function sortBy(heading) {
  const body = heading.closest("table").tBodies[0];
  const sign = heading.getAttribute("aria-sort") === "ascending" ? -1 : 1;
  for (const other of heading.parentElement.cells) other.removeAttribute("aria-sort");
  heading.setAttribute("aria-sort", sign > 0 ? "ascending" : "descending");
  const column = heading.cellIndex;
  body.append(...[...body.rows].sort((a, b) => sign * compare(a.cells[column], b.cells[column])));
}

for (const heading of document.querySelectorAll(".table thead th")) {
  const button = document.createElement("button");
  button.append(...heading.childNodes);
  button.addEventListener("click", () => sortBy(heading));
  heading.append(button);
}

const narrow = matchMedia("(max-width: 56rem)");
const fold = () => document.querySelector(".side details")?.toggleAttribute("open", !narrow.matches);
narrow.addEventListener("change", fold);
fold();
