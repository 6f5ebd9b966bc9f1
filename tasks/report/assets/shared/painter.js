// Paints one frame of the chart on its canvas.

const DIMMED = "#e4e8ed";
const TICK_STEPS = [HOUR / 4, HOUR, 3 * HOUR, 6 * HOUR, DAY, 2 * DAY, 7 * DAY, 14 * DAY, 28 * DAY, 91 * DAY, 364 * DAY];
const A_MONDAY = Date.UTC(2001, 0, 1) / 1000;
const INKS = ["ink", "muted", "line", "plan", "late", "overtime", "setter"];

function hatching(pen) {
  const tile = element("canvas", { width: 5, height: 5 }).getContext("2d");
  tile.fillStyle = "#ffffffb8";
  tile.fillRect(0, 0, 5, 5);
  tile.fillStyle = "#b4bcc6";
  for (let at = 0; at < 5; at++) tile.fillRect(at, 4 - at, 1, 1);
  return pen.createPattern(tile.canvas, "repeat");
}

/** The longest part of an operation that is in view and under no stop. */
function clearPart(operation, { from, to }) {
  let [start, best] = [Math.max(operation.start, from), { start: 0, end: 0 }];
  const end = Math.min(operation.end, to);
  for (const [down, up] of [...operation.machine.stops, [end, end]]) {
    if (Math.min(down, end) - start > best.end - best.start) best = { start, end: Math.min(down, end) };
    start = Math.max(start, up);
  }
  return best;
}

class Painter {
  constructor(chart, frame, canvas = chart.canvas, sharpness = devicePixelRatio) {
    Object.assign(this, chart.look, { chart, frame, sharpness, pen: canvas.getContext("2d") });
    this.inks = Object.fromEntries(INKS.map((name) => [name, colour(name)]));
    this.family = getComputedStyle(chart.canvas).fontFamily;
    chart.hatching ??= hatching(this.pen);
  }

  paint() {
    const { frame, chart } = this;
    this.clear();
    const ticks = this.ticks();
    for (const { x } of ticks) this.fill({ x, y: AXIS_PX, width: 1, height: frame.height }, this.inks.line);
    for (const row of frame.rows) row.machine ? this.machine(row) : this.heading(row);
    if (frame.rows.length) this.heading({ group: (frame.rows[1] ?? frame.rows[0]).group, y: AXIS_PX });
    this.axis(ticks);
    this.dueLine(this.found?.size === 1 ? [...this.found][0] : chart.selected?.order);
  }

  clear() {
    const [{ canvas }, { sharpness }] = [this.pen, this];
    const { width, height } = this.frame;
    const [across, down] = [width, height].map((size) => Math.round(size * sharpness));
    if (canvas.width !== across || canvas.height !== down) {
      Object.assign(canvas, { width: across, height: down });
      Object.assign(canvas.style, { width: `${width}px`, height: `${height}px` });
    }
    this.pen.setTransform(sharpness, 0, 0, sharpness, 0, 0);
    this.pen.textBaseline = "middle";
    this.fill({ x: 0, y: 0, width, height }, "#fff");
  }

  fill({ x, y, width, height }, style) {
    this.pen.fillStyle = style;
    this.pen.fillRect(x, y, width, height);
  }

  outline({ x, y, width, height }, strokeStyle, lineWidth, dashes = []) {
    Object.assign(this.pen, { strokeStyle, lineWidth }).setLineDash(dashes);
    this.pen.strokeRect(x, y, width, height);
  }

  write(text, x, y, fillStyle, { font = "11px", textAlign = "left", widthPx } = {}) {
    if (font !== this.font) this.pen.font = `${(this.font = font)} ${this.family}`;
    Object.assign(this.pen, { fillStyle, textAlign }).fillText(text, x, y + 0.5, widthPx);
  }

  ticks() {
    const { frame } = this;
    const { clock, as_of } = this.chart.plan;
    const step = TICK_STEPS.find((seconds) => seconds * frame.pxPerSecond > 56) ?? TICK_STEPS.at(-1);
    const ticks = [];
    for (let time = frame.from - ((as_of + frame.from - A_MONDAY) % step); time <= frame.to; time += step) {
      const { weekday, day, month, year, hour } = clock.parts(Math.round(time));
      const [fine, coarse] =
        step < DAY ? [hour, `${weekday} ${day} ${month}`] : [`${weekday} ${day}`, `${month} ${year}`];
      if (time >= frame.from) ticks.push({ x: Math.round(frame.x(time)), fine, coarse });
    }
    return ticks;
  }

  /** A day's name stands over the day, not over the midnight that begins it. */
  axis(ticks) {
    this.fill({ x: 0, y: 0, width: this.frame.width, height: AXIS_PX }, "#fff");
    ticks.forEach(({ x, fine, coarse }, index) => {
      if (x + 42 > this.frame.width) return;
      this.write(fine, x + 2, AXIS_PX - 10, this.inks.muted);
      const isNew = index ? coarse !== ticks[index - 1].coarse : coarse === (ticks[1]?.coarse ?? coarse);
      if (isNew) this.write(coarse, x + 2, AXIS_PX - 25, this.inks.ink);
    });
  }

  heading({ group, y }) {
    const { width, rowPx } = this.frame;
    this.fill({ x: 0, y, width, height: rowPx - 1 }, "#eef1f4");
    this.write(group, 4, y + rowPx / 2, this.inks.ink, { font: "600 11px" });
  }

