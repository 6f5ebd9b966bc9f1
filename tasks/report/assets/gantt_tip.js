// The details that follow the pointer over a bar. They are built from text nodes, so markup in a name stays text.

function orderStatus(order) {
  if (order.due == null) return "no due date";
  const hours = order.late_hours < 0.05 ? "<0.1" : figure(order.late_hours, 1);
  return `due ${dueTime(order.due)}, ${order.late_hours > 0 ? `${hours} h late` : "on time"}`;
}

function showTip(operation, pointer) {
  const { order, machine } = operation;
  const step = machine.stage === 1 ? "Drawing" : `Bunching, lot ${operation.lot} of ${order.lots}`;
  const details = {
    Customer: order.customer,
    Wire: order.construction,
    Step: step + (operation.pinned ? " (pinned)" : ""),
    Machine: `${machine.machine_id} at ${machine.location}`,
    Start: clockTime(operation.start),
    End: clockTime(operation.end),
    Spool:
      order.spool_type &&
      order.spool_type + (order.transfer_spool_kg ? `, ${figure(order.transfer_spool_kg, 1)} kg each` : ""),
    "Carried from": operation.moved && order.from_location,
    Order: orderStatus(order),
  };
  const lines = Object.entries(details).filter(([, value]) => value);
  const tip = byId("tip");
  tip.replaceChildren(
    element("b", {}, order.order_id),
    element("dl", {}, ...lines.flatMap(([name, value]) => [element("dt", {}, name), element("dd", {}, value)])),
  );
  tip.hidden = false;
  const beside = (at, size, room) => `${Math.max(0, at + size + 24 > room ? at - size - 14 : at + 14)}px`;
  tip.style.left = beside(pointer.clientX, tip.offsetWidth, innerWidth);
  tip.style.top = beside(pointer.clientY, tip.offsetHeight, innerHeight);
}

function hideTip() {
  byId("tip").hidden = true;
}
