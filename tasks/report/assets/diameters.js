// The diameter along each drawing machine, as small panels on one scale. They are laid out on a single pair of axes,
// as a subplot for each would be slow in a large plant.

const PANEL = { widthPx: 170, heightPx: 104, right: 0.92, top: 0.24, bottom: 0.9 };

function drawDiameters(target) {
  const drawers = PLAN.machines.filter(({ stage }) => stage === 1);
  if (!drawers.length || !PLAN.diameters.length) return showNothing(target, "Nothing is drawn in this plan.");
  const columns = Math.min(Math.max(2, Math.floor(target.clientWidth / PANEL.widthPx)), Math.max(drawers.length, 3));
  const rows = Math.ceil(drawers.length / columns);
  const [thinnest, thickest] = [PLAN.diameters[0], PLAN.diameters.at(-1)];
  const corner = (panel) => [panel % columns, Math.floor(panel / columns)];
  const height = (mm) => PANEL.bottom - ((mm - thinnest) / (thickest - thinnest || 1)) * (PANEL.bottom - PANEL.top);

  function steps(operationsOn, name, line) {
    const [x, y, text] = [[], [], []];
    drawers.forEach((machine, panel) => {
      const [left, top] = corner(panel);
      const orders = operationsOn(machine).map(({ order }) => order);
      [...orders, ...orders.slice(-1)].forEach((order, place) => {
        x.push(left + (place / orders.length) * PANEL.right);
        y.push(top + height(order.diameter_mm));
        text.push(`${name}<br>${plain(order.order_id)}: ${order.diameter_mm} mm`);
      });
      for (const values of [x, y, text]) values.push(null);
    });
    return { type: "scatter", mode: "lines", x, y, text, hoverinfo: "text", line: { shape: "hv", ...line } };
  }

  const rivals = (DATA.rival ? rowsOf(DATA.drawings_to_beat) : []).map((row) => ({
    machine: PLAN.machines[row.machine],
    order: PLAN.orders[row.order],
  }));
  const toBeat = groupBy(rivals, ({ machine }) => machine);
  const names = distinctLabels(drawers.map(({ machine_id }) => machine_id), 12);
  const places = distinctLabels(drawers.map(({ location }) => location), 10);
  const titles = {
    type: "scatter",
    mode: "text",
    x: drawers.map((_, panel) => corner(panel)[0]),
    y: drawers.map((_, panel) => corner(panel)[1] + 0.1),
    text: drawers.map(
      ({ machine_id, location }) => `<b>${plain(names.get(machine_id))}</b>  ${plain(places.get(location))}`,
    ),
    textposition: "middle right",
    hoverinfo: "skip",
  };
  const backdrops = drawers.map((_, panel) => {
    const [left, top] = corner(panel);
    const box = { x0: left, x1: left + PANEL.right, y0: top + PANEL.top - 0.04, y1: top + PANEL.bottom + 0.04 };
    return { type: "rect", ...box, layer: "below", fillcolor: colour("wash"), line: { width: 0 } };
  });
  const ticks = [...Array(rows).keys()].flatMap((row) =>
    [...new Set([thinnest, thickest])].map((mm) => [row + height(mm), mm]),
  );
  target.style.height = `${rows * PANEL.heightPx}px`;
  const traces = [
    steps((machine) => toBeat.get(machine) ?? [], DATA.rival, { color: colour("other"), width: 1 }),
    steps((machine) => machine.operations, "This plan", { color: colour("plan"), width: 2 }),
    titles,
  ];
  return drawChart(target, traces, {
    margin: { l: 40, r: 0, t: 0, b: 0, pad: 4 },
    shapes: backdrops,
    xaxis: { range: [0, columns - (1 - PANEL.right)], visible: false },
    yaxis: {
      range: [rows, 0],
      showgrid: false,
      zeroline: false,
      tickvals: ticks.map(([y]) => y),
      ticktext: ticks.map(([, mm]) => mm),
    },
  });
}