  machine(row) {
    const { frame, chart, inks } = this;
    const { machine_id } = row.machine;
    const whole = { x: 0, y: row.y, width: frame.width, height: frame.rowPx };
    const isLit = this.lights?.lit.has(machine_id);
    if (isLit) this.fill(whole, `${inks.overtime}24`);
    const name = { textAlign: "right", widthPx: frame.left - 8, font: isLit ? "600 11px" : "11px" };
    this.write(chart.names.get(machine_id), frame.left - 6, row.y + frame.rowPx / 2, inks.ink, name);

    const bars = row.operations
      .filter(({ start, end }) => frame.shows(start, end))
      .map((operation) => ({ operation, box: frame.bar(row, operation), fill: this.fillOf(operation) }));
    for (const { box, fill } of bars) this.fill({ ...box, width: Math.max(box.width - 0.7, 1) }, fill);
    this.calendar(row);
    for (const bar of bars) this.inscribe(row, bar);
    if (this.lights && !isLit) this.fill(whole, "#ffffffa8");
    for (const bar of bars) this.emphasise(bar);
    this.proposal(row);
  }

  fillOf(operation) {
    const isDimmed = this.found?.has(operation.order) === false || operation === this.chart.drag?.operation;
    return isDimmed ? DIMMED : this.chart.colourings[this.colouring].of(operation);
  }

  /** Stops are hatched over the bars, since work pauses during them. Overtime is a line under them. */
  calendar(row) {
    const { frame, inks } = this;
    const { stops, overtime, out_from, operations } = row.machine;
    const boxes = (spans, share) =>
      spans.filter((span) => frame.shows(...span)).map(([start, end]) => frame.bar(row, { start, end }, share));
    const waits = operations
      .filter(({ setter_wait_hours }) => setter_wait_hours)
      .map(({ start, setter_wait_hours }) => [start - setter_wait_hours * HOUR, start]);
    for (const box of boxes(stops, 0.82)) this.fill(box, this.chart.hatching);
    for (const box of boxes(overtime, 1)) this.fill({ ...box, y: box.y + box.height - 3, height: 3 }, inks.overtime);
    for (const box of boxes(waits, 0.2)) this.fill(box, inks.setter);
    for (const box of boxes(out_from === null ? [] : [[out_from, Infinity]], 0.82)) {
      this.fill(box, "#d5dae0");
      if (box.width > 90) this.write("Out of service", box.x + 6, box.y + box.height / 2, inks.muted);
    }
  }

  /** An id is written whole or not at all. */
  inscribe(row, { operation, box, fill }) {
    const ink = fill === DIMMED ? this.inks.muted : isLight(fill) ? this.inks.ink : "#fff";
    const y = box.y + box.height / 2;
    const sign = SIGNS.find(({ column }) => operation[column])?.sign;
    if (sign) this.write(sign, box.x + 1, y, box.width > 9 ? ink : this.inks.ink, { font: "9px" });
    const { order_id, kg_left, running, paused } = operation;
    const fits = (text, { width }) => width > text.length * 6.4 + (sign ? 22 : 6);
    if (!fits(order_id, box)) return;
    const clear = this.frame.bar(row, clearPart(operation, this.frame));
    const texts = running || paused ? [`${order_id}, ${figure(kg_left)} kg left`, order_id] : [order_id];
    const text = texts.find((each) => fits(each, clear));
    const style = { font: "10px", textAlign: "center", widthPx: clear.width };
    if (text) this.write(text, clear.x + clear.width / 2, y, ink, style);
  }

  emphasise({ operation, box }) {
    const { selected } = this.chart;
    const mark = this.preview?.marks.get(operation.order_id);
    if (mark) {
      const [ink, sign] = mark === "better" ? [this.inks.overtime, "▲"] : [this.inks.late, "▼"];
      this.outline(box, ink, 2.5);
      this.fill({ ...box, x: box.x + box.width - 11, width: 11 }, ink);
      this.write(sign, box.x + box.width - 5, box.y + box.height / 2, "#fff", { font: "9px", textAlign: "center" });
    } else if (operation === selected) {
      this.outline(box, "#fff", 5);
      this.outline(box, this.inks.ink, 2.5);
    } else if (operation.order === selected?.order || this.found?.has(operation.order)) {
      this.outline(box, this.inks.ink, 1.2);
    }
  }

  /** The ghosts of a preview, and a line where the dragged operation would go in. */
  proposal(row) {
    const { frame, inks } = this;
    for (const ghost of this.preview?.ghosts ?? []) {
      if (ghost.machine_id !== row.machine.machine_id || !frame.shows(ghost.start, ghost.end)) continue;
      this.fill(frame.bar(row, ghost, 0.9), `${inks.plan}59`);
      this.outline(frame.bar(row, ghost, 0.9), inks.ink, 1.5, [4, 2]);
    }
    const place = this.chart.drag?.place;
    if (place?.machine !== row.machine) return;
    const ink = this.lights?.lit.has(row.machine.machine_id) === false ? inks.late : inks.plan;
    const x = clamp(frame.x(place.after?.end ?? 0), frame.left, frame.right);
    this.outline({ x: 0.5, y: row.y + 0.5, width: frame.width - 1, height: frame.rowPx - 1 }, ink, 1);
    this.fill({ x: x - 2, y: row.y - 3, width: 4, height: frame.rowPx + 3 }, ink);
  }

  dueLine(order) {
    const { frame, inks } = this;
    if (order?.due == null || !frame.shows(order.due, order.due)) return;
    const x = Math.round(frame.x(order.due));
    for (let y = AXIS_PX; y < frame.height; y += 6) this.fill({ x: x - 1, y, width: 2, height: 3 }, inks.late);
    const isAtTheEdge = x + 32 > frame.width;
    this.write("due", x + (isAtTheEdge ? -26 : 5), AXIS_PX + frame.rowPx / 2, inks.late, { font: "600 11px" });
  }
}
