// The page's lists of orders: finish dates and changes.

const { alarming, orderLink, small, unlessNull } = Wireplan;

const orderSearch = new Wireplan.OrderSearch(byId("order-list"), PLAN);
byId("ask").addEventListener("input", ({ target }) => {
  orderSearch.search(target.value);
  byId("orders").scrollIntoView();
});

/** A column that gives the value now, and under it the one in the plan in force if that was another. */
function beforeAndNow(title, name, format = String, className = "") {
  function of(change) {
    const [before, now] = [change[`${name}_before`], change[name]].map((value) => unlessNull(value, format));
    return [now, before && before !== now && small(`was ${before}`)];
  }
  return { title, of, className, isLabelled: true };
}

const lateness = (change) => (change.became_late ? "Became late" : change.no_longer_late ? "No longer late" : "");
const whatChanged = (row) => [row.kind, small(row.overtakes), small(alarming(lateness(row), row.became_late))];

const CHANGE_COLUMNS = [
  { title: "Order", of: (row) => [orderLink(row), small(row.customer)], className: "name" },
  { title: "Change", of: whatChanged, className: "name" },
  beforeAndNow("Drawing", "drawing_machine_id", String, "name"),
  beforeAndNow("Bunching", "bunchers", String, "name"),
  beforeAndNow("Spool", "spool_type"),
  beforeAndNow("Start", "start", PLAN.clock.time),
  beforeAndNow("Done", "end", PLAN.clock.time),
  { title: "Why", of: (row) => row.reason, className: "prose" },
];

if (byId("change-list")) {
  const changes = rowsOf(DATA.changes);
  const words = (row) => [
    ...[row.order_id, row.customer, row.kind, lateness(row)],
    ...[row.drawing_machine_id, row.drawing_machine_id_before, row.bunchers, row.bunchers_before],
  ];
  const find = (typed) => changes.filter((row) => folded(words(row).join("\n")).includes(folded(typed)));
  const list = new Wireplan.OrderList(byId("change-list"), "Filter by order, customer or word", CHANGE_COLUMNS, find);
  for (const tile of document.querySelectorAll("#changes .tile")) {
    const { filter } = tile.dataset;
    tile.addEventListener("click", () => list.search(list.box.value === filter ? "" : filter));
  }
}
