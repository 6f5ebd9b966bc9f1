// The dialogs, and the forms of the order's panel.

/** As an input of type datetime-local has it. */
const localTime = (seconds) => board.plan.clock.date(seconds).toISOString().slice(0, 16);
const filledIn = (form) => Object.fromEntries([...new FormData(form)].filter(([, value]) => value.trim()));
const listedMachines = () => board.chart.rows.flatMap(({ machine }) => machine?.machine_id ?? []);

function openDialog(id) {
  const [dialog, { plan, chart }] = [byId(id), board];
  const form = dialog.querySelector("form");
  const { machine_id, like, machines, by } = form.elements;
  form.reset();
  tell(null);
  form.querySelector('[role="alert"]').hidden = true;
  byId("offer").replaceChildren();
  for (const input of form.querySelectorAll("[data-hours]")) input.value = localTime(input.dataset.hours * HOUR);
  for (const select of form.querySelectorAll("[data-locations]")) {
    const names = new Set(plan.machines.map(({ location }) => location));
    select.replaceChildren(select.firstElementChild, ...[...names].map((name) => new Option(name, name)));
  }
  byId("machines").replaceChildren(...plan.machines.map(({ machine_id }) => new Option("", machine_id)));
  if (machine_id) machine_id.value = chart.selected?.machine_id ?? "";
  if (like) like.value = chart.selected?.order_id ?? "";
  if (by) by.value = localStorage.getItem("planner") ?? "";
  if (machines) {
    const count = listedMachines().length;
    const isFiltered = count > 0 && count < plan.machines.length;
    Object.assign(machines.lastElementChild, { hidden: !isFiltered, selected: isFiltered });
    machines.lastElementChild.textContent = `The ${counted(count, "machine")} on the chart`;
  }
  dialog.dataset.revision = board.view.revision;
  dialog.showModal();
}

/** Each is given a dialog's fields. The dialog closes, unless it gives false or throws. */
const SUBMIT = {
  "stop-form": async (edit) => tell(await change("edit", editing(edit))),
  "overtime-form": async (edit) => tell(await change("edit", editing(edit))),

  async "quote-form"(edit, pressed) {
    if (edit.due) return tell(await change("edit", editing(edit)));
    const { html } = await change("quote", { edit, answer: pressed?.value || "likely" });
    byId("offer").innerHTML = html;
    return false;
  },

  "improve-form"({ seconds, machines, start, end }) {
    act("improve", { seconds, machine_ids: machines ? listedMachines() : [], start, end: end && `${end}T23:59:59` });
  },

  async "release-form"(fields) {
    const { dataset } = byId("release-form");
    localStorage.setItem("planner", fields.by ?? "");
    try {
      const { html } = await change("release", { ...fields, revision: Number(dataset.revision) });
      byId("released").querySelector("div").innerHTML = html;
      openDialog("released");
    } finally {
      dataset.revision = board.view.revision; // After a refusal, the planner sees the draft anew.
    }
  },
};

async function inDialog(dialog, run) {
  const alert = dialog.querySelector('[role="alert"]');
  alert.hidden = true;
  dialog.ariaBusy = true;
  try {
    if ((await run()) !== false) dialog.close();
  } catch (error) {
    if (dialog.open) Object.assign(alert, { textContent: error.message, hidden: false });
    else complain(error);
  }
  dialog.ariaBusy = false;
}

function submit(form, pressed) {
  const dialog = form.closest("dialog");
  if (dialog) return inDialog(dialog, () => SUBMIT[dialog.id](filledIn(form), pressed));
  const asking = form.closest("details");
  const { stage, ...edit } = { ...JSON.parse(asking.dataset.edit), ...filledIn(form) };
  if (edit.after) {
    const [order, ...others] = findOrders(board.plan, edit.after.trim());
    const after = !others.length && order?.operations.findLast((each) => each.stage === stage);
    if (!after) return tell({ notice: `The plan has no one order "${edit.after}" with work in that stage.` });
    Object.assign(edit, moveEdit({ operation: { ...edit, stage }, machine: after.machine, after }));
  }
  asking.open = false;
  form.reset();
  return act("edit", editing(edit));
}
