// Tables whose header buttons sort them. A cell sorts by its data-key if it has one, else by text.

function makeSortable(table) {
  const body = table.tBodies[0];
  const headers = [...table.tHead.rows[0].cells];
  const collator = new Intl.Collator("en", { numeric: true });
  const keyOf = (cell) => ("key" in cell.dataset ? Number(cell.dataset.key) : cell.textContent);
  const compare = (a, b) => (typeof a === "number" ? a - b : collator.compare(a, b));

  function sortBy(header) {
    const before = header.getAttribute("aria-sort");
    const descending = before ? before === "ascending" : header.classList.contains("number");
    headers.forEach((other) => other.removeAttribute("aria-sort"));
    header.setAttribute("aria-sort", descending ? "descending" : "ascending");
    const keyed = [...body.rows].map((row) => [keyOf(row.cells[header.cellIndex]), row]);
    keyed.sort(([a], [b]) => (descending ? compare(b, a) : compare(a, b)));
    body.replaceChildren();
    body.append(...keyed.map(([, row]) => row));
  }

  for (const header of headers) {
    header.querySelector("button")?.addEventListener("click", () => sortBy(header));
  }
}

function showOnly(table, wanted) {
  for (const row of table.tBodies[0].rows) row.hidden = !wanted(row);
}

document.querySelectorAll("table.sortable").forEach(makeSortable);
