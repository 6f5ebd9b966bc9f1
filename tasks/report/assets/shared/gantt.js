// The Gantt chart of report.html and of the board. It draws only what is in view, and knows no rule of the plant.
//
// `shared_assets.py` joins this folder into one script, which defines `Wireplan`, and one style sheet.
//
//   const plan = Wireplan.readPlan(data);                    // `data` is Chart.as_json() of chart_data.py
//   const chart = new Wireplan.Schedule(host, plan, options); // a Gantt with a search, filters and a key
//
// Times are seconds after as_of. Whatever takes an operation needs only its { order_id, stage, lot }. Those that are
// handed out have all their columns, with `machine_id`, `order` and `machine`. --gantt-height limits the height.
//
// Options, all optional
//   onSelect(operation | null)  The reader has selected it: by a click, a tap or the arrow keys. Escape clears.
//   onOpen(operation)           A double click, or Enter. A Schedule follows the order by default.
//   pinsDetails: false          The page has a panel of its own, so details show under the mouse alone.
//   drag: { start(operation), hover(place), drop(place), cancel() }
//       `start` may return false to refuse. A place is { operation, machine, after, time }, where `after` is the
//       operation that it would follow, or null at the head of the machine. `hover` is called when `machine` or `after`
//       changes, with null off the rows. Exactly one of `drop` and `cancel` ends a drag; a drop where it already is
//       cancels. Lights and the preview are cleared just before. A finger drags the selected bar. Space picks that up,
//       arrows move it, Shift + Up or Down goes to the next lit row, Enter or Space drops it, and Escape cancels.
//
// Methods
//   setPlan(plan)               Keeps the view and the selection. A drag goes on, if its operation is still there.
//   select(operation | null)    Brings it into view, without calling onSelect. `selected` is the selection.
//   reveal(order_id)            Selects the order's first operation, with all its hours in view. False if it has none.
//   lightRows({ lit, reasons }) Dims all but the machine ids in `lit`. `reasons[machine_id]` shows when a drag is over
//                               that row. null clears.
//   preview({ ghosts, marks, note })  ghosts: [{ machine_id, start, end }]; marks: { order_id: "worse" | "better" };
//                               note: a text or a node, shown beside the drag. null clears.
//   showSpan(from, to), zoom(factor), focus()
//
// For browser tests, the chart is `document.querySelector(".gantt").chart`. Boxes are { x, y, width, height } in the
// browser's viewport.
//   boxOf(operation)            The part of its bar that is in view, or null. `scrollTo(operation)` brings it there.
//   pointAt(machine_id, time)   { x, y }, or null if the row is not in view.
//   inView()                    { machines: [machine_id], operations: [operation], span: [from, to] }

const SHORTEST_SPAN = 2 * HOUR;
const PAPER = { width: 1000, rowPx: 18, rowCount: 28 };
const HINT = "Gantt chart. Arrow keys go from operation to operation.";

class Gantt {
  selected = null;
  /** What the painter shows beside the plan itself. */
  look = { colouring: "diameter", found: null, lights: null, preview: null };
  rows = [];

  constructor(host, plan, options = {}) {
    this.options = { pinsDetails: true, ...options };
    this.canvas = element("canvas");
    this.track = element("div", {}, this.canvas);
    this.window = element("div", { className: "gantt-window", tabIndex: 0, role: "application" }, this.track);
    this.window.ariaLabel = options.drag ? `${HINT} Space picks one up.` : HINT;
    this.details = new Details(this);
    this.root = element("div", { className: "gantt", chart: this }, this.window, this.details.card, this.details.voice);
    this.drag = options.drag && new Drag(this, options.drag);
    this.paper = element("div", { className: "gantt-paper" });
    this.root.append(this.paper);
    host.append(this.root);

    this.rowPx = matchMedia("(pointer: coarse)").matches ? 30 : 22;
    this.take(plan);
    this.span = [0, Math.min(this.lastTime, (innerWidth < 640 ? 3 : 14) * DAY)];
    listen(this);
    const isPrinted = () => this.root.isConnected && !document.documentElement.matches(".sheets-only");
    addEventListener("beforeprint", () => isPrinted() && this.paper.replaceChildren(...this.pages()));
    addEventListener("afterprint", () => this.paper.replaceChildren());
    new ResizeObserver(() => this.redraw()).observe(this.window);
  }

  setPlan(plan) {
    const { scrollTop } = this.window;
    this.take(plan);
    this.window.scrollTop = scrollTop;
    this.selected &&= plan.operation(this.selected) ?? null;
    this.drag?.renew();
    this.details.hover(null);
  }

  take(plan) {
    this.plan = plan;
    this.lastTime = plan.operations.reduce((last, { end }) => Math.max(last, end), SHORTEST_SPAN);
    this.colourings = colouringsOf(plan);
    this.names = distinctLabels(plan.machines.map(({ machine_id }) => machine_id), innerWidth < 640 ? 14 : 26);
    this.namesPx = [...this.names.values()].reduce((most, name) => Math.max(most, name.length), 6) * 7 + 14;
    this.setRows(plan.machines.map((machine) => ({ machine, operations: machine.operations })));
  }

