// Talks to the board's server. Rules, prices and words all come from there, and so does all HTML, escaped.

const { Schedule, OrderSearch, Papers, readPlan, findOrders, element, counted, HOUR } = Wireplan;
const byId = (id) => document.getElementById(id);
const GONE = "The board does not answer. Your draft is saved: run `wireplan board` again, and open its new address.";

/** What the page shows: { view, plan, chart }, and whether a change of this tab's is on its way. */
const board = { isChanging: false };

async function request(path, options) {
  const response = await fetch(path, options).catch(() => null);
  if (!response || response.status === 403) throw new Error(GONE);
  const answer = await response.json();
  if (!response.ok) throw new Error(answer.error);
  return answer;
}

const get = (path, query = {}) => request(`${path}?${new URLSearchParams(query)}`);
const post = (path, body = {}) =>
  request(path, { method: "POST", headers: { "Content-Type": "application/json" }, body: JSON.stringify(body) });
const keyOf = ({ order_id, stage, lot }) => ({ order_id, stage, lot });

/** One call at a time. Of those that are asked for meanwhile, only the last is made. */
function latestOnly(call) {
  let [running, waiting] = [null, null];
  async function drain() {
    try {
      while (waiting) {
        const given = waiting;
        waiting = null;
        await call(...given);
      }
    } finally {
      running = null;
    }
  }
  return (...given) => {
    waiting = given;
    return (running ??= drain());
  };
}

/** Changes the draft, and shows it as it then is. Throws what the server refuses. */
async function change(path, body) {
  if (board.isChanging) throw new Error("The last change is still being made. Try again in a moment.");
  board.isChanging = true;
  document.body.ariaBusy = true;
  tell(null);
  setTimeout(takePulse, 150);
  try {
    return await post(path, body);
  } finally {
    await refresh().catch(() => {});
    board.isChanging = false;
    document.body.ariaBusy = false;
    showWork(null);
  }
}

/** Like `change`, and tells what it did or why it could not. */
const act = (path, body) => change(path, body).then(tell, complain);
const editing = (edit) => ({ edit, revision: board.view.revision });

/** An answer's `notice`, and its `html`. null clears. */
function tell(answer) {
  const [card, { notice, html = "", marks }] = [byId("outcome"), answer ?? {}];
  card.hidden = !notice && !html;
  card.lastElementChild.innerHTML = html;
  if (notice) card.lastElementChild.prepend(element("p", { className: "caution" }, notice));
  if (marks || !board.isChanging) board.chart?.preview(marks ? { marks } : null);
}

const complain = (error) => tell({ notice: error.message });

function showWork(work) {
  const card = byId("work");
  card.hidden = !work;
  if (!work) return;
  const [words, progress, stop] = card.children;
  words.textContent = `${work.words}…${work.gain > 0 ? ` The cost is ${(100 * work.gain).toFixed(1)}% lower.` : ""}`;
  if (work.share) progress.value = work.share;
  else progress.removeAttribute("value");
  stop.hidden = work.share === null || work.is_stopped;
}

/** Follows what other tabs, scheduled runs and the check of the last move have done. */
const takePulse = latestOnly(async () => {
  const wasChanging = board.isChanging;
  try {
    const pulse = await get("pulse");
    if (byId("outcome").textContent.includes(GONE)) tell(null);
    if (wasChanging === board.isChanging) showWork(pulse.work);
    if (wasChanging || board.isChanging || board.chart?.drag.operation) return;
    if (pulse.is_outdated) await act("catch-up");
    else if (pulse.stamp !== board.view?.stamp) await refresh();
  } catch (error) {
    complain(error);
  }
});
