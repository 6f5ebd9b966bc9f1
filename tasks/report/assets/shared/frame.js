// Where times and rows are on the chart's canvas at one moment.

const AXIS_PX = 38;
const RIGHT_PX = 8;

class Frame {
  constructor({ window, span, rows, rowPx, namesPx }) {
    [this.from, this.to] = span;
    [this.width, this.height, this.rowPx] = [window.clientWidth, window.clientHeight, rowPx];
    [this.left, this.right] = [namesPx, this.width - RIGHT_PX];
    this.pxPerSecond = Math.max(this.right - this.left, 1) / (this.to - this.from);
    const scrolled = Math.max(window.scrollTop, 0);
    const [first, last] = [Math.floor(scrolled / rowPx), Math.ceil((scrolled + this.height - AXIS_PX) / rowPx)];
    this.rows = rows.slice(first, last).map((row, at) => ({ ...row, y: AXIS_PX + (first + at) * rowPx - scrolled }));
    // The heading of the topmost group stays in view, and covers what scrolls under it.
    this.top = AXIS_PX + rowPx;
  }

  x(time) {
    return this.left + (time - this.from) * this.pxPerSecond;
  }

  shows(start, end) {
    return end >= this.from && start <= this.to;
  }

  /** The machine's row, if its middle is in view. */
  rowOf(machineId) {
    const isInView = ({ y }) => y + this.rowPx / 2 > this.top && y + this.rowPx / 2 < this.height;
    return this.rows.find((row) => row.machine?.machine_id === machineId && isInView(row));
  }

  /** The part of a span that is in view, as a band along the middle of its row. */
  bar({ y }, { start, end }, share = 0.74) {
    const [x, right] = [Math.max(this.x(start), this.left), Math.min(this.x(end), this.right)];
    const height = Math.round(this.rowPx * share);
    return { x, y: Math.round(y + (this.rowPx - height) / 2), width: Math.max(right - x, 1.5), height };
  }

  at(x, y, reachPx) {
    const isOnRows = y >= this.top && y < this.height && x >= 0 && x < this.width;
    const row = isOnRows && this.rows.find((each) => y >= each.y && y < each.y + this.rowPx);
    if (!row?.machine) return {};
    const time = this.from + (Math.max(x, this.left) - this.left) / this.pxPerSecond;
    const operation = x >= this.left ? nearest(row.operations, time) : undefined;
    const isInReach = operation && distance(operation, time) * this.pxPerSecond <= reachPx;
    return { machine: row.machine, time, operation: isInReach ? operation : undefined };
  }
}
