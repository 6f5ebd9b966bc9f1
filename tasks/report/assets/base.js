// What every chart of the page shares: the data, the colours, and safe ways to show text and times.

const DATA = JSON.parse(document.getElementById("data").textContent);
const HOUR = 3600;
const DAY = 24 * HOUR;

const byId = (id) => document.getElementById(id);
const pageStyle = getComputedStyle(document.body);
const colour = (name) => pageStyle.getPropertyValue(`--${name}`).trim();
const FONT = { family: pageStyle.fontFamily, size: 11, color: colour("muted") };
const PLOT_CONFIG = { displayModeBar: false, responsive: true, showTips: false };

/** Plotly reads its labels as markup, so a user's text is escaped first. */
const plain = (text) => String(text).replace(/&/g, "&amp;").replace(/</g, "&lt;").replace(/>/g, "&gt;");
const shorten = (text, length) => (text.length > length ? `${text.slice(0, length - 1)}…` : text);
const figure = (value, digits = 0) => value.toLocaleString("en-US", { maximumFractionDigits: digits });
const TENTHS = { minimumFractionDigits: 1, maximumFractionDigits: 1 };
const hoursText = (hours) => `${hours > 0 && hours < 0.05 ? "<0.1" : hours.toLocaleString("en-US", TENTHS)} h`;
const counted = (count, noun) => `${figure(count)} ${noun}${count === 1 ? "" : "s"}`;

/** Case, accents and the Turkish dotless i make no difference to a search. */
const folded = (text) => (text ?? "").normalize("NFD").replace(/\p{M}/gu, "").toLowerCase().replace(/ı/g, "i");

/** Tables arrive as one list for each column, which is far smaller than a list of objects. */
function rowsOf(columns) {
  const names = Object.keys(columns);
  return columns[names[0]].map((_, row) => Object.fromEntries(names.map((name) => [name, columns[name][row]])));
}

function groupBy(rows, keyOf) {
  const groups = new Map();
  for (const row of rows) {
    const key = keyOf(row);
    if (!groups.has(key)) groups.set(key, []);
    groups.get(key).push(row);
  }
  return groups;
}

function element(tag, properties = {}, ...children) {
  const made = Object.assign(document.createElement(tag), properties);
  made.append(...children);
  return made;
}

// Times are seconds after as_of on the plant's wall clock. They are treated as UTC, so the reader's zone shifts nothing.
const dateOf = (seconds) => new Date((DATA.as_of + seconds) * 1000);
const axisTime = (seconds) => dateOf(seconds).toISOString().slice(0, -1);
/** The reverse of `axisTime`. Plotly leaves out the parts of a time that are zero. */
function secondsAt(text) {
  const [year, month, ...rest] = text.split(/[-T :]/).map(Number);
  return Date.UTC(year, month - 1, ...rest) / 1000 - DATA.as_of;
}
/** With its year, if that is not the year of as_of. */
function clockTime(seconds) {
  const [weekday, day, month, year, time] = dateOf(seconds).toUTCString().split(/,? /);
  const isThisYear = Number(year) === dateOf(0).getUTCFullYear();
  return [weekday, Number(day), month, ...(isThisYear ? [] : [year]), time.slice(0, 5)].join(" ");
}
/** Midnight is the end of the day before, and is shown so. */
const dueTime = (seconds) =>
  (DATA.as_of + seconds) % DAY ? clockTime(seconds) : clockTime(seconds - 60).replace("23:59", "24:00");

const STAGE_NAMES = { 1: "Drawing", 2: "Bunching" };
const MACHINES = rowsOf(DATA.machines);
const ALL_ORDERS = rowsOf(DATA.orders);
const ORDERS = ALL_ORDERS.filter((order) => order.is_planned);
const OPERATIONS = rowsOf(DATA.operations).map((row, index) => ({
  ...row,
  index,
  order: ALL_ORDERS[row.order],
  machine: MACHINES[row.machine],
}));

for (const button of document.querySelectorAll(".unfold")) {
  const label = button.textContent;
  button.addEventListener("click", () => {
    const folded = button.previousElementSibling.classList.toggle("folded");
    button.textContent = folded ? label : "Show fewer";
  });
}
