# Turns the log of ptxas -v into a table of each kernel's registers and spills.
BEGIN { FS = "'"; print "kernel,architecture,registers,stack_bytes,spill_store_bytes,spill_load_bytes" }
/Compiling entry function/ { match($2, /[a-z]+_kernel/); name = substr($2, RSTART, RLENGTH); architecture = $4 }
/bytes stack frame/ { split($0, word, " "); memory = word[1] "," word[5] "," word[9] }
/Used [0-9]+ registers/ { match($0, /Used [0-9]+/); print name "," architecture "," substr($0, RSTART + 5, RLENGTH - 5) "," memory }
