"""Sampled coverage maps against exact ones. Usage: maps.py canyon|manhattan STEP SCENE MODEL...

Writes NAME.csv, a picture of each map with its residuals, and NAME.png for the models trained here.
"""

import shutil
import sys
from collections.abc import Iterator

import numpy as np
from measure import Row, output, table, triangles, write_rows

STREET = 8.6  # half the width of the main canyon


def compare(name: str, links: str, orders: str, samples: int, models: list[str]) -> Iterator[Row]:
    output(f"{links} -o runs/{name}.rf; pathenum --order {orders} runs/{name}.rf -o runs/{name}.truth")
    samplers = {"guided": "", f"guided-{samples}": f"--samples {samples}"}
    for sampler, suffix in (("trained", ".rfm"), ("authors", ".eqx")):
        if chosen := [f"--model {model}" for model in models if model.endswith(suffix)]:
            samplers[sampler] = f"--samples {samples} {' '.join(chosen)}"
    for sampler, options in samplers.items():
        output(f"flowsample --quiet --order {orders} {options} runs/{name}.rf -o runs/{name}.sampled")
        cells = table(f"covmap runs/{name}.sampled --against runs/{name}.truth -o - -o {name}-{sampler}.png")
        residual, y = (np.array([float(cell[key] or "nan") for cell in cells]) for key in ("residual_db", "y"))
        row: dict[str, object] = {"scene": name, "triangles": triangles(links), "sampler": sampler}
        row["rmse_db"] = float(np.sqrt(np.nanmean(residual**2)))
        if name == "canyon":
            row["street_rmse_db"] = float(np.sqrt(np.nanmean(residual[abs(y) < STREET] ** 2)))
        row["cells_missed"] = sum(cell["residual"] == "1.000000" for cell in cells)
        scores = table(f"pathscore runs/{name}.truth runs/{name}.sampled")
        yield row | {f"hit_rate_{score['order']}": score["hit_rate"] for score in scores if score["order"] != "0"}


def main(name: str, step: str, scene: str, *models: str) -> None:
    if name == "canyon":
        write_rows("canyon.csv", compare(name, f"scenegen --grid {step}", "0-3", 20, list(models)))
        shutil.copy("canyon-trained.png", "canyon.png")
        return
    # The paper does not say where its two extracts lie. These are of about their sizes.
    crops = {"manhattan-small": "-60,-38,15,38", "manhattan-medium": "-65,-60,25,60"}
    links = f"scenegen {scene} --quiet --tx -24,0,32 --grid {step} --crop"
    write_rows(
        "manhattan.csv",
        (row for key, crop in crops.items() for row in compare(key, f"{links} {crop}", "0-2", 100, list(models))),
    )
    shutil.copy("manhattan-small-trained.png", "manhattan.png")


if __name__ == "__main__":
    main(*sys.argv[1:])
