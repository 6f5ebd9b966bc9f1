// What the small charts share, those of load and waiting copper, and the order in which all are drawn.

const FONT = { family: getComputedStyle(document.body).fontFamily, size: 11, color: colour("muted") };
const PLOT_CONFIG = { displayModeBar: false, responsive: true, showTips: false };

/** Plotly reads its labels as markup, so a user's text is escaped first. */
const plain = (text) => String(text).replace(/&/g, "&amp;").replace(/</g, "&lt;").replace(/>/g, "&gt;");
const axisTime = (seconds) => PLAN.clock.date(seconds).toISOString().slice(0, -1);

function drawChart(target, traces, { xaxis, yaxis, ...layout }) {
  const axis = { fixedrange: true, automargin: true, gridcolor: colour("line"), zerolinecolor: colour("other") };
  const hoverlabel = {
    bgcolor: "#fff",
    bordercolor: colour("other"),
    font: { ...FONT, color: colour("ink") },
    namelength: -1,
  };
  return Plotly.newPlot(
    target,
    traces,
    {
      font: FONT,
      margin: { l: 40, r: 4, t: 6, b: 24, pad: 4 },
      showlegend: false,
      hoverlabel,
      xaxis: { ...axis, showgrid: false, zeroline: false, ...xaxis },
      yaxis: { ...axis, ...yaxis },
      ...layout,
    },
    PLOT_CONFIG,
  );
}

function showNothing(target, words) {
  target.className = "empty";
  target.removeAttribute("role");
  target.textContent = words;
}

/** Machines along the x axis, with a gap and a name for each location. Too many to name are named on hover. */
function machineAxis(stage, widthPx, inOrder = () => 0) {
  const locations = [
    ...groupBy(
      PLAN.machines.filter((machine) => machine.stage === stage),
      ({ location }) => location,
    ),
  ];
  const machines = locations.flatMap(([, group]) => group.sort(inOrder));
  const gap = Math.max(1, machines.length / 50);
  const places = new Map(locations.flatMap(([, group], index) => group.map((machine) => [machine, index * gap])));
  const x = machines.map((machine, index) => index + places.get(machine));
  const roomPx = Math.min((widthPx - 50) / (x.at(-1) + 1), 66);
  const labels = distinctLabels(machines.map(({ machine_id }) => machine_id), 12);
  const titles = distinctLabels(locations.map(([location]) => location), 16);
  const annotations = locations.map(([location, [first]]) => ({
    x: x[machines.indexOf(first)] - 0.45,
    xanchor: "left",
    yref: "paper",
    y: 1,
    yanchor: "bottom",
    showarrow: false,
    text: `<b>${plain(titles.get(location))}</b>`,
  }));
  const names = machines.map(({ machine_id }) => plain(machine_id));
  const ticktext = machines.map(({ machine_id }) => plain(labels.get(machine_id)));
  const xaxis = {
    range: [-0.6, Math.max(x.at(-1), widthPx / 70) + 0.6],
    tickvals: x,
    ticktext,
    tickangle: ticktext.every((name) => name.length * 7 + 8 < roomPx) ? 0 : -90,
    showticklabels: roomPx > 11,
  };
  return { machines, x, names, layout: { xaxis, annotations, margin: { l: 40, r: 4, t: 20, b: 8, pad: 4 } } };
}

function drawLoad(target, stage) {
  const { machines, x, names, layout } = machineAxis(stage, target.clientWidth, (a, b) => b.busy_hours - a.busy_hours);
  if (!machines.length) return showNothing(target, "The plant has none.");
  const hovertext = machines.map(
    ({ busy_hours, utilisation_share }, index) =>
      `<b>${names[index]}</b><br>${figure(busy_hours, 1)} h of work<br>${figure(100 * utilisation_share)}% busy in the first 7 days`,
  );
  const y = machines.map(({ busy_hours }) => busy_hours);
  const bars = { type: "bar", x, y, width: 0.72, hovertext, hoverinfo: "text", marker: { color: colour("plan") } };
  return drawChart(target, [bars], { ...layout, yaxis: { rangemode: "tozero", tickformat: ",~g" } });
}

function drawWaiting(target) {
  const plans = [
    [DATA.rival, DATA.waiting_to_beat, colour("muted"), "#c2c9d166"],
    ["This plan", DATA.waiting, colour("plan"), "#1f68a82e"],
  ].filter(([name, { time }]) => name && time.length);
  if (!plans.length) return showNothing(target, "No drawn wire waits.");
  const traces = plans.map(([name, { time, tonnes }, color, fillcolor]) => ({
    type: "scatter",
    mode: "lines",
    name,
    x: time.map(axisTime),
    y: tonnes,
    line: { color, width: 1.5, shape: "hv" },
    fill: "tozeroy",
    fillcolor,
    yhoverformat: ",.1f",
  }));
  const xaxis = { type: "date", tickformat: "%a %-d %b", hoverformat: "%a %-d %b %Y %H:%M" };
  return drawChart(target, traces, { hovermode: "x unified", xaxis, yaxis: { rangemode: "tozero", ticksuffix: " t" } });
}

const CHARTS = {
  waiting: drawWaiting,
  "drawing-load": (target) => drawLoad(target, 1),
  "bunching-load": (target) => drawLoad(target, 2),
  diameters: drawDiameters,
  setup: (target) => drawBeforeAndAfter(target, "setup_mm", "mm"),
  "d-min-slack": (target) => drawBeforeAndAfter(target, "d_min_slack_hours", "h"),
  "d-max-slack": (target) => drawBeforeAndAfter(target, "d_max_slack_hours", "h"),
  annealing: drawAnnealing,
  convergence: drawConvergence,
};

// With a view box, a chart shrinks to the width of the paper.
addEventListener("beforeprint", () => {
  for (const svg of document.querySelectorAll(".main-svg")) {
    svg.setAttribute("viewBox", `0 0 ${svg.getAttribute("width")} ${svg.getAttribute("height")}`);
  }
});
addEventListener("afterprint", () => {
  for (const svg of document.querySelectorAll(".main-svg")) svg.removeAttribute("viewBox");
});

// One at a time, so that the first screen shows and answers while the rest is drawn.
(async () => {
  for (const [id, drawInto] of Object.entries(CHARTS)) {
    await new Promise((resume) => setTimeout(resume));
    await drawInto(byId(id));
  }
  document.body.dataset.ready = "";
})();
