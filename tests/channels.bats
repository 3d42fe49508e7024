load helpers

@test "free space follows Friis" { check physics friis; }
@test "antennas have their gains, beams and polarisations" { check physics antennas; }
@test "a ground plane follows the two-ray model, Brewster's angle included" { check physics two_rays; }
@test "swapping the antennas gives the same gains" { check physics reciprocity; }
@test "the canyon's channel is Sionna RT's" { check physics sionna; }
@test "covmap's CSV, array and picture hold the paper's gain" { check outputs paper_gain; }
@test "covmap --against gives both residuals and the RMSE" { check outputs residuals; }
@test "several transmitters give the best server and SINR" { check outputs servers; }
@test "pathcir's CSV, .npz and DeepMIMO files agree" { check outputs channel_files; }

@test "outside a material's range there is one warning" {
    scenegen --count 3000 | pathcir --freq 923MHz -o out.csv 2>warning.txt
    same "$(wc -l <warning.txt) $(grep -c 'outside the range' warning.txt)" "1 1"
    holds "$(wc -l <out.csv) > 3000"
}

@test "each transmitter can have its own antenna" {
    scenegen --tx 0,0,9 --tx 0,0,9 --rx 40,0,9 --rx -40,0,9 | pathenum --order 0 |
        covmap --freq 3GHz --tx-antenna tr38901 --tx-orientation 0,0,0 --tx-orientation 180,0,0 -o map.csv
    same "$(cell 40.000000 server <map.csv) $(cell -40.000000 server <map.csv)" "0 1"
}

@test "a DeepMIMO folder is replaced only if it holds a scenario" {
    scenegen --tx 0,0,9 --tx 1,0,9 --rx 40,0,2 | pathcir --deepmimo out
    scenegen --tx 0,0,9 --rx 40,0,2 -o link.rf
    pathcir link.rf --deepmimo out/
    same "$(echo out* out/power*)" "out out/power_t000_tx000_r001.npy"
    touch out/thesis.tex
    refuses 1 "holds thesis.tex" pathcir link.rf --deepmimo out
    refuses 1 "has no link 7" pathcir link.rf --link 7 -o link.png
}
