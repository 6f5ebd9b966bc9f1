// The charts for specialists: setup and slack before and after annealing, and convergence.

function drawBeforeAndAfter(target, column, unit) {
  const { machines, x, names, layout } = machineAxis(1, target.clientWidth);
  if (!machines.length) return showNothing(target, "The plant has no drawing machines.");
  const rowsByPlan = groupBy(rowsOf(DATA.drawing_machines), ({ plan }) => plan);
  const series = [
    ["constructive", "Before annealing", "other"],
    ["sequential", "After annealing", "plan-light"],
    ["final", "This plan", "plan"],
  ];
  const traces = series.map(([plan, name, fill], place) => {
    const values = new Map((rowsByPlan.get(plan) ?? []).map((row) => [row.machine_id, row[column]]));
    const y = machines.map(({ machine_id }) => values.get(machine_id) ?? 0);
    const hovertext = y.map(
      (value, index) => `<b>${names[index]}</b><br>${name}: ${figure(value, unit === "mm" ? 3 : 0)} ${unit}`,
    );
    return {
      type: "bar",
      x,
      y,
      width: 0.25,
      offset: (place - 1.5) * 0.25,
      hovertext,
      hoverinfo: "text",
      marker: { color: colour(fill) },
    };
  });
  return drawChart(target, traces, { ...layout, barmode: "overlay" });
}

function drawAnnealing(target) {
  const { iteration } = DATA.annealing;
  if (iteration.length < 2) return showNothing(target, "The annealing did not run.");
  const series = [
    ["objective", "Objective", colour("ink"), "solid"],
    ["setup_cost", "Setup", colour("plan"), "solid"],
    ["location_cost", "Location load", colour("late-light"), "solid"],
    ["d_min_slack_cost", "Slack to Dmin", colour("plan-light"), "dash"],
    ["d_max_slack_cost", "Slack to Dmax", colour("late"), "dot"],
    ["flexibility_cost", "Flexibility", colour("other"), "dashdot"],
  ];
  const traces = series.map(([column, name, color, dash], index) => ({
    type: "scatter",
    mode: "lines",
    name,
    x: iteration,
    line: { color, dash, width: index ? 1.5 : 2 },
    yhoverformat: ",.0f",
    y: DATA.annealing[column].map((value) => value - DATA.annealing[column][0]),
  }));
  return drawChart(target, traces, { showlegend: true, hovermode: "x unified", xaxis: { tickformat: ",d" } });
}

function drawConvergence(target) {
  const { seconds, cost } = DATA.search;
  if (seconds.length < 2) return showNothing(target, "This run's solver has no search over both stages to show.");
  const line = (name, x, y, style) => ({
    type: "scatter",
    mode: "lines",
    name,
    x,
    y,
    line: style,
    yhoverformat: ",.0f",
  });
  const traces = [line("Best plan", seconds, cost, { color: colour("plan"), width: 2, shape: "hv" })];
  if (DATA.lower_bound !== null) {
    traces.push(
      line(
        "Lower bound",
        seconds,
        seconds.map(() => DATA.lower_bound),
        { color: colour("muted"), width: 1.5, dash: "dot" },
      ),
    );
  }
  // Most of the gain comes in the first moment, and would flatten the rest on a linear scale.
  const isSteep = cost.at(-1) > 0 && DATA.lower_bound > 0 && cost[0] > 4 * cost.at(-1);
  const yaxis = isSteep
    ? { type: "log", tickformat: "~s", dtick: "D2", minorloglabels: "complete" }
    : { rangemode: "tozero" };
  const xaxis = { ticksuffix: " s", hoverformat: ".1f" };
  return drawChart(target, traces, { showlegend: true, hovermode: "x unified", xaxis, yaxis });
}
