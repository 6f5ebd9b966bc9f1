// What the Gantt chart shows of each machine's calendar: stops, overtime, waits for a setter, and being out of service.

const isRunning = ({ kg_left, paused }) => kg_left !== null && !paused;
const RUNNING_UNTIL = new Map(OPERATIONS.filter(isRunning).map(({ machine, end }) => [machine, end]));

/** Work that is running goes on before its machine is available. */
function stopsOf(machine) {
  const busyUntil = RUNNING_UNTIL.get(machine) ?? 0;
  return [...(machine.available > busyUntil ? [[busyUntil, machine.available]] : []), ...DATA.calendars[machine.stops]];
}

const overtimeOf = (machine) => DATA.calendars[machine.overtime];
const WAITING = groupBy(
  OPERATIONS.filter((operation) => operation.setter_wait_hours),
  (operation) => operation.machine,
);
const setterWaitsOf = (machine) =>
  (WAITING.get(machine) ?? []).map(({ start, setter_wait_hours }) => [start - setter_wait_hours * HOUR, start]);
const isGoingOut = (machine) => machine.out_from !== null;

/** All the spans of the rows as one shape, which fills each row from `top` to `bottom`. */
function spanTrace(name, rows, spansOf, [top, bottom], style) {
  const [x, y] = [[], []];
  rows.forEach(({ machine }, row) => {
    for (const span of machine ? spansOf(machine) : []) {
      const [start, end] = span.map(axisTime);
      x.push(start, end, end, start, null);
      y.push(row + top, row + top, row + bottom, row + bottom, null);
    }
  });
  return { type: "scatter", name, mode: "none", fill: "toself", x, y, hoverinfo: "skip", ...style };
}

/** Stops are hatched over the bars, since work pauses during them. Overtime is a line under them. */
function calendarTraces(rows) {
  const fillpattern = { shape: "/", size: 5, solidity: 0.18, fgcolor: "#a3adb8", bgcolor: "rgba(255,255,255,0.72)" };
  return [
    spanTrace("stops", rows, stopsOf, [-0.4, 0.4], { fillpattern }),
    spanTrace("overtime", rows, overtimeOf, [0.36, 0.52], { fillcolor: colour("overtime") }),
    spanTrace("setter waits", rows, setterWaitsOf, [-0.12, 0.12], { fillcolor: colour("setter") }),
  ];
}

function outOfServiceDecor(rows, [from, to]) {
  const isOut = (machine) => machine && isGoingOut(machine) && machine.out_from < to;
  const out = rows.flatMap(({ machine }, y) =>
    isOut(machine) ? [{ x: axisTime(Math.max(machine.out_from, from)), y }] : [],
  );
  const band = { type: "rect", x1: axisTime(Math.max(to, DATA.horizon)), fillcolor: "#d5dae0", line: { width: 0 } };
  return {
    shapes: out.map(({ x, y }) => ({ ...band, x0: x, y0: y - 0.4, y1: y + 0.4 })),
    annotations: out.map(({ x, y }) => ({ x, y, xanchor: "left", showarrow: false, text: "Out of service" })),
  };
}

function calendarKey() {
  const entries = [
    ["stop", "Down, or not yet free", (machine) => stopsOf(machine).length],
    ["overtime", "Overtime", (machine) => overtimeOf(machine).length],
    ["setter-wait", "Waits for a setter", (machine) => WAITING.has(machine)],
    ["out", "Out of service", isGoingOut],
  ];
  return entries
    .filter(([, , applies]) => MACHINES.some(applies))
    .map(([className, label]) => element("span", {}, element("i", { className }), label));
}
