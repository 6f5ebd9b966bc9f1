// Shows the draft, and says what each click and key does.

const PULSE_MS = 700;

const refresh = latestOnly(async () => {
  const view = await get("view");
  if (view.revision !== board.view?.revision) byId("alternatives")?.replaceChildren(); // Their prices are out of date.
  board.view = view;
  const { chart: data, panels, steps, done } = view;
  board.plan = readPlan(data);
  if (board.chart) board.chart.setPlan(board.plan);
  else drawChart();

  const topic = document.querySelector('.counts [aria-selected="true"]')?.dataset.show;
  for (const [id, html] of Object.entries(panels)) redraw(byId(id), html);
  if (topic) showTab(topic);
  Object.assign(byId("undo"), { disabled: !done, title: steps[done - 1] ?? "" });
  Object.assign(byId("redo"), { disabled: done === steps.length, title: steps[done] ?? "" });
  Object.assign(byId("step-count"), { hidden: !done, textContent: done });
  document.querySelector('[data-open="release-form"]').disabled = !done;
  document.body.dataset.stamp = view.stamp;
  loadOrder();
  fillViews();
});

/** The order search and the sheets are made only once they are looked at. */
const fillViews = latestOnly(async () => {
  const [{ plan, view }, papers] = [board, byId("papers")];
  if (board.orders) board.orders.setPlan(plan);
  else if (!byId("orders").hidden) board.orders = new OrderSearch(byId("orders"), plan);
  if (papers.hidden || papers.dataset.run === view.base_run_id) return;
  const data = await get("papers").catch(complain);
  if (!data) return;
  papers.dataset.run = data.run_id;
  papers.lastElementChild.replaceChildren();
  new Papers(papers.lastElementChild, data);
});

function drawChart() {
  const onSelect = (operation) => operation && showOrder(keyOf(operation));
  const options = { pinsDetails: false, drag: dragging, onSelect };
  const chart = (board.chart = new Schedule(byId("schedule"), board.plan, options));
  chart.showSpan(0, Math.min(chart.lastTime, (innerWidth < 1100 ? 4 : 7) * 24 * HOUR));
  chart.controls.find.addEventListener("input", ({ target }) => openIfFound(target.value.trim()));
}

function goTo(done) {
  if (done >= 0 && done <= board.view.steps.length) act("go", { done, revision: board.view.revision });
}

/** By the data attribute of the button that is clicked. */
const CLICKS = {
  show(id) {
    showTab(id);
    if (id === "order") loadAlternatives();
    if (["load", "orders", "papers"].includes(id)) tell(null);
    fillViews();
  },
  open: openDialog,
  close: (_, button) => button.closest("dialog").close(),
  order: goToOrder,
  operation: (key) => goToOperation(JSON.parse(key)),
  machine(id) {
    showTab("schedule");
    board.chart.follow(id);
  },
  edit: (edit) => act("edit", editing(JSON.parse(edit))),
  dismiss: () => act("dismiss"),
  go: (done) => goTo(Number(done)),
  undo: () => goTo(board.view.done - 1),
  accept: (order_id) => inDialog(byId("quote-form"), async () => tell(await change("accept", { order_id }))),
};

addEventListener("click", ({ target }) => {
  const button = target.closest("button");
  const name = board.view && Object.keys(button?.dataset ?? {}).find((each) => Object.hasOwn(CLICKS, each));
  if (name) CLICKS[name](button.dataset[name], button);
});
addEventListener("submit", (event) => {
  event.preventDefault();
  submit(event.target, event.submitter);
});
addEventListener("keydown", (event) => {
  if (!board.view || board.chart.drag.operation || event.target.closest("input, dialog")) return;
  const [key, isCommand] = [event.key.toLowerCase(), event.ctrlKey || event.metaKey];
  if (isCommand && (key === "z" || key === "y")) goTo(board.view.done + (key === "y" || event.shiftKey ? 1 : -1));
  else if (key === "/" && !isCommand) board.chart.controls.find.select();
  else return key === "escape" && tell(null);
  event.preventDefault();
});
byId("undo").onclick = CLICKS.undo;
byId("redo").onclick = () => goTo(board.view.done + 1);
byId("work").querySelector("button").onclick = () => post("stop").catch(complain);
byId("outcome").firstElementChild.onclick = () => tell(null);
byId("quote-form").oninput = () => byId("offer").replaceChildren();

history.replaceState(null, "", location.pathname); // The cookie has the key now, so it need not show.
refresh()
  .then(() => requestAnimationFrame(() => (document.body.dataset.ready = "")), complain)
  .then(() => setInterval(takePulse, PULSE_MS));
