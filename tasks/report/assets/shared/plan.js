// A plan as the page holds it: machines, orders and operations that refer to each other.

/** Tables arrive as one list for each column, which is far smaller than a list of objects. */
function rowsOf(columns) {
  const names = Object.keys(columns);
  return columns[names[0]].map((_, number) => {
    const row = {};
    for (const name of names) row[name] = columns[name][number];
    return row;
  });
}

function readPlan(data) {
  const [machines, orders, operations] = [data.machines, data.orders, data.operations].map(rowsOf);
  for (const owner of [...machines, ...orders]) owner.operations = [];
  for (const operation of operations) {
    const [order, machine] = [orders[operation.order], machines[operation.machine]];
    const { machine_id, stage } = machine;
    Object.assign(operation, { order, machine, order_id: order.order_id, machine_id, stage });
    order.operations.push(operation);
    machine.operations.push(operation);
  }
  for (const order of orders) order.operations.sort((a, b) => a.stage - b.stage || a.lot - b.lot);
  for (const machine of machines) {
    // Work that is running goes on before its machine is available.
    const busyUntil = machine.operations.find((operation) => operation.running)?.end ?? 0;
    const notYetFree = machine.available > busyUntil ? [[busyUntil, machine.available]] : [];
    machine.stops = [...notYetFree, ...data.calendars[machine.stops]];
    machine.overtime = data.calendars[machine.overtime];
  }
  // Rows that were set aside may repeat the id of a planned order, which is then the one that is meant.
  const planned = orders.filter((order) => order.operations.length);
  const ordersById = new Map([...orders, ...planned].map((order) => [order.order_id, order]));
  const machinesById = new Map(machines.map((machine) => [machine.machine_id, machine]));
  return {
    ...data,
    clock: clockOf(data.as_of),
    machines,
    orders,
    operations,
    diameters: [...new Set(planned.map((order) => order.diameter_mm))].sort((a, b) => a - b),
    machine: (id) => machinesById.get(id),
    order: (id) => ordersById.get(id),
    operation: ({ order_id, stage, lot }) =>
      ordersById.get(order_id)?.operations.find((each) => each.stage === stage && (stage === 1 || each.lot === lot)),
  };
}

const withoutZeros = (id) => folded(id).replace(/^0+(?=\d+$)/, "");

/** An id in full, with or without its leading zeros, finds that order alone. */
function findOrders({ orders }, typed) {
  if (!typed) return orders;
  const [words, id] = [folded(typed).split(/\s+/), withoutZeros(typed)];
  const textOf = (order) =>
    (order.searched ??= folded([order.order_id, order.customer, order.material, order.outlook].join(" ")));
  const matchers = [
    (order) => order.order_id === typed,
    (order) => textOf(order).includes(id) && withoutZeros(order.order_id) === id,
    (order) => words.every((word) => textOf(order).includes(word)),
  ];
  return matchers.map((matches) => orders.filter(matches)).find((found) => found.length) ?? [];
}

const middleOf = ({ start, end }) => (start + end) / 2;
const distance = ({ start, end }, time) => Math.max(start - time, time - end, 0);
const nearest = (operations, time) =>
  operations.reduce((best, each) => (distance(each, time) < distance(best, time) ? each : best), operations[0]);
const spanOf = (operations) =>
  operations.reduce(([from, to], { start, end }) => [Math.min(from, start), Math.max(to, end)], [Infinity, -Infinity]);
