// "When is my order ready?" One search gives the date, its chance and the cause of any delay.
//
//   const orders = new Wireplan.OrderSearch(host, plan);  // orders.search(text), orders.setPlan(plan)

const causeOf = (order) => (order.status === "on_time" ? order.risk_words : order.reason);

function outlookOf({ status, outlook, late_hours }) {
  const words = status === "late" ? `${hoursText(late_hours)} late` : outlook;
  return alarming(words, ["late", "set_aside"].includes(status));
}

function orderColumns({ time, due, day }) {
  const dated = (title, of) => ({ title, of, isLabelled: true });
  const salesDate = ({ sales_date, due }) =>
    sales_date && alarming(element("b", {}, day(sales_date - 1)), due !== null && sales_date >= due + DAY);
  const weight = (order) => unlessNull(order.order_kg, (kg) => `${figure(kg)} kg`);
  const article = (order) => [order.material, small(order.construction), small(weight(order))];
  const margin = (order) => unlessNull(order.spare_hours, (hours) => `${hoursText(hours)} to spare`);
  return [
    { title: "Order", of: (order) => [orderLink(order), small(order.customer)], className: "name" },
    { title: "Article", of: article, className: "name" },
    {
      title: "Outlook",
      of: (order) => [outlookOf(order), small(margin(order)), order.must_be_on_time && small("Must be on time")],
    },
    dated("Due", (order) => unlessNull(order.due, due)),
    dated("Ready as planned", (order) => unlessNull(order.end, time)),
    dated("Chance on time", (order) => order.due !== null && order.chance),
    dated("Date for sales", salesDate),
    { title: "Cause", of: causeOf, className: "prose" },
  ];
}

class OrderSearch extends OrderList {
  constructor(host, plan) {
    super(host, "Order, customer or article", orderColumns(plan.clock), (typed) => findOrders(plan, typed));
  }

  setPlan(plan) {
    Object.assign(this, { columns: orderColumns(plan.clock), find: (typed) => findOrders(plan, typed) });
    this.show();
  }
}
