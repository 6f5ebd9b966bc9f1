// Safe ways to show text, figures and times.

const HOUR = 3600;
const DAY = 24 * HOUR;
const STAGE_NAMES = { 1: "Drawing", 2: "Bunching" };

const clamp = (value, least, most) => Math.max(least, Math.min(value, most));
const colour = (name) => getComputedStyle(document.documentElement).getPropertyValue(`--${name}`).trim();
const figure = (value, digits = 0) => value.toLocaleString("en-US", { maximumFractionDigits: digits });
const TENTHS = { minimumFractionDigits: 1, maximumFractionDigits: 1 };
const hoursText = (hours) => `${hours > 0 && hours < 0.05 ? "<0.1" : hours.toLocaleString("en-US", TENTHS)} h`;
const counted = (count, noun) => `${figure(count)} ${noun}${count === 1 ? "" : "s"}`;

/** Latin letters that Unicode does not take apart into a plain letter and an accent. */
const PLAIN_LETTERS = { ł: "l", ø: "o", đ: "d", ð: "d", ħ: "h", ŧ: "t", ı: "i", ß: "ss", æ: "ae", œ: "oe", þ: "th" };

/** Case, accents and strokes make no difference to a search. */
const folded = (text) =>
  (text ?? "")
    .normalize("NFKD")
    .toLowerCase()
    .replace(/\p{M}/gu, "")
    .replace(/[^ -~]/g, (letter) => PLAIN_LETTERS[letter] ?? letter);

/** A label of about `length` letters for each text. What is left out is never what tells two of them apart. */
function distinctLabels(texts, length) {
  const sorted = [...new Set(texts)].sort();
  const sharedStart = (text, other = "") => {
    let count = 0;
    while (count < text.length && text[count] === other[count]) count += 1;
    return count;
  };
  const head = Math.floor(length / 3);
  const labels = sorted.map((text, index) => {
    if (text.length <= length) return text;
    const differsAt = Math.max(sharedStart(text, sorted[index - 1]), sharedStart(text, sorted[index + 1]));
    const tail = length - head - 1;
    if (differsAt < head || differsAt >= text.length - tail) return `${text.slice(0, head)}…${text.slice(-tail)}`;
    const from = Math.max(head, differsAt - Math.floor(tail / 2));
    return `${text.slice(0, head)}${from > head ? "…" : ""}${text.slice(from, from + tail - 1)}…`;
  });
  const alike = groupBy(labels, (label) => label);
  return new Map(sorted.map((text, index) => [text, alike.get(labels[index]).length > 1 ? text : labels[index]]));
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

/** Children become text nodes, so markup in a name stays text. */
function element(tag, properties = {}, ...children) {
  const made = Object.assign(document.createElement(tag), properties);
  made.append(...children);
  return made;
}

/** A list of names and values, without those that have no value. */
function factList(facts) {
  const lines = Object.entries(facts).filter(([, value]) => value);
  return element("dl", {}, ...lines.flatMap(([name, value]) => [element("dt", {}, name), element("dd", {}, value)]));
}

/** Times are seconds after as_of on the plant's wall clock. Read as UTC, they are the same in any zone. */
function clockOf(asOf) {
  const date = (seconds) => new Date((asOf + seconds) * 1000);
  function parts(seconds) {
    const [weekday, day, month, year, time] = date(seconds).toUTCString().split(/,? /);
    return { weekday, day: Number(day), month, year: Number(year), hour: time.slice(0, 5) };
  }
  const thisYear = parts(0).year;
  function day(seconds) {
    const { weekday, day, month, year } = parts(seconds);
    return [weekday, day, month, ...(year === thisYear ? [] : [year])].join(" ");
  }
  const time = (seconds) => `${day(seconds)} ${parts(seconds).hour}`;
  /** Midnight is the end of the day before, and is shown so. */
  const due = (seconds) => ((asOf + seconds) % DAY ? time(seconds) : `${day(seconds - 60)} 24:00`);
  return { date, parts, day, time, due };
}
