// What the page's own scripts share, the schedule and the sheets.

const { colour, distinctLabels, element, figure, folded, groupBy, rowsOf } = Wireplan;

const byId = (id) => document.getElementById(id);
const DATA = JSON.parse(byId("data").textContent);
const PLAN = Wireplan.readPlan(DATA);

const schedule = new Wireplan.Schedule(byId("gantt"), PLAN);
new Wireplan.Papers(byId("sheets"), DATA.papers);

document.addEventListener("click", ({ target }) => {
  if (target.dataset.order === undefined) return;
  schedule.follow(target.dataset.order);
  byId("schedule").scrollIntoView();
});

for (const button of document.querySelectorAll(".unfold")) {
  const label = button.textContent;
  button.addEventListener("click", () => {
    const isFolded = button.previousElementSibling.classList.toggle("folded");
    button.textContent = isFolded ? label : "Show fewer";
  });
}