  /** Rows of { machine, operations }, which are put under a heading for each location and stage. */
  setRows(machineRows) {
    const groups = groupBy(machineRows, ({ machine }) => `${machine.location} · ${STAGE_NAMES[machine.stage]}`);
    this.rows = [...groups].flatMap(([group, rows]) => [
      { group, operations: [] },
      ...rows.map((row) => ({ ...row, group })),
    ]);
    this.rowNumbers = new Map(this.rows.map(({ machine }, number) => [machine?.machine_id, number]));
    this.track.style.height = `${AXIS_PX + Math.max(this.rows.length, 1) * this.rowPx}px`;
    this.redraw();
  }

  select(key) {
    this.selected = (key && this.plan.operation(key)) ?? null;
    if (this.selected) this.scrollTo(this.selected);
    this.redraw();
  }

  /** A selection that the reader makes. */
  choose(operation) {
    this.select(operation);
    this.details.announce(operation && spoken(operation, this.plan));
    this.options.onSelect?.(operation);
  }

  open(operation) {
    this.options.onOpen?.(operation);
  }

  reveal(orderId) {
    const operations = this.plan.order(orderId)?.operations ?? [];
    if (!operations.length) return false;
    const [from, to] = spanOf(operations);
    if (from < this.span[0] || to > this.span[1]) this.showAround(from, to, this.span[1] - this.span[0]);
    this.select(operations[0]);
    return true;
  }

  lightRows(lights) {
    this.look.lights = lights && { lit: new Set(lights.lit), reasons: new Map(Object.entries(lights.reasons ?? {})) };
    this.redraw();
  }

  preview(preview) {
    this.look.preview = preview && { ghosts: [], ...preview, marks: new Map(Object.entries(preview.marks ?? {})) };
    this.redraw();
  }

  focus() {
    this.window.focus({ preventScroll: true });
  }

  showSpan(from, to) {
    const length = clamp(to - from, SHORTEST_SPAN, Math.max(this.lastTime, 7 * DAY));
    const start = clamp(from, 0, this.lastTime - length / 2);
    this.span = [start, start + length];
    this.redraw();
  }

  showAround(from, to, leastLength = 0) {
    const half = Math.max((to - from) * 1.3, leastLength) / 2;
    this.showSpan((from + to) / 2 - half, (from + to) / 2 + half);
  }

  /** The time at `share` of the width stays where it is. */
  zoom(factor, share = this.span[0] > 0 ? 0.5 : 0) {
    const [from, to] = this.span;
    const length = Math.max((to - from) * factor, SHORTEST_SPAN);
    const start = from + (to - from - length) * share;
    this.showSpan(start, start + length);
  }

  panBy(pixels) {
    const shift = pixels / this.frame().pxPerSecond;
    this.showSpan(this.span[0] + shift, this.span[1] + shift);
  }

  scrollTo(key) {
    const { machine_id, start, end } = this.plan.operation(key);
    this.bringIntoView(machine_id, start, end);
  }

  bringIntoView(machineId, start, end) {
    const top = this.rowNumbers.get(machineId) * this.rowPx;
    const roomPx = this.window.clientHeight - AXIS_PX;
    if (top) this.window.scrollTop = clamp(this.window.scrollTop, top + this.rowPx - roomPx, top - this.rowPx);
    const [from, to] = this.span;
    if (end <= from || start >= to) this.showSpan(start - (to - from) / 3, start + ((to - from) * 2) / 3);
  }

  frame() {
    return new Frame(this);
  }

  boxOf(key) {
    const operation = this.plan.operation(key);
    const frame = this.frame();
    const row = operation && frame.rowOf(operation.machine_id);
    if (!row?.operations.includes(operation) || !frame.shows(operation.start, operation.end)) return null;
    const { x, y, width, height } = frame.bar(row, operation);
    const { left, top } = this.window.getBoundingClientRect();
    return { x: left + x, y: top + y, width, height };
  }

  pointAt(machineId, time) {
    const frame = this.frame();
    const row = frame.rowOf(machineId);
    const { left, top } = this.window.getBoundingClientRect();
    return row ? { x: left + frame.x(time), y: top + row.y + this.rowPx / 2 } : null;
  }

  inView() {
    const frame = this.frame();
    const rows = frame.rows.filter(({ machine }) => machine && frame.rowOf(machine.machine_id));
    return {
      machines: rows.map(({ machine }) => machine.machine_id),
      operations: rows.flatMap(({ operations }) => operations.filter(({ start, end }) => frame.shows(start, end))),
      span: this.span,
    };
  }

  /** What is under a pointer: { machine, time, operation }, as far as there is one. */
  under({ clientX, clientY, pointerType }) {
    const { left, top } = this.window.getBoundingClientRect();
    return this.frame().at(clientX - left, clientY - top, pointerType === "touch" ? 12 : 2);
  }

  /** All the rows, as a picture for each page. Each repeats a row of the one before, under its heading. */
  pages() {
    const { rows, span, namesPx } = this;
    const { width, rowPx, rowCount } = PAPER;
    return Array.from({ length: Math.ceil((rows.length - 1) / rowCount) }, (_, page) => {
      const clientHeight = AXIS_PX + Math.min(rowCount + 1, rows.length - page * rowCount) * rowPx;
      const window = { clientWidth: width, clientHeight, scrollTop: page * rowCount * rowPx };
      const canvas = element("canvas");
      new Painter(this, new Frame({ window, span, rows, rowPx, namesPx }), canvas, 1.5).paint();
      return canvas;
    });
  }

  redraw() {
    this.nextFrame ??= requestAnimationFrame(() => {
      this.nextFrame = null;
      new Painter(this, this.frame()).paint();
      this.details.show();
    });
  }
}
