// The ways to colour the chart, and its key. Each colouring tells its classes apart by lightness as well as hue.

const CALM = "#c0d1e1";
const DIAMETER_RAMP = [
  [214, 232, 170],
  [134, 201, 160],
  [64, 165, 172],
  [36, 112, 166],
  [36, 56, 116],
];
/** A sign at the start of each bar that has begun, or that the search was not free to move. */
const SIGNS = [
  { column: "running", sign: "►", label: "Running" },
  { column: "paused", sign: "■", label: "Paused" },
  { column: "fixed_start", sign: "◆", label: "Fixed start" },
  { column: "pinned", sign: "●", label: "Pinned" },
];

function rampColour(share) {
  const place = share * (DIAMETER_RAMP.length - 1);
  const step = Math.min(Math.floor(place), DIAMETER_RAMP.length - 2);
  const [from, to] = [DIAMETER_RAMP[step], DIAMETER_RAMP[step + 1]];
  const channels = from.map((value, index) => Math.round(value + (to[index] - value) * (place - step)));
  return `#${channels.map((value) => value.toString(16).padStart(2, "0")).join("")}`;
}

function isLight(background) {
  const [red, green, blue] = [1, 3, 5].map((at) => parseInt(background.slice(at, at + 2), 16));
  return 0.299 * red + 0.587 * green + 0.114 * blue > 135;
}

function swatch(background, className = "") {
  const made = element("i", { className });
  made.style.background = background;
  return made;
}

const keyEntry = (...parts) => element("span", {}, ...parts);

/** By rank, so that one thick wire does not squeeze all the others into one shade. */
function byDiameter(diameters) {
  const share = (rank) => (diameters.length > 1 ? rank / (diameters.length - 1) : 0.5);
  const colours = new Map(diameters.map((mm, rank) => [mm, rampColour(share(rank))]));
  const ramp = `linear-gradient(90deg, ${DIAMETER_RAMP.map((channels) => `rgb(${channels})`)})`;
  return {
    of: ({ order }) => colours.get(order.diameter_mm),
    key: () =>
      diameters.length < 6
        ? diameters.map((mm) => keyEntry(swatch(colours.get(mm)), `${mm} mm`))
        : [keyEntry(`${diameters[0]}`, swatch(ramp, "ramp"), `${diameters.at(-1)} mm`)],
  };
}

function byClass(colours, classOf) {
  const values = Object.values(colours);
  return {
    of: (operation) => values[classOf(operation)],
    key: () => Object.entries(colours).map(([label, background]) => keyEntry(swatch(background), label)),
  };
}

const colouringsOf = (plan) => ({
  diameter: byDiameter(plan.diameters),
  lateness: byClass(
    { "On time": CALM, "Up to a day late": colour("late-light"), "More than a day late": colour("late") },
    ({ order }) => (order.late_hours > 0) + (order.late_hours > 24),
  ),
  move: byClass({ "Stays at its location": CALM, "Carried to another location": colour("moved") }, ({ moved }) =>
    moved ? 1 : 0,
  ),
});

/** Only what the plan has. */
function keyOf({ machines, operations }, colouring) {
  const isUsed = (column) => operations.some((operation) => operation[column]);
  const shapes = [
    ["stop", "Down, or not yet free", machines.some(({ stops }) => stops.length)],
    ["overtime", "Overtime", machines.some(({ overtime }) => overtime.length)],
    ["setter-wait", "Waits for a setter", isUsed("setter_wait_hours")],
    ["out", "Out of service", machines.some(({ out_from }) => out_from !== null)],
  ];
  return [
    ...colouring.key(),
    ...shapes.flatMap(([className, label, isShown]) => (isShown ? keyEntry(element("i", { className }), label) : [])),
    ...SIGNS.flatMap(({ column, sign, label }) => (isUsed(column) ? keyEntry(element("b", {}, sign), label) : [])),
  ];
}
