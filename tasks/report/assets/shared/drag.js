// An operation on its way to another place. Whether it may go there is for the page to say.

const placeText = ({ machine, after }) => `${machine.machine_id}, ${after ? `after ${after.order_id}` : "first"}`;

class Drag {
  operation = null;
  place = null;

  constructor(chart, handlers) {
    Object.assign(this, { chart, handlers });
  }

  start(operation) {
    if (this.handlers.start?.(operation) === false) return false;
    this.operation = operation;
    this.moveTo(operation.machine, middleOf(operation));
    return true;
  }

  othersOn(machine) {
    return machine.operations.filter((other) => other !== this.operation);
  }

  placeAt(machine, time) {
    const after = this.othersOn(machine).findLast((other) => middleOf(other) < time) ?? null;
    return { operation: this.operation, machine, after, time };
  }

  moveTo(machine, time) {
    const [before, place] = [this.place, machine ? this.placeAt(machine, time) : null];
    this.place = place;
    this.chart.redraw();
    if (before?.machine === place?.machine && before?.after === place?.after) return;
    this.chart.details.announce(place && placeText(place));
    this.handlers.hover?.(place);
  }

  /** One place earlier or later on the machine. */
  stepAlong(step) {
    const { machine, after } = this.place;
    const others = this.othersOn(machine);
    this.stepTo(machine, others[clamp(others.indexOf(after) + step, -1, others.length - 1)]?.end ?? 0);
  }

  stepAcross(step, isLitOnly) {
    const { chart, place } = this;
    const isWanted = ({ machine }) => !isLitOnly || chart.look.lights?.lit.has(machine.machine_id) !== false;
    const row = nextRow(chart, place.machine, step, isWanted);
    if (row) this.stepTo(row.machine, place.time);
  }

  stepTo(machine, time) {
    this.moveTo(machine, time);
    this.chart.bringIntoView(machine.machine_id, time, time);
  }

  drop() {
    const { operation, place } = this;
    const home = this.placeAt(operation.machine, middleOf(operation));
    if (!place || (place.machine === home.machine && place.after === home.after)) return this.cancel();
    this.end(`Dropped on ${placeText(place)}`);
    this.handlers.drop?.(place);
  }

  cancel() {
    this.end("Not moved");
    this.handlers.cancel?.();
  }

  end(words) {
    this.operation = this.place = null;
    this.chart.lightRows(null);
    this.chart.preview(null);
    this.chart.details.announce(words);
  }

  /** After the plan has been replaced. */
  renew() {
    if (!this.operation) return;
    const { plan } = this.chart;
    this.operation = plan.operation(this.operation);
    if (!this.operation) this.cancel();
    else if (this.place) this.moveTo(plan.machine(this.place.machine.machine_id), this.place.time);
  }
}
