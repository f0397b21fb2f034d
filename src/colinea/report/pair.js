// Connects the pair's dot plot to the pointer, the keyboard, its controls and the table.

const byId = (id) => document.getElementById(id);
const canvas = byId("plot");
const tooltip = byId("tooltip");
const plot = new DotPlot(canvas, JSON.parse(byId("plot-data").textContent));
const axes = [plot.x, plot.y];

let drawPending = false;
function redraw() {
  const [ref, qry] = axes.map((axis) => `${axis.describe()} of ${axis.title}`);
  const view = plot.data.pieces.x.length ? `In view: ${ref} and ${qry}.` : `${plot.data.whenEmpty}.`;
  if (byId("view").textContent !== view) byId("view").textContent = view;
  canvas.classList.toggle("zoomed", axes.some((axis) => axis.span < axis.total));
  if (drawPending) return;
  drawPending = true;
  requestAnimationFrame(() => {
    drawPending = false;
    plot.draw();
  });
}

function moved() {
  tooltip.hidden = true;
  plot.markedRow = -1;
  redraw();
}

function zoom(factor, shares = [0.5, 0.5]) {
  axes.forEach((axis, i) => axis.zoom(factor, shares[i]));
  moved();
}

function pan(...shares) {
  axes.forEach((axis, i) => axis.show(axis.low + shares[i] * axis.span, axis.span));
  moved();
}

// Both axes get one scale, so that a diagonal stays a diagonal.
function zoomTo([x0, x1, y0, y1]) {
  const span = Math.max(2.5 * Math.max(x1 - x0, y1 - y0), 500);
  plot.x.show((x0 + x1 - span) / 2, span);
  plot.y.show((y0 + y1 - span) / 2, span);
  moved();
}

function reset() {
  plot.markedBox = null;
  document.querySelector("tr[aria-current]")?.removeAttribute("aria-current");
  zoom(0);
}

function boxOf(row) {
  const { x, y, dx, dy } = plot.data.alignments;
  return [x[row], x[row] + dx[row], y[row] + Math.min(dy[row], 0), y[row] + Math.max(dy[row], 0)];
}

function tell(row, pixelX, pixelY, here = "") {
  const { dy, identity } = plot.data.alignments;
  const [x0, x1, y0, y1] = boxOf(row);
  const flipped = plot.y.reverse[plot.y.recordAt(y0)];
  tooltip.textContent = [
    `Reference ${plot.x.describe(x0, x1)}`,
    `Query ${plot.y.describe(y0, y1)} (${dy[row] < 0 === Boolean(flipped) ? "+" : "−"} strand)`,
    `${withCommas(x1 - x0)} bp, identity ${identity[row]}%`,
    here,
  ].join("\n");
  tooltip.hidden = false;
  const above = pixelY - tooltip.offsetHeight - 14;
  tooltip.style.left = `${Math.max(0, Math.min(pixelX + 14, canvas.clientWidth - tooltip.offsetWidth))}px`;
  tooltip.style.top = `${above < 0 ? pixelY + 14 : above}px`;
  if (plot.markedRow !== row) redraw();
  plot.markedRow = row;
}

function hover({ offsetX, offsetY, pointerType }) {
  const shares = plot.shares(offsetX, offsetY);
  const inside = shares.every((share) => share >= 0 && share <= 1);
  const piece = inside ? plot.pieceAt(offsetX, offsetY, pointerType === "touch" ? 20 : 8) : -1;
  if (piece < 0) {
    if (!tooltip.hidden) moved();
    return;
  }
  const { x, dx, row, identity } = plot.data.pieces;
  const at = Math.min(Math.max(plot.x.low + shares[0] * plot.x.span, x[piece]), x[piece] + dx[piece]);
  const position = withCommas(plot.x.within(plot.x.recordAt(x[piece]), at));
  tell(row[piece], offsetX, offsetY, `Near ${position}: identity ${identity[piece]}%`);
}

let steppedRow = -1;
function stepAlignment(by) {
  const count = plot.data.alignments.x.length;
  if (!count) return;
  steppedRow = (Math.max(steppedRow, by < 0 ? 0 : -1) + by + count) % count;
  zoomTo(boxOf(steppedRow));
  tell(steppedRow, plot.box.left, plot.box.top);
}

// Pointers that are down, by id, and where a Shift-drag began.
const pointers = new Map();
let corner = null;
const positionOf = ({ offsetX, offsetY }) =>
  plot.shares(offsetX, offsetY).map((share, i) => axes[i].low + share * axes[i].span);

