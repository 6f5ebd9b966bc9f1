// The card beside a bar: the details of the one under the mouse or the selected one, or the note of a drag.

const stepText = ({ stage, lot, order }) => (stage === 1 ? "Drawing" : `Bunching, lot ${lot} of ${order.lots}`);

function dueText(order, clock) {
  if (order.due === null) return "no due date";
  return `due ${clock.due(order.due)}, ${order.late_hours > 0 ? `${hoursText(order.late_hours)} late` : "on time"}`;
}

const spoken = (operation, { clock }) =>
  `${operation.order_id}, ${stepText(operation)} on ${operation.machine_id}, ${clock.time(operation.start)} to ` +
  `${clock.time(operation.end)}, ${dueText(operation.order, clock)}`;

function factsOf(operation, { clock, transport_hours }) {
  const { order, machine, changeover_hours, changeover_cost, changeover_causes } = operation;
  const changeover = [
    changeover_hours && hoursText(changeover_hours),
    changeover_cost && `cost ${figure(changeover_cost)}`,
    changeover_causes,
  ];
  const ofTheWhole = order.order_kg > operation.operation_kg + 0.5 ? ` of the order's ${figure(order.order_kg)}` : "";
  return {
    Customer: order.customer,
    Article: order.material,
    Wire: order.construction,
    Step: stepText(operation) + (operation.pinned ? " (pinned)" : "") + (operation.fixed_start ? " (fixed start)" : ""),
    Makes: operation.operation_kg && `${figure(operation.operation_kg)} kg${ofTheWhole}`,
    Running: operation.running && `${figure(operation.kg_left)} kg left`,
    Paused: operation.paused && `${figure(operation.kg_left)} kg left`,
    Machine: `${machine.machine_id} at ${machine.location}`,
    Start: clock.time(operation.start),
    End: clock.time(operation.end),
    Spool:
      order.spool_type &&
      order.spool_type + (order.transfer_spool_kg ? `, ${figure(order.transfer_spool_kg, 1)} kg each` : ""),
    Changeover: changeover.filter(Boolean).join(", "),
    "Waits for a setter": operation.setter_wait_hours && hoursText(operation.setter_wait_hours),
    "Carried from":
      operation.moved && order.from_location + (transport_hours ? `, in ${hoursText(transport_hours)}` : ""),
    Order: dueText(order, clock),
    "Chance on time": order.due !== null && order.chance,
    Cause: causeOf(order),
  };
}

class Details {
  card = element("div", { className: "gantt-card", hidden: true });
  voice = element("p", { className: "unseen", ariaLive: "polite" });

  constructor(chart) {
    this.chart = chart;
  }

  hover(operation) {
    this.hovered = operation;
    this.show();
  }

  announce(words) {
    this.voice.textContent = words ?? "";
  }

  show() {
    const { chart } = this;
    if (chart.drag?.operation) return this.showNote(chart.drag.place);
    const pinned = chart.options.pinsDetails ? chart.selected : null;
    const operation = this.hovered ?? pinned;
    const box = operation && chart.boxOf(operation);
    if (box) this.fill([operation, operation === pinned], () => this.contentOf(operation, operation === pinned));
    this.putBeside(box);
  }

  contentOf(operation, isPinned) {
    const { chart } = this;
    const button = (label, onclick) => element("button", { className: "link", onclick }, label);
    const buttons = [
      button("Follow this order", () => chart.open(operation)),
      button("Close", () => {
        chart.choose(null);
        chart.focus();
      }),
    ];
    const facts = factList(factsOf(operation, chart.plan));
    return [element("b", {}, operation.order_id), facts, ...(isPinned ? [element("p", {}, ...buttons)] : [])];
  }

  showNote(place) {
    const { lights, preview } = this.chart.look;
    const note = place && (lights?.reasons.get(place.machine.machine_id) ?? preview?.note);
    const point = note && this.chart.pointAt(place.machine.machine_id, clamp(place.time, ...this.chart.span));
    if (point) {
      this.fill([note], () => [note]);
      this.announce(`${placeText(place)}. ${this.card.textContent}`);
    }
    this.putBeside(point && { x: point.x + 20, y: point.y - 20, width: 0, height: 40 });
  }

  /** Only when the subject has changed, so that a button is not replaced while it is pressed. */
  fill(subject, content) {
    if (!subject.every((part, index) => part === this.subject?.[index])) this.card.replaceChildren(...content());
    this.subject = subject;
  }

  putBeside(box) {
    const { card } = this;
    card.hidden = !box || box.y < 0 || box.y > innerHeight;
    if (card.hidden) return;
    const [below, above] = [box.y + box.height + 8, box.y - card.offsetHeight - 8];
    const top = below + card.offsetHeight < innerHeight || above < 0 ? below : above;
    const room = document.documentElement.clientWidth - card.offsetWidth - 8;
    card.style.left = `${clamp(box.x + Math.min(box.width / 2, 40), 4, room)}px`;
    card.style.top = `${clamp(top, 0, innerHeight - card.offsetHeight)}px`;
  }
}
