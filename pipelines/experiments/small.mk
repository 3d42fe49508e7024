# The default scale, for two cores. train-paper.sh explains the warm-up and the prefilled buffer.
SCENES := 15000
TRAINING_SCENES := 50000
ORDERS := 1 2
TRAIN := --width 32 --rate 2e-3
TRAIN_1 := --steps 2000 --decay-steps 2000 --validate-every 200
TRAIN_2 := --steps 4500 --decay-steps 9000 --warmup-steps 3000 --validate-every 500
TRAIN_3 := --steps 6000 --decay-steps 12000 --warmup-steps 3000 --prefill 10000
TOWNS := 170 280
GRID := 2
CITY_GRID := 4
