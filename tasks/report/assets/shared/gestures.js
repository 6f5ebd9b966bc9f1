// What the mouse, fingers and keys do on the chart.

const CLICK_PX = 5;
const EDGE_PX = 28;
const ARROWS = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, -1], ArrowDown: [0, 1] };

function listen(chart) {
  const { canvas, details } = chart;
  const isOnSelected = (touch) => chart.selected && chart.under(touch).operation === chart.selected;
  canvas.addEventListener("pointerdown", (down) => down.isPrimary && down.button === 0 && followPress(chart, down));
  canvas.addEventListener("pointerleave", () => details.hover(null));
  canvas.addEventListener("pointermove", (event) => {
    const operation = event.pointerType === "touch" || event.buttons ? null : chart.under(event).operation;
    canvas.style.cursor = operation ? (chart.drag ? "grab" : "pointer") : "";
    details.hover(operation);
  });
  canvas.addEventListener("dblclick", () => chart.selected && chart.open(chart.selected));
  canvas.addEventListener("wheel", (event) => onWheel(chart, event), { passive: false });
  canvas.addEventListener(
    "touchstart", // A finger that may drag must not scroll.
    (event) => {
      const [{ clientX, clientY }] = event.touches;
      if (chart.drag && isOnSelected({ clientX, clientY, pointerType: "touch" })) event.preventDefault();
    },
    { passive: false },
  );
  chart.window.addEventListener("keydown", (event) => onKey(chart, event) && event.preventDefault());
  chart.window.addEventListener("blur", () => chart.drag?.operation && chart.drag.cancel());
  chart.window.addEventListener("scroll", () => {
    details.hovered = null;
    chart.redraw();
  });
  addEventListener("scroll", () => details.show(), { passive: true });
}

/** A press becomes a click, a drag of a bar, or a pan. */
function followPress(chart, down) {
  const { canvas, drag } = chart;
  if (drag?.operation) drag.cancel();
  const { operation } = chart.under(down);
  const mayDrag = drag && operation && (down.pointerType !== "touch" || operation === chart.selected);
  const pressed = new AbortController();
  const on = (name, handle) =>
    canvas.addEventListener(name, (event) => event.pointerId === down.pointerId && handle(event), {
      signal: pressed.signal,
    });
  let [gesture, last] = ["click", down];

  function hover() {
    const { machine, time } = chart.under(last);
    drag.moveTo(machine, time);
  }

  function creepAtTheEdges() {
    if (pressed.signal.aborted || !drag.operation) return;
    const { left, right, top, bottom } = chart.window.getBoundingClientRect();
    const beyond = (at, least, most) => clamp(at - clamp(at, least, most), -60, 60) / 3;
    const across = beyond(last.clientX, left + chart.namesPx, right - EDGE_PX);
    const along = beyond(last.clientY, top + AXIS_PX + chart.rowPx, Math.min(bottom, innerHeight) - EDGE_PX / 3);
    if (across) chart.panBy(across);
    if (along) chart.window.scrollTop += along;
    if (across || along) hover();
    requestAnimationFrame(creepAtTheEdges);
  }

  canvas.setPointerCapture(down.pointerId);
  chart.focus();
  on("pointermove", (event) => {
    if (gesture === "click") {
      if (Math.hypot(event.clientX - down.clientX, event.clientY - down.clientY) < CLICK_PX) return;
      if (mayDrag && operation !== chart.selected) chart.choose(operation);
      gesture = mayDrag && drag.start(operation) ? "drag" : "pan";
      if (gesture === "drag") requestAnimationFrame(creepAtTheEdges);
    }
    if (gesture === "pan") chart.panBy(last.clientX - event.clientX);
    last = event;
    if (drag?.operation) hover();
  });
  on("pointerup", () => {
    pressed.abort();
    if (gesture === "click") chart.choose(operation ?? null);
    else if (drag?.operation) drag.drop();
  });
  on("pointercancel", () => {
    pressed.abort();
    if (drag?.operation) drag.cancel();
  });
}

function onWheel(chart, event) {
  if (event.ctrlKey || event.metaKey) {
    const { left, right } = chart.frame();
    chart.zoom(Math.exp(event.deltaY / 300), (event.offsetX - left) / (right - left));
  } else if (event.shiftKey || Math.abs(event.deltaX) > Math.abs(event.deltaY)) {
    chart.panBy(event.deltaX || event.deltaY);
  } else {
    return;
  }
  event.preventDefault();
}

function nextRow({ rows, rowNumbers }, machine, step, isWanted) {
  for (let number = rowNumbers.get(machine.machine_id) + step; rows[number]; number += step) {
    if (rows[number].machine && isWanted(rows[number])) return rows[number];
  }
}

/** The next on its machine, or the nearest in time on the next machine that has work. */
function neighbour(chart, operation, [along, across]) {
  const row = chart.rows[chart.rowNumbers.get(operation.machine_id)];
  if (along) return row.operations[row.operations.indexOf(operation) + along];
  const next = nextRow(chart, operation.machine, across, ({ operations }) => operations.length);
  return next && nearest(next.operations, clamp(middleOf(operation), ...chart.span));
}

/** Whether the key meant something. */
function onKey(chart, { key, shiftKey, ctrlKey, metaKey, altKey }) {
  if (ctrlKey || metaKey || altKey) return false;
  const { drag, selected } = chart;
  const arrow = ARROWS[key];
  chart.details.hovered = null;
  if (key === "+" || key === "-") {
    chart.zoom(key === "+" ? 0.5 : 2);
    if (selected && !drag?.operation) chart.scrollTo(selected);
  } else if (drag?.operation) {
    if (key === "Escape") drag.cancel();
    else if (key === "Enter" || key === " ") drag.drop();
    else if (!arrow || !drag.place) return false;
    else if (arrow[0]) drag.stepAlong(arrow[0]);
    else drag.stepAcross(arrow[1], shiftKey);
  } else if (arrow) {
    const isListed = selected && chart.rows[chart.rowNumbers.get(selected.machine_id)]?.operations.includes(selected);
    const next = isListed ? neighbour(chart, selected, arrow) : chart.inView().operations[0];
    if (next) chart.choose(next);
  } else if (selected && key === "Escape") chart.choose(null);
  else if (selected && key === "Enter") chart.open(selected);
  else if (selected && key === " " && drag) drag.start(selected);
  else return false;
  return true;
}
