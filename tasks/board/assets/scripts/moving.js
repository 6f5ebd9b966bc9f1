// A drag: the server says where the operation may go, and what each place would do.

/** The edit that puts an operation behind another on a machine, or first there. */
function moveEdit({ operation, machine: { machine_id }, after }) {
  const lotOf = ({ stage, lot }) => (stage === 2 ? lot : null);
  const place = after ? { after: after.order_id, after_lot: lotOf(after) } : { start: localTime(0) };
  return { verb: "move", order_id: operation.order_id, lot: lotOf(operation), machine_id, ...place };
}

let carried = null;

const previewPlace = latestOnly(async (drag, place) => {
  const isStillThere = () => carried === drag && drag.place === place;
  const { reasons } = await drag.targets;
  if (!place || !reasons || Object.hasOwn(reasons, place.machine.machine_id) || !isStillThere()) return;
  const answer = await post("preview", { edit: moveEdit(place) }).catch((error) => error);
  if (!isStillThere()) return;
  drag.shown = answer;
  const note = answer.html ? element("div", { className: "preview", innerHTML: answer.html }) : answer.message;
  board.chart.preview({ ghosts: answer.ghosts ?? [], marks: answer.marks, note });
});

const dragging = {
  start(operation) {
    if (board.isChanging) return false;
    tell(null);
    const drag = (carried = { operation });
    drag.targets = get("targets", keyOf(operation)).then(
      (targets) => {
        if (carried === drag) board.chart.lightRows(targets);
        return targets;
      },
      (error) => {
        if (carried === drag) board.chart.drag.cancel();
        complain(error);
        return {};
      },
    );
  },

  hover(place) {
    const { operation } = carried;
    const ahead = operation.machine.operations[operation.machine.operations.indexOf(operation) - 1] ?? null;
    const isHome = place?.machine === operation.machine && place.after === ahead;
    Object.assign(carried, { place, shown: null });
    board.chart.preview(isHome ? { note: "It is here now." } : null);
    if (!isHome) previewPlace(carried, place);
  },

  async drop(place) {
    const { shown, targets } = carried;
    carried = null;
    board.chart.preview({ ghosts: shown?.ghosts ?? [] });
    const { reasons } = await targets;
    const { operation, machine, after } = place;
    if (!reasons) board.chart.preview(null);
    else if (Object.hasOwn(reasons, machine.machine_id)) tell({ notice: reasons[machine.machine_id] });
    else await act("edit", editing(moveEdit(place)));
    // Lots are numbered by their starts, so the one that was moved may have another number now.
    const { operations } = board.plan.machine(machine.machine_id);
    const own = operations.filter(({ order_id }) => order_id === operation.order_id);
    const landed = own.find((each) => each.start >= (after?.start ?? 0)) ?? own[0] ?? operation;
    board.chart.select(landed);
    showOrder(keyOf(landed));
  },

  cancel() {
    showOrder(keyOf(carried.operation));
    carried = null;
  },
};
