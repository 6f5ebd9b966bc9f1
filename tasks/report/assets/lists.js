// The lists that may hold every order: finish dates and changes. Only the rows in view are made.

const FIRST_ROWS = 10;
const MORE_ROWS = 200;

/** Each column has a `title`, and `of`, which gives a row's text or nodes. `words` is what the search looks in. */
function searchableList(target, rows, columns, words) {
  const placeholder = "Filter by order, customer or word";
  const box = element("input", { type: "search", placeholder, ariaLabel: placeholder, autocomplete: "off" });
  const count = element("p", { role: "status" });
  const more = element("button", { className: "link unfold" }, "Show more");
  const body = element("tbody");
  const head = element("tr", {}, ...columns.map(({ title, className = "" }) => element("th", { className }, title)));
  const table = element("div", { className: "table stacking" }, element("table", {}, element("thead", {}, head), body));
  target.append(element("div", { className: "toolbar" }, box, count), table, more);

  function cell(row, { title, of, className = "", isLabelled }) {
    const made = element("td", { className }, ...[of(row)].flat().filter(Boolean));
    if (isLabelled) made.dataset.label = title;
    return made;
  }

  let limit = FIRST_ROWS;
  function show() {
    const query = folded(box.value.trim());
    const found = rows.filter((row) => words(row).some((text) => folded(text).includes(query)));
    const lines = found.slice(0, limit).map((row) => element("tr", {}, ...columns.map((column) => cell(row, column))));
    body.replaceChildren(...lines);
    count.textContent = counted(found.length, "order");
    more.hidden = found.length <= limit;
  }
  box.addEventListener("input", show);
  more.addEventListener("click", () => {
    limit += MORE_ROWS;
    show();
  });
  show();
  return (text) => {
    box.value = box.value === text ? "" : text;
    show();
  };
}

function orderLink({ order_id }) {
  const link = element("button", { className: "link" }, order_id ?? "");
  link.dataset.order = order_id ?? "";
  return link;
}

const WHOSE = [
  { title: "Order", of: orderLink },
  { title: "Customer", of: (row) => row.customer, className: "name" },
];
const unlessNull = (value, format) => (value === null ? "" : format(value));
const small = (content) => content && element("small", {}, content);
const alarming = (text, isAlarming) => (isAlarming ? element("span", { className: "warn" }, text) : text);

function outlook({ status, outlook, late_hours }) {
  const words = status === "late" ? `${hoursText(late_hours)} late` : outlook;
  return alarming(words, ["late", "set_aside"].includes(status));
}

const salesDate = ({ sales_date, due }) =>
  alarming(unlessNull(sales_date, PLAN.clock.due), due !== null && sales_date >= due + DAY);

searchableList(
  byId("order-list"),
  PLAN.orders,
  [
    ...WHOSE,
    { title: "Outlook", of: (order) => [outlook(order), order.must_be_on_time && small("Must be on time")] },
    { title: "Due", of: (order) => unlessNull(order.due, PLAN.clock.due), isLabelled: true },
    { title: "For sales", of: salesDate, isLabelled: true },
    { title: "Done", of: (order) => unlessNull(order.end, PLAN.clock.time), isLabelled: true },
    { title: "To spare", of: (row) => unlessNull(row.spare_hours, hoursText), className: "number", isLabelled: true },
    { title: "Chance", of: (order) => order.chance, className: "number", isLabelled: true },
    { title: "Wire", of: (order) => order.construction },
    { title: "Weight", of: (order) => unlessNull(order.order_kg, (kg) => `${figure(kg)} kg`), className: "number" },
  ],
  (order) => [order.order_id, order.customer, order.material, order.outlook],
);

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

if (byId("change-list")) {
  const filterBy = searchableList(
    byId("change-list"),
    rowsOf(DATA.changes),
    [
      ...WHOSE,
      { title: "Change", of: whatChanged },
      beforeAndNow("Drawing", "drawing_machine_id"),
      beforeAndNow("Bunching", "bunchers", String, "wraps"),
      beforeAndNow("Spool", "spool_type"),
      beforeAndNow("Start", "start", PLAN.clock.time),
      beforeAndNow("Done", "end", PLAN.clock.time),
      { title: "Why", of: (row) => row.reason, className: "prose" },
    ],
    (row) => [
      ...[row.order_id, row.customer, row.kind, lateness(row)],
      ...[row.drawing_machine_id, row.drawing_machine_id_before, row.bunchers, row.bunchers_before],
    ],
  );
  for (const tile of document.querySelectorAll("#changes .tile")) {
    tile.addEventListener("click", () => filterBy(tile.dataset.filter));
  }
}
