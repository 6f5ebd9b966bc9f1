// Draws one screenful of the Gantt chart. Bars and both axes are one Plotly figure, so they cannot drift apart, and
// only the rows in view are drawn, so a large plant scrolls as quickly as a small one.

const ROW_PX = 20;
const AXIS_PX = 38;
const LETTER_PX = 6.6;
const NAME_LETTERS = 24;
const BAR_HEIGHT = 0.74;
const DIMMED = "#e4e8ed";

const longestName = MACHINES.reduce((longest, machine) => Math.max(longest, machine.machine_id.length), 6);
const LEFT_PX = Math.min(longestName, NAME_LETTERS) * 7 + 14;
const RIGHT_PX = 8;

function barTrace(bars) {
  return {
    type: "bar",
    name: "operations",
    orientation: "h",
    base: bars.map(({ operation }) => axisTime(operation.start)),
    x: bars.map(({ operation }) => (operation.end - operation.start) * 1000),
    y: bars.map(({ y }) => y),
    width: BAR_HEIGHT,
    customdata: bars.map(({ operation }) => operation.index),
    marker: {
      color: bars.map(({ fill }) => fill),
      line: {
        color: bars.map(({ lit }) => (lit ? colour("ink") : "#fff")),
        width: bars.map(({ lit }) => (lit ? 1.2 : 0.6)),
      },
    },
    hoverinfo: "none",
  };
}

const MARKS = [
  { label: "Running", sign: "▶", symbol: "triangle-right", holds: isRunning },
  { label: "Paused", sign: "■", symbol: "square", holds: (operation) => operation.paused },
  { label: "Fixed start", sign: "◆", symbol: "diamond", holds: (operation) => operation.fixed_start },
  { label: "Pinned", sign: "●", symbol: "circle", holds: (operation) => operation.pinned },
].filter(({ holds }) => OPERATIONS.some(holds));

const marksKey = () => MARKS.map(({ label, sign }) => element("span", {}, element("b", {}, sign), label));

/** A sign at the start of each bar that has begun, or that the search was not free to move. */
function markTrace(bars, [from, to], widthPx) {
  const marked = bars.flatMap(({ operation, y }) => {
    const mark = MARKS.find(({ holds }) => holds(operation));
    return mark ? [{ x: axisTime(Math.round(operation.start + (5 * (to - from)) / widthPx)), y, ...mark }] : [];
  });
  return {
    type: "scatter",
    name: "marks",
    mode: "markers",
    x: marked.map(({ x }) => x),
    y: marked.map(({ y }) => y),
    marker: {
      symbol: marked.map(({ symbol }) => symbol),
      size: 8,
      color: colour("ink"),
      line: { color: "#fff", width: 1 },
    },
    hoverinfo: "skip",
  };
}

/** The longest part of a bar that is in view and under no stop. */
function clearPart(operation, from, to) {
  const [start, end] = [Math.max(operation.start, from), Math.min(operation.end, to)];
  const stops = stopsOf(operation.machine).filter(([down, up]) => up > start && down < end);
  const edges = [start, ...stops.flat(), end];
  const parts = edges.flatMap((edge, index) => (index % 2 ? [] : [[edge, edges[index + 1]]]));
  return parts.reduce((longest, part) => (part[1] - part[0] > longest[1] - longest[0] ? part : longest));
}

/** Order ids on the bars that have room for them. */
function labelTrace(bars, [from, to], widthPx) {
  const labels = bars.flatMap(({ operation, y, fill }) => {
    const [start, end] = clearPart(operation, from, to);
    const { order, kg_left } = operation;
    const texts = [...(kg_left === null ? [] : [`${order.order_id}, ${figure(kg_left)} kg left`]), order.order_id];
    const text = texts.find(({ length }) => ((end - start) / (to - from)) * widthPx > length * LETTER_PX + 16);
    const ink = fill === DIMMED ? colour("muted") : inkOn(fill);
    return text ? [{ x: axisTime((start + end) / 2), y, text: plain(text), ink }] : [];
  });
  return {
    type: "scatter",
    mode: "text",
    x: labels.map(({ x }) => x),
    y: labels.map(({ y }) => y),
    text: labels.map(({ text }) => text),
    textfont: { size: 10, color: labels.map(({ ink }) => ink) },
    hoverinfo: "skip",
  };
}

