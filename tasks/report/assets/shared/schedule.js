// The chart with its controls: which rows, which hours and which orders are in view. gantt.js has the interface.

const FIND = "Find an order, customer or machine";
const COLOURINGS = [
  ["diameter", "Colour by diameter"],
  ["lateness", "Colour by lateness"],
  ["move", "Colour by location move"],
];

const choice = (name, ariaLabel, options) =>
  element("select", { name, ariaLabel }, ...options.map(([value, label]) => new Option(label, value)));

class Schedule extends Gantt {
  constructor(host, plan, options = {}) {
    super(host, plan, { onOpen: ({ order_id }) => this.follow(order_id), ...options });
    const locations = [...new Set(plan.machines.map(({ location }) => location))];
    this.controls = {
      find: element("input", { type: "search", name: "find", placeholder: FIND, ariaLabel: FIND, autocomplete: "off" }),
      stage: choice("stage", "Stage", [["", "Both stages"], ...Object.entries(STAGE_NAMES)]),
      location: choice("location", "Location", [["", "All locations"], ...locations.map((name) => [name, name])]),
      colouring: choice("colouring", "Colour", COLOURINGS),
      lateOnly: element("input", { type: "checkbox", name: "late-only" }),
    };
    const { lateOnly, ...boxes } = this.controls;
    const late = element("label", {}, lateOnly, "Late orders only");
    this.status = element("p", { role: "status" });
    this.key = element("div", { className: "key" });
    this.root.prepend(
      element("div", { className: "toolbar" }, ...Object.values(boxes), late, this.zoomButtons()),
      element("div", { className: "heading" }, this.status, this.key),
    );
    boxes.find.addEventListener("input", () => this.search());
    boxes.colouring.addEventListener("change", () => this.filter());
    for (const box of [boxes.stage, boxes.location, lateOnly]) box.addEventListener("change", () => this.filterAnew());
    this.filter();
  }

  zoomButtons() {
    const button = (label, onclick, ariaLabel = label) => element("button", { onclick, ariaLabel }, label);
    const showDays = (days) => this.showSpan(this.span[0], this.span[0] + days * DAY);
    return element(
      "div",
      { className: "zoom", role: "group", ariaLabel: "Zoom" },
      button("−", () => this.zoom(2), "Zoom out"),
      button("+", () => this.zoom(0.5), "Zoom in"),
      button("Day", () => showDays(1)),
      button("Week", () => showDays(7)),
      button("All", () => this.showSpan(0, this.lastTime)),
    );
  }

  setPlan(plan) {
    super.setPlan(plan);
    this.filter();
  }

  /** Filters that hide any of the order's work are cleared. */
  reveal(orderId) {
    const isListed = (each) => this.rows[this.rowNumbers.get(each.machine_id)]?.operations.includes(each);
    if (this.plan.order(orderId)?.operations.every(isListed) === false) this.follow("");
    return super.reveal(orderId);
  }

  /** Shows only the machines that work on the order. */
  follow(orderId) {
    const { find, stage, location, lateOnly } = this.controls;
    [find.value, stage.value, location.value, lateOnly.checked] = [orderId, "", "", false];
    if (this.options.pinsDetails) this.select(null);
    this.search();
  }

  search() {
    const operations = this.filterAnew();
    const { found } = this.look;
    if (found && operations.length) {
      this.spanBeforeSearch ??= this.span;
      const [{ order }] = operations;
      const [from, to] = spanOf(operations);
      this.showAround(found.size === 1 && order.late_hours > 0 ? clamp(order.due, 0, from) : from, to);
    } else if (!found && this.spanBeforeSearch) {
      this.showSpan(...this.spanBeforeSearch);
      this.spanBeforeSearch = null;
    }
  }

  filterAnew() {
    this.window.scrollTop = 0;
    return this.filter();
  }

  /** Gives the operations that were asked for. */
  filter() {
    const { plan, controls } = this;
    const [typed, stage, location] = [controls.find.value.trim(), controls.stage.value, controls.location.value];
    const lateOnly = controls.lateOnly.checked;
    const named = typed ? plan.machines.filter(({ machine_id }) => folded(machine_id) === folded(typed)) : [];
    const found = typed && !named.length ? new Set(findOrders(plan, typed)) : null;
    const isFound = ({ order }) => !found || found.has(order);
    const rows = (named.length ? named : plan.machines)
      .filter((machine) => (!stage || machine.stage === Number(stage)) && (!location || machine.location === location))
      .map((machine) => ({
        machine,
        operations: machine.operations.filter(({ order }) => !lateOnly || order.late_hours > 0),
      }))
      .filter(({ operations }) => !(lateOnly || found) || operations.some(isFound));
    const wanted = rows.flatMap(({ operations }) => operations.filter(isFound));

    Object.assign(this.look, { found, colouring: controls.colouring.value });
    this.setRows(rows);
    this.status.textContent = this.describe(found, wanted.length, rows.length);
    this.key.replaceChildren(...keyOf(plan, this.colourings[this.look.colouring]));
    return wanted;
  }

  describe(found, operationCount, machineCount) {
    const order = found?.size === 1 && [...found][0];
    if (order && !order.operations.length) {
      return `${order.order_id} is ${order.outlook.toLowerCase()}, and not in the plan.`;
    }
    if (!machineCount) return "Nothing matches.";
    const where = `${counted(operationCount, "operation")} on ${counted(machineCount, "machine")}`;
    if (!order) return found ? `${counted(found.size, "order")}: ${where}` : where;
    const { order_id, customer, construction } = order;
    const { clock } = this.plan;
    const ready = `ready ${clock.time(spanOf(order.operations)[1])}`;
    const chance = order.due !== null && order.chance && `chance on time ${order.chance}`;
    const parts = [order_id, customer, construction, ready, dueText(order, clock), chance, where, causeOf(order)];
    return parts.filter(Boolean).join(" · ");
  }
}
