// The Gantt chart's controls: which rows, which hours and which orders are in view.

const SHORTEST_SPAN = 2 * HOUR;
const FIRST_SPAN = (innerWidth < 640 ? 3 : 14) * DAY;

const plot = byId("gantt");
const ganttWindow = byId("gantt-window");
const view = { rows: [], span: [0, DAY], found: null, order: null };
const operationsOn = groupBy(OPERATIONS, (operation) => operation.machine);

function spanOf(times) {
  const from = times.reduce((a, b) => Math.min(a, b), Infinity);
  const to = times.reduce((a, b) => Math.max(a, b), -Infinity);
  return [from, Math.max(to, from + SHORTEST_SPAN)];
}

const WHOLE_SPAN = spanOf([0, ...OPERATIONS.map((operation) => operation.end)]);

const bare = (id) => folded(id).replace(/^0+(?=\d+$)/, "");

/** An id in full, with or without its leading zeros, finds that order alone. */
function findOrders(typed) {
  const query = folded(typed);
  const matchers = [
    (order) => order.order_id === typed,
    (order) => bare(order.order_id) === bare(typed),
    (order) => [order.order_id, order.customer, order.material].some((text) => folded(text).includes(query)),
  ];
  return new Set(matchers.map((matches) => ORDERS.filter(matches)).find((orders) => orders.length));
}

function applyFilters() {
  const typed = byId("find").value.trim();
  const [stage, location, lateOnly] = [byId("stage").value, byId("location").value, byId("late-only").checked];
  const named = new Set(typed ? MACHINES.filter((machine) => folded(machine.machine_id) === folded(typed)) : []);
  view.found = typed && !named.size ? findOrders(typed) : null;
  view.order = view.found?.size === 1 ? [...view.found][0] : null;

  const isWanted = ({ order }) => (!lateOnly || order.late_hours > 0) && (!view.found || view.found.has(order));
  const machineRows = MACHINES.filter(
    (machine) => (!stage || machine.stage === Number(stage)) && (!location || machine.location === location),
  )
    .filter((machine) => !named.size || named.has(machine))
    .map((machine) => ({
      machine,
      operations: (operationsOn.get(machine) ?? []).filter(({ order }) => !lateOnly || order.late_hours > 0),
    }))
    .filter(({ operations }) => !(lateOnly || view.found) || operations.some(isWanted));
  const groups = groupBy(machineRows, ({ machine }) => `${machine.location} · ${STAGE_NAMES[machine.stage]}`);
  view.rows = [...groups].flatMap(([heading, rows]) => [
    { heading },
    ...rows.map((row) => ({ ...row, group: heading })),
  ]);

  const wanted = machineRows.flatMap(({ operations }) => operations.filter(isWanted));
  const unplanned = typed && ALL_ORDERS.find((order) => !order.is_planned && bare(order.order_id) === bare(typed));
  byId("found").textContent = unplanned
    ? `${unplanned.order_id} is ${unplanned.outlook.toLowerCase()}, and not in the plan.`
    : describe(wanted, machineRows.length);
  byId("gantt-rows").style.height = `${AXIS_PX + Math.max(view.rows.length, 1) * ROW_PX}px`;
  ganttWindow.scrollTop = 0;
  redraw();
  return wanted;
}

function describe(operations, machineCount) {
  if (!machineCount) return "Nothing matches.";
  const where = `${counted(operations.length, "operation")} on ${counted(machineCount, "machine")}`;
  if (!view.order) return view.found ? `${counted(view.found.size, "order")}: ${where}` : where;
  const { order_id, customer, construction } = view.order;
  return [order_id, customer, construction, orderStatus(view.order), where].filter(Boolean).join(" · ");
}

let spanBeforeSearch = null;

function search() {
  const operations = applyFilters();
  if (view.found && operations.length) {
    spanBeforeSearch ??= view.span;
    const times = operations.flatMap(({ start, end }) => [start, end]);
    const [from, to] = spanOf(view.order?.late_hours > 0 ? [...times, Math.max(0, view.order.due)] : times);
    showSpan(from - (to - from) * 0.15, to + (to - from) * 0.15);
  } else if (!view.found && spanBeforeSearch) {
    showSpan(...spanBeforeSearch);
    spanBeforeSearch = null;
  }
}

