// The search box of the cohort's table of pairs.

document.getElementById("find").addEventListener("input", (event) => {
  const wanted = event.target.value.trim().toLowerCase();
  const holds = (cell) => cell.textContent.toLowerCase().includes(wanted);
  showOnly(document.getElementById("pairs"), (row) => holds(row.cells[0]) || holds(row.cells[1]));
});
