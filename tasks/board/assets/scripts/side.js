// The side panel: its tabs, and the order that is open in it.

const PAUSE_MS = 150;
let openOrder = null;

function showTab(id) {
  const chosen = document.querySelector(`[data-show="${id}"]`);
  for (const tab of chosen.parentElement.querySelectorAll("[data-show]")) {
    tab.ariaSelected = tab === chosen;
    byId(tab.dataset.show).hidden = tab !== chosen;
  }
}

/** `key` is an operation's, or just an { order_id }. */
function showOrder(key) {
  openOrder = key;
  byId("order").classList.toggle("stale", byId("order").dataset.id !== key.order_id);
  // A press on a bar may become a drag, whose previews should have the server to themselves.
  setTimeout(() => {
    if (openOrder !== key || board.chart.drag.operation) return;
    showTab("order");
    loadOrder();
  }, PAUSE_MS);
}

const loadOrder = latestOnly(async () => {
  const [key, panel] = [openOrder, byId("order")];
  if (!key) return;
  const answer = await get("order", key).catch((error) => error);
  if (key !== openOrder) return;
  if (answer.html) redraw(panel, answer.html);
  else panel.replaceChildren(element("p", { className: "note" }, answer.message));
  panel.classList.remove("stale");
  if (panel.dataset.id !== key.order_id) panel.scrollTop = 0;
  panel.dataset.id = key.order_id;
  if (!panel.hidden) loadAlternatives();
});

const loadAlternatives = latestOnly(async () => {
  const [list, { revision }] = [byId("alternatives"), board.view];
  if (!list || board.chart.drag.operation) return;
  const { html = "" } = await get("alternatives", JSON.parse(list.dataset.loadedFor)).catch(() => ({}));
  if (revision === board.view.revision) redraw(list, html);
});

function goToOrder(orderId) {
  showTab("schedule");
  board.chart.reveal(orderId);
  showOrder({ order_id: orderId });
}

function goToOperation(key) {
  showTab("schedule");
  board.chart.reveal(key.order_id);
  board.chart.select(key);
  showOrder(key);
}

function openIfFound(typed) {
  const found = typed && !board.plan.machine(typed) ? findOrders(board.plan, typed) : [];
  if (found.length === 1) showOrder({ order_id: found[0].order_id });
}