function drag(event) {
  const [before, now] = [pointers.get(event.pointerId), [event.offsetX, event.offsetY]];
  pointers.set(event.pointerId, now);
  const other = [...pointers.values()].find((point) => point !== now);
  if (other) {
    const apart = ([x, y]) => Math.hypot(x - other[0], y - other[1]) || 1;
    zoom(apart(now) / apart(before), plot.shares(...other));
  } else if (corner) {
    plot.markedBox = positionOf(event).flatMap((at, i) => [at, corner[i]].sort((a, b) => a - b));
    moved();
  } else {
    pan((before[0] - now[0]) / plot.box.width, (now[1] - before[1]) / plot.box.height);
  }
}

function release(event) {
  pointers.delete(event.pointerId);
  if (corner && plot.markedBox) {
    const [x0, x1, y0, y1] = plot.markedBox;
    plot.x.show(x0, x1 - x0);
    plot.y.show(y0, y1 - y0);
    plot.markedBox = null;
    moved();
  }
  corner = null;
}

canvas.addEventListener("pointerdown", (event) => {
  if (event.button !== 0) return;
  canvas.setPointerCapture(event.pointerId);
  pointers.set(event.pointerId, [event.offsetX, event.offsetY]);
  if (event.shiftKey) [corner, plot.markedBox] = [positionOf(event), null];
  else hover(event);
});
canvas.addEventListener("pointermove", (event) => (pointers.has(event.pointerId) ? drag : hover)(event));
canvas.addEventListener("pointerup", release);
canvas.addEventListener("pointercancel", release);
canvas.addEventListener("mouseleave", moved);
canvas.addEventListener("dblclick", (event) => zoom(3, plot.shares(event.offsetX, event.offsetY)));
canvas.addEventListener("wheel", (event) => {
  // With everything in view, the wheel is left to scroll the page.
  if (event.deltaY > 0 && !canvas.classList.contains("zoomed")) return;
  event.preventDefault();
  const pixels = event.deltaMode ? event.deltaY * 30 : event.deltaY;
  zoom(2 ** (-pixels / 200), plot.shares(event.offsetX, event.offsetY));
}, { passive: false });

const KEYS = {
  "+": () => zoom(2),
  "=": () => zoom(2),
  "-": () => zoom(0.5),
  0: reset,
  n: () => stepAlignment(1),
  p: () => stepAlignment(-1),
  Escape: moved,
  ArrowLeft: () => pan(-0.2, 0),
  ArrowRight: () => pan(0.2, 0),
  ArrowDown: () => pan(0, -0.2),
  ArrowUp: () => pan(0, 0.2),
};
canvas.addEventListener("keydown", (event) => {
  if (!(event.key in KEYS) || event.ctrlKey || event.metaKey || event.altKey) return;
  event.preventDefault();
  KEYS[event.key]();
});

function recolor() {
  plot.colorBy = byId("color-by").value;
  byId("strand-key").hidden = plot.colorBy !== "strand";
  byId("identity-key").hidden = plot.colorBy === "strand";
  redraw();
}

function connectEvents(table) {
  const body = table.tBodies[0];
  const shown = () => [...body.rows].filter((row) => !row.hidden);
  // Only one row is a Tab stop; the arrow keys move among the rest.
  const makeTabStop = (row) => {
    body.querySelector("[tabindex]")?.removeAttribute("tabindex");
    row.tabIndex = 0;
  };
  const focus = (row) => {
    makeTabStop(row);
    row.focus();
  };
  const choose = (row) => {
    body.querySelector("[aria-current]")?.removeAttribute("aria-current");
    row.setAttribute("aria-current", "true");
    focus(row);
    plot.markedBox = row.dataset.box.split(",").map(Number);
    zoomTo(plot.markedBox);
    canvas.scrollIntoView({ block: "nearest" });
  };
  body.addEventListener("click", (event) => choose(event.target.closest("tr")));
  body.addEventListener("keydown", (event) => {
    const step = { ArrowDown: 1, ArrowUp: -1, Enter: 0, " ": 0 }[event.key];
    if (step === undefined) return;
    event.preventDefault();
    const rows = shown();
    const row = rows[rows.indexOf(event.target) + step];
    if (!step) choose(row);
    else if (row) focus(row);
  });
  table.tHead.addEventListener("click", () => makeTabStop(shown()[0]));
  byId("event-type").addEventListener("change", ({ target: { value } }) => {
    showOnly(table, (row) => !value || row.dataset.type === value);
    makeTabStop(shown()[0]);
  });
  makeTabStop(body.rows[0]);
}

byId("zoom-in").addEventListener("click", () => zoom(2));
byId("zoom-out").addEventListener("click", () => zoom(0.5));
byId("reset").addEventListener("click", reset);
byId("color-by").addEventListener("change", recolor);
document.querySelector(".scale").style.background = `linear-gradient(to right, ${plot.data.shades})`;
if (byId("events")) connectEvents(byId("events"));
new ResizeObserver(redraw).observe(canvas);
recolor();
