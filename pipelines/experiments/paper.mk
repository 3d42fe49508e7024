# The paper's scale, with train's defaults. Each of the 27 training runs takes most of a day on two cores.
SCENES := 100000
TRAINING_SCENES := 500000
ORDERS := 1 2 3
TRAIN := --steps 500000
TOWNS := 110 170 280 450 700
GRID := 0.5
CITY_GRID := 1
