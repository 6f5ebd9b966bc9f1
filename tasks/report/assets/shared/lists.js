// A list that may hold every order. The screen gets the first rows of what is asked for, and paper gets all of them.

const FIRST_ROWS = 10;
const MORE_ROWS = 200;

const small = (content) => content && element("small", {}, content);
const alarming = (text, isAlarming) => (isAlarming ? element("span", { className: "warn" }, text) : text);
const unlessNull = (value, format) => (value == null ? "" : format(value));

/** The page says what a click on an element with `data-order` does. */
function orderLink({ order_id }) {
  const link = element("button", { className: "link" }, order_id ?? "");
  link.dataset.order = order_id ?? "";
  return link;
}

/** Each column has a `title`, and `of`, which gives a row's text or nodes. `find` gives the rows for a typed text. */
class OrderList {
  limit = FIRST_ROWS;

  constructor(host, placeholder, columns, find) {
    Object.assign(this, { columns, find });
    this.box = element("input", { type: "search", placeholder, ariaLabel: placeholder, autocomplete: "off" });
    this.count = element("p", { role: "status" });
    this.more = element("button", { className: "link unfold" }, "Show more");
    this.body = element("tbody");
    const titles = columns.map(({ title, className = "" }) => element("th", { className }, title));
    const table = element("table", {}, element("thead", {}, element("tr", {}, ...titles)), this.body);
    const toolbar = element("div", { className: "toolbar" }, this.box, this.count);
    host.append(toolbar, element("div", { className: "table stacking" }, table), this.more);

    this.box.addEventListener("input", () => this.search(this.box.value));
    this.more.addEventListener("click", () => this.show((this.limit += MORE_ROWS)));
    const isPrinted = () => table.isConnected && !document.documentElement.matches(".sheets-only");
    addEventListener("beforeprint", () => isPrinted() && this.show(Infinity));
    addEventListener("afterprint", () => this.show());
    this.show();
  }

  search(text) {
    [this.box.value, this.limit] = [text, FIRST_ROWS];
    this.show();
  }

  show(limit = this.limit) {
    const found = this.find(this.box.value.trim());
    const line = (row) => element("tr", {}, ...this.columns.map((column) => cellOf(row, column)));
    this.body.replaceChildren();
    for (const row of found.slice(0, limit)) this.body.append(line(row));
    this.count.textContent = found.length || !this.box.value ? counted(found.length, "order") : "No order matches.";
    this.more.hidden = found.length <= limit;
  }
}

function cellOf(row, { title, of, className = "", isLabelled }) {
  const cell = element("td", { className }, ...[of(row)].flat().filter(Boolean));
  if (isLabelled) cell.dataset.label = title;
  return cell;
}