function showOrder(orderId) {
  byId("stage").value = byId("location").value = "";
  byId("late-only").checked = false;
  byId("find").value = orderId;
  search();
}

function showSpan(from, to) {
  const length = Math.min(Math.max(to - from, SHORTEST_SPAN), Math.max(WHOLE_SPAN[1], 7 * DAY));
  const start = Math.max(0, Math.min(from, WHOLE_SPAN[1] - length / 2));
  view.span = [start, start + length];
  redraw();
}

/** Zoom so that the time at `share` of the width stays where it is. */
function zoom(factor, share) {
  const [from, to] = view.span;
  const length = Math.max((to - from) * factor, SHORTEST_SPAN);
  const start = from + (to - from - length) * share;
  showSpan(start, start + length);
}

/** The rows that fit the window. The first always names the group, so that a scrolled list keeps its heading. */
function rowsInView() {
  const count = Math.floor((ganttWindow.clientHeight - AXIS_PX) / ROW_PX);
  const first = Math.max(0, Math.min(Math.ceil(ganttWindow.scrollTop / ROW_PX), view.rows.length - count));
  const rows = view.rows.slice(first, first + count);
  return rows[0]?.machine ? [{ heading: rows[0].group }, ...rows.slice(1)] : rows;
}

function draw() {
  hideTip();
  return drawGantt(plot, { ...view, rows: rowsInView(), colouring: COLOURINGS[byId("colouring").value] });
}

let drawIsDue = false;

function redraw() {
  if (drawIsDue) return;
  drawIsDue = true;
  requestAnimationFrame(() => {
    drawIsDue = false;
    draw();
  });
}

function applyColouring() {
  byId("gantt-key").replaceChildren(...COLOURINGS[byId("colouring").value].key(), ...calendarKey(), ...marksKey());
  redraw();
}

function onWheel(event) {
  const widthPx = plot.clientWidth - LEFT_PX - RIGHT_PX;
  if (event.ctrlKey || event.metaKey) {
    zoom(Math.exp(event.deltaY / 300), (event.clientX - plot.getBoundingClientRect().left - LEFT_PX) / widthPx);
  } else if (Math.abs(event.deltaX) > Math.abs(event.deltaY)) {
    const shift = (event.deltaX / widthPx) * (view.span[1] - view.span[0]);
    showSpan(view.span[0] + shift, view.span[1] + shift);
  } else {
    return;
  }
  event.preventDefault();
}

function onZoomButton({ target }) {
  const { days, factor } = target.dataset;
  if (factor) zoom(Number(factor), view.span[0] > 0 ? 0.5 : 0);
  else if (days) showSpan(view.span[0], view.span[0] + days * DAY);
  else showSpan(...WHOLE_SPAN);
}

function startGantt() {
  showSpan(0, Math.min(WHOLE_SPAN[1], FIRST_SPAN));
  applyColouring();
  applyFilters();
  draw();
  plot.on("plotly_hover", ({ points, event }) => showTip(OPERATIONS[points[0].customdata], event));
  plot.on("plotly_unhover", hideTip);
  plot.on("plotly_click", ({ points }) => showOrder(OPERATIONS[points[0].customdata].order.order_id));
  plot.on("plotly_relayout", () => showSpan(...plot.layout.xaxis.range.map(secondsAt)));
  byId("find").addEventListener("input", search);
  byId("colouring").addEventListener("change", applyColouring);
  for (const id of ["stage", "location", "late-only"]) byId(id).addEventListener("change", applyFilters);
  byId("zoom").addEventListener("click", onZoomButton);
  ganttWindow.addEventListener("scroll", redraw);
  ganttWindow.addEventListener("wheel", onWheel, { passive: false });
  new ResizeObserver(redraw).observe(ganttWindow);
  document.addEventListener("click", ({ target }) => {
    if (target.dataset.order === undefined) return;
    showOrder(target.dataset.order);
    byId("schedule").scrollIntoView();
  });
}

startGantt();
