"""The picture of cost against time."""

from pathlib import Path

from matplotlib.figure import Figure
from matplotlib.ticker import EngFormatter, FormatStrFormatter, LogLocator, NullFormatter

from .trial import Result

RUN_COLOURS = ("#1f68a8", "#6fabdc")
GREY, ORANGE = "#5b6876", "#b44a08"


def plot_cost_against_time(runs: dict[str, dict[float, list[Result]]], path: Path) -> None:
    """One panel for each week, with a line for each time limit and seed."""
    figure = Figure(figsize=(1.5 + 3.2 * len(runs), 3.6), layout="constrained")
    panels = figure.subplots(1, len(runs), sharey=True, squeeze=False)[0]
    for panel, (week, by_limit) in zip(panels, runs.items(), strict=True):
        for (seconds, results), colour in zip(by_limit.items(), RUN_COLOURS, strict=False):
            for seed, result in enumerate(results):
                times, costs = zip(*result.trace[1:], strict=True)
                label = None if seed else f"joint, {seconds:g} s"
                panel.plot(times, costs, color=colour, linewidth=1.2, marker="o", markevery=[-1], ms=4, label=label)
        longest = by_limit[max(by_limit)][0]
        panel.axhline(longest.sequential_cost, color=GREY, linewidth=1, label="sequential")
        panel.axhline(longest.bound, color=ORANGE, linewidth=1, linestyle="--", label="lower bound")
        panel.set(title=week, xscale="log", yscale="log", xlabel="seconds of search")
        panel.xaxis.set_major_formatter(FormatStrFormatter("%g"))
        panel.xaxis.set_minor_formatter(NullFormatter())
        panel.yaxis.set_major_locator(LogLocator(subs=(1, 1.5, 2, 3, 4, 5, 7)))
        panel.yaxis.set_major_formatter(EngFormatter(sep=""))
        panel.yaxis.set_minor_formatter(NullFormatter())
        panel.grid(color="#e2e6eb")
        panel.spines[["top", "right"]].set_visible(False)
    panels[0].set_ylabel("cost of the best plan so far")
    figure.legend(*panels[0].get_legend_handles_labels(), loc="outside right upper", frameon=False)
    figure.savefig(path, dpi=130)
