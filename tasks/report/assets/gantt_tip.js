// The details that follow the pointer over a bar. They are built from text nodes, so markup in a name stays text.

function orderStatus(order) {
  if (order.due == null) return "no due date";
  return `due ${dueTime(order.due)}, ${order.status === "late" ? `${hoursText(order.late_hours)} late` : "on time"}`;
}

function showTip(operation, pointer) {
  const { order, machine } = operation;
  const step = machine.stage === 1 ? "Drawing" : `Bunching, lot ${operation.lot} of ${order.lots}`;
  const changeover = [
    operation.changeover_hours && hoursText(operation.changeover_hours),
    operation.changeover_cost && `cost ${figure(operation.changeover_cost)}`,
    operation.changeover_causes,
  ];
  const details = {
    Customer: order.customer,
    Wire: order.construction,
    Step: step + (operation.pinned ? " (pinned)" : "") + (operation.fixed_start ? " (fixed start)" : ""),
    [operation.paused ? "Paused" : "Running"]: operation.kg_left !== null && `${figure(operation.kg_left)} kg left`,
    Machine: `${machine.machine_id} at ${machine.location}`,
    Start: clockTime(operation.start),
    End: clockTime(operation.end),
    Spool:
      order.spool_type &&
      order.spool_type + (order.transfer_spool_kg ? `, ${figure(order.transfer_spool_kg, 1)} kg each` : ""),
    Changeover: changeover.filter(Boolean).join(", "),
    "Waits for a setter": operation.setter_wait_hours && hoursText(operation.setter_wait_hours),
    "Carried from":
      operation.moved && order.from_location + (DATA.transport_hours ? `, in ${hoursText(DATA.transport_hours)}` : ""),
    Order: orderStatus(order),
    "Chance on time": order.due !== null && order.chance,
    Risk: order.risk_words,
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
