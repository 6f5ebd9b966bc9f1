// The sheets for the floor: a location's shift, or a page for each machine.
//
//   new Wireplan.Papers(host, data);  // `data` is papers_data(tables) of papers_data.py
//
// Its button prints the sheets and nothing else of the page.

const LINES_ON_SCREEN = 150;
const PERIODS = { "The first 24 hours": DAY, "The first 7 days": 7 * DAY, "The whole plan": Infinity };
const SHEET_COLUMNS = [
  ...["Machine", "Start, end", "Order", "Article", "Makes", "Spool type"],
  ...["Wire from or to", "Changeover and notes", "Done"],
];

function readLines({ texts, numbered, columns }) {
  const lines = rowsOf(columns);
  for (const line of lines) for (const name of numbered) line[name] = texts[line[name]];
  return lines;
}

class Papers {
  constructor(host, data) {
    Object.assign(this, { data, clock: clockOf(data.as_of), shifts: new Map(data.shifts) });
    const byMachine = (rows) => groupBy(rows, ({ machine_id }) => machine_id);
    const [lines, stops] = [readLines(data.lines), rowsOf(data.stops)].map(byMachine);
    this.machines = rowsOf(data.machines).map((machine) => ({
      ...machine,
      lines: lines.get(machine.machine_id) ?? [],
      stops: stops.get(machine.machine_id) ?? [],
    }));
    const locations = data.shifts.map(([name]) => [name, name]);
    this.controls = {
      location: choice("location", "Location", locations),
      machines: choice("machines", "Machines", []),
      period: choice("period", "Shift or period", []),
      apart: element("input", { type: "checkbox", name: "apart" }),
    };
    const { apart, ...choices } = this.controls;
    const print = element("button", { className: "print", onclick: () => this.print() }, "Print");
    const toolbar = element("div", { className: "toolbar" }, ...Object.values(choices));
    toolbar.append(element("label", {}, apart, "A page for each machine"), print);
    this.status = element("p", { role: "status" });
    this.sheets = element("div", { className: "sheets", tabIndex: 0, role: "group", ariaLabel: "Sheets" });
    host.append(element("div", { className: "papers" }, toolbar, this.status, this.sheets));

    toolbar.addEventListener("change", ({ target }) => (target === choices.location ? this.show() : this.lay()));
    addEventListener("beforeprint", () => this.sheets.isConnected && this.lay(Infinity));
    addEventListener("afterprint", () => {
      document.documentElement.classList.remove("sheets-only");
      this.lay();
    });
    this.show();
  }

  show() {
    const { controls, clock } = this;
    const here = this.machines.filter((each) => each.location === controls.location.value);
    const stages = Object.entries(STAGE_NAMES).filter(([stage]) => here.some((each) => each.stage === Number(stage)));
    this.groups = [
      ["All machines", here],
      ...stages.map(([stage, name]) => [name, here.filter((each) => each.stage === Number(stage))]),
      ...here.map((each) => [each.machine_id, [each]]),
    ];
    const changes = this.shifts.get(controls.location.value) ?? [];
    const isSameDay = (from, to) => clock.day(from) === clock.day(to) || to - from <= DAY / 2;
    const until = (from, to) => (isSameDay(from, to) ? clock.parts(to).hour : clock.time(to));
    this.periods = [
      ...changes.slice(1).map((to, at) => [`${clock.time(changes[at])} to ${until(changes[at], to)}`, changes[at], to]),
      ...Object.entries(PERIODS).map(([label, to]) => [label, 0, to]),
    ];
    for (const [select, choices] of [[controls.machines, this.groups], [controls.period, this.periods]]) {
      const chosen = select.value;
      select.replaceChildren(...choices.map(([label]) => new Option(label)));
      select.selectedIndex = Math.max(0, choices.findIndex(([label]) => label === chosen));
    }
    this.lay();
  }

  print() {
    document.documentElement.classList.add("sheets-only");
    window.print();
  }

  /** The screen shows the first lines alone. Paper gets all. */
  lay(limit = LINES_ON_SCREEN) {
    const { controls } = this;
    const [group, machines] = this.groups[controls.machines.selectedIndex];
    const [period, from, to] = this.periods[controls.period.selectedIndex];
    const isWithin = ({ start, end }) => start < to && (end > from || start >= from);
    const lists = machines.map((machine) => ({
      machine,
      lines: machine.lines.filter(isWithin),
      stops: machine.stops.filter(isWithin),
    }));
    const hasNews = ({ lines, stops }) => lines.length || stops.length;
    const [listed, idle] = [lists.filter(hasNews), lists.filter((list) => !hasNews(list))];
    let room = limit;
    const shown = listed.filter(({ lines }) => (room -= lines.length) + lines.length > 0);

    const title = (name) => `${controls.location.value} · ${name} · ${period}`;
    const idleText = idle.length ? `No planned work: ${idle.map(({ machine }) => machine.machine_id).join(", ")}` : "";
    const sheets = controls.apart.checked
      ? [
          ...shown.map((list) => this.sheet(title(list.machine.machine_id), [list])),
          ...(idleText ? [this.sheet(title(group), [], idleText)] : []),
        ]
      : [this.sheet(title(group), shown, idleText)];
    this.sheets.replaceChildren(...sheets);
    const busy = lists.filter(({ lines }) => lines.length);
    const count = busy.reduce((sum, { lines }) => sum + lines.length, 0);
    this.status.textContent =
      `${counted(count, "operation")} on ${figure(busy.length)} of ${counted(machines.length, "machine")}.` +
      (shown.length < listed.length ? " The first are shown here, and all are printed." : "");
  }

  /** The title is in the table's head, which every page repeats. */
  sheet(title, lists, footnote = "") {
    const { data, clock } = this;
    const wide = (tag, ...children) => element("tr", {}, element(tag, { colSpan: SHEET_COLUMNS.length }, ...children));
    const source = element("small", {}, `Plan as of ${clock.time(0)}, run ${data.run_id}`);
    const warning = data.warning ? element("span", { className: "warn" }, ` · ${data.warning}`) : "";
    const titles = element("tr", {}, ...SHEET_COLUMNS.map((name) => element("th", { scope: "col" }, name)));
    return element(
      "table",
      { className: "sheet" },
      element("colgroup", {}, ...SHEET_COLUMNS.map(() => element("col"))),
      element("thead", {}, wide("th", source, title, warning), titles),
      ...lists.map((list) => element("tbody", {}, ...this.rowsOf(list))),
      footnote && element("tbody", {}, wide("td", footnote)),
    );
  }

  rowsOf({ machine, lines, stops }) {
    const { time } = this.clock;
    const row = (cells) => element("tr", {}, element("th", { scope: "row" }, machine.machine_id), ...cells);
    const aside = (words) => row([element("td", { colSpan: SHEET_COLUMNS.length - 1, className: "aside" }, words)]);
    const work = (line) => {
      const order = [element("b", {}, line.order_id), "\n", [line.lot, line.customer].filter(Boolean).join("\n")];
      const cells = [`${time(line.start)}\n${time(line.end)}`, order, line.article, line.makes, line.spool_type];
      return row([...cells, line.wire, line.notes, "☐"].map((content) => element("td", {}, ...[content].flat())));
    };
    const stop = ({ start, end, is_endless }) =>
      aside(is_endless ? `Out of service from ${time(start)}` : `Stopped from ${time(start)} to ${time(end)}`);
    const events = [
      ...lines.map((line) => [line.start, work(line)]),
      ...stops.map((each) => [each.start, stop(each)]),
    ];
    return events.sort(([a], [b]) => a - b).map(([, made]) => made);
  }
}
