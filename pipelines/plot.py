"""Draws a CSV table: a line for each value of one column, in a panel for each value of another."""

import argparse
import csv
from pathlib import Path

from matplotlib.figure import Figure


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("table", type=Path)
    parser.add_argument("picture", type=Path)
    parser.add_argument("--x", required=True)
    parser.add_argument("--y", required=True, nargs="+", help="a row of panels for each")
    parser.add_argument("--lines", required=True)
    parser.add_argument("--panels", required=True)
    parser.add_argument("--log", default="", help="x, y or xy")
    args = parser.parse_args()
    rows = list(csv.DictReader(args.table.read_text().splitlines()))
    panels, lines = (list(dict.fromkeys(row[key] for row in rows)) for key in (args.panels, args.lines))
    columns = len(panels) if len(args.y) > 1 else min(len(panels), 4)
    count = len(panels) * len(args.y)
    height = -(-count // columns)
    figure = Figure(figsize=(4.2 * columns + 3.4, 3.3 * height), layout="constrained")
    legend = {}
    for index in range(count):
        y, panel = args.y[index // len(panels)], panels[index % len(panels)]
        axes = figure.add_subplot(height, columns, index + 1)
        for number, line in enumerate(lines):
            mine = [
                row for row in rows if (row[args.panels], row[args.lines]) == (panel, line) and row[y] and row[args.x]
            ]
            points = [(float(row[args.x]), float(row[y])) for row in mine]
            if points:
                style = {
                    "color": f"C{number}",
                    "marker": "osD^v<>PX*"[number % 10],
                    "markersize": 4 if len(points) > 1 else 8,
                }
                legend[line] = axes.plot(*zip(*points, strict=True), **style)[0]
        axes.set(title=f"{args.panels} {panel}" if panel[0].isdigit() else panel)
        axes.set(xlabel=args.x.replace("_", " "), ylabel=y.replace("_", " "))
        axes.set(xscale="log" if "x" in args.log else "linear", yscale="log" if "y" in args.log else "linear")
        axes.grid(alpha=0.3)
    figure.legend(legend.values(), legend.keys(), loc="center right")
    figure.get_layout_engine().set(rect=(0, 0, 1 - 3.4 / figure.get_figwidth(), 1))
    figure.savefig(args.picture, dpi=100)


if __name__ == "__main__":
    main()