function headingDecor(rows) {
  const headings = rows.flatMap(({ heading }, y) => (heading ? [{ heading, y }] : []));
  return {
    shapes: headings.map(({ y }) => ({
      type: "rect",
      xref: "paper",
      x0: -1,
      x1: 1,
      y0: y - 0.44,
      y1: y + 0.44,
      fillcolor: "#eef1f4",
      line: { width: 0 },
    })),
    annotations: headings.map(({ heading, y }) => ({
      xref: "paper",
      x: 0,
      xanchor: "left",
      xshift: 4 - LEFT_PX,
      y,
      showarrow: false,
      text: `<b>${plain(heading)}</b>`,
      font: { color: colour("ink") },
    })),
  };
}

function dueLine(order) {
  if (order?.due == null) return { shapes: [], annotations: [] };
  const x = axisTime(order.due);
  const line = { color: colour("late"), width: 1.5, dash: "dot" };
  return {
    shapes: [{ type: "line", x0: x, x1: x, yref: "paper", y0: 0, y1: 1, line }],
    annotations: [{ x, xanchor: "left", y: 0, showarrow: false, text: "due", font: { color: colour("late") } }],
  };
}

function timeAxis([from, to], widthPx) {
  const steps = [HOUR / 4, HOUR, 3 * HOUR, 6 * HOUR, DAY, 2 * DAY, 7 * DAY, 14 * DAY, 28 * DAY];
  const step = steps.find((seconds) => (seconds / (to - from)) * widthPx > 54);
  return {
    type: "date",
    side: "top",
    range: [axisTime(from), axisTime(to)],
    ...(step && {
      dtick: step * 1000,
      tick0: "2001-01-01",
      tickformat: step < DAY ? "%H:%M\n%a %-d %b" : "%a %-d\n%b %Y",
    }),
    tickangle: 0,
    ticklabelposition: "outside right", // A day's name stands over the day, not over the midnight that begins it.
    ticklabeloverflow: "hide past div",
    showgrid: true,
    gridcolor: colour("line"),
  };
}

/** `rows` are those in view: each a heading, or a machine with its operations. */
function drawGantt(plot, { rows, span, colouring, found, order }) {
  const bars = rows.flatMap(({ operations = [] }, y) =>
    operations.map((operation) => {
      const lit = found?.has(operation.order);
      return { operation, y, lit, fill: found && !lit ? DIMMED : colouring.of(operation) };
    }),
  );
  const widthPx = plot.clientWidth - LEFT_PX - RIGHT_PX;
  const decor = [headingDecor(rows), outOfServiceDecor(rows, span), dueLine(order)];
  const layout = {
    width: plot.clientWidth,
    height: AXIS_PX + Math.max(rows.length, 1) * ROW_PX,
    margin: { l: LEFT_PX, r: RIGHT_PX, t: AXIS_PX, b: 0, pad: 4, autoexpand: false },
    font: FONT,
    showlegend: false,
    dragmode: "pan",
    hovermode: "closest",
    barmode: "overlay",
    xaxis: timeAxis(span, widthPx),
    yaxis: {
      range: [Math.max(rows.length, 1) - 0.5, -0.5],
      fixedrange: true,
      showgrid: false,
      zeroline: false,
      tickvals: rows.map((_, y) => y),
      ticktext: rows.map(({ machine }) => (machine ? plain(shorten(machine.machine_id, NAME_LETTERS)) : "")),
    },
    shapes: decor.flatMap(({ shapes }) => shapes),
    annotations: decor.flatMap(({ annotations }) => annotations),
  };
  const traces = [
    barTrace(bars),
    ...calendarTraces(rows),
    labelTrace(bars, span, widthPx),
    markTrace(bars, span, widthPx),
  ];
  return Plotly.react(plot, traces, layout, {
    ...PLOT_CONFIG,
    responsive: false,
    doubleClick: false,
    showAxisDragHandles: false,
  });
}
