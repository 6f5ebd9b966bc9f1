// The ways to colour the Gantt chart. Each tells its classes apart by lightness as well as hue.

const CALM = "#c0d1e1";
const DIAMETER_RAMP = [
  [214, 232, 170],
  [134, 201, 160],
  [64, 165, 172],
  [36, 112, 166],
  [36, 56, 116],
];
const DIAMETERS = [...new Set(ORDERS.map((order) => order.diameter_mm))].sort((a, b) => a - b);

function rampColour(share) {
  const place = share * (DIAMETER_RAMP.length - 1);
  const step = Math.min(Math.floor(place), DIAMETER_RAMP.length - 2);
  const [from, to] = [DIAMETER_RAMP[step], DIAMETER_RAMP[step + 1]];
  const channels = from.map((value, index) => Math.round(value + (to[index] - value) * (place - step)));
  return `#${channels.map((value) => value.toString(16).padStart(2, "0")).join("")}`;
}

// By rank, so that one thick wire does not squeeze all the others into one shade.
const DIAMETER_COLOURS = new Map(
  DIAMETERS.map((mm, rank) => [mm, rampColour(DIAMETERS.length > 1 ? rank / (DIAMETERS.length - 1) : 0.5)]),
);

const swatch = (label, background) => element("span", {}, element("i", { style: `background: ${background}` }), label);

function diameterKey() {
  if (DIAMETERS.length < 6) return DIAMETERS.map((mm) => swatch(`${mm} mm`, DIAMETER_COLOURS.get(mm)));
  const stops = DIAMETER_RAMP.map((channels) => `rgb(${channels})`);
  const ramp = element("i", { className: "ramp", style: `background: linear-gradient(90deg, ${stops})` });
  return [element("span", {}, `${DIAMETERS[0]}`, ramp, `${DIAMETERS.at(-1)} mm`)];
}

function classes(colours, classOf) {
  const values = Object.values(colours);
  return {
    of: (operation) => values[classOf(operation)],
    key: () => Object.entries(colours).map(([label, background]) => swatch(label, background)),
  };
}

const COLOURINGS = {
  diameter: { of: (operation) => DIAMETER_COLOURS.get(operation.order.diameter_mm), key: diameterKey },
  lateness: classes(
    { "On time": CALM, "Up to a day late": colour("late-light"), "More than a day late": colour("late") },
    ({ order }) => (order.late_hours > 0) + (order.late_hours > 24),
  ),
  move: classes({ "Stays at its location": CALM, "Carried to another location": colour("moved") }, (operation) =>
    Number(operation.moved),
  ),
};

function inkOn(background) {
  const [red, green, blue] = [1, 3, 5].map((at) => parseInt(background.slice(at, at + 2), 16));
  return 0.299 * red + 0.587 * green + 0.114 * blue > 135 ? colour("ink") : "#fff";
}
