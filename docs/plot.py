#!/usr/bin/env python3
"""Plot time against size from the output of `twicesat bench --json`. Needs matplotlib.

usage: twicesat bench --json | docs/plot.py > docs/speed.svg
"""
import json
import sys

import matplotlib.pyplot as plt

OURS = {"popping": "black", "exact": "dimgray", "plain": "darkgray"}


def label(method):
    name = f"twicesat {method}" if method in OURS else method.replace("{}", "").strip()
    return name.replace("$", r"\$")  # or matplotlib would read it as mathematics


def draw(axes, method, runs):
    def points(status):
        chosen = [r for r in runs if r["status"] == status]
        return [r["clauses"] for r in chosen], [r["seconds"] for r in chosen]

    style = {"color": OURS[method], "linewidth": 2.2} if method in OURS else {"linewidth": 1.2}
    (line,) = axes.plot(*points("ok"), marker="o", markersize=3.5, label=label(method), **style)
    (sizes, times), (stop_sizes, stop_times) = points("ok"), points("timeout")
    axes.plot(sizes[-1:] + stop_sizes, times[-1:] + stop_times, ":", color=line.get_color(), linewidth=1)
    axes.plot(stop_sizes, stop_times, "x", color=line.get_color())


def main():
    report = json.load(sys.stdin)
    plt.rcParams.update({"svg.fonttype": "none", "svg.hashsalt": "twicesat"})
    figure, axes = plt.subplots(figsize=(8, 4.4), layout="constrained")
    methods = dict.fromkeys([*OURS, *(r["method"] for r in report["runs"])])
    for method in methods:
        draw(axes, method, [r for r in report["runs"] if r["method"] == method])
    axes.plot([], [], "kx", label=f"stopped after {report['timeout']:g} s")
    axes.set(xscale="log", yscale="log", xlabel="clauses", ylabel="seconds")
    axes.set_title(f"Time to count, with eps {report['eps']} and delta {report['delta']}")
    axes.grid(alpha=0.25)
    axes.legend(loc="lower right", ncols=2, fontsize="small")
    figure.savefig(sys.stdout, format="svg", metadata={"Date": None})


if __name__ == "__main__":
    main()
