# The ns-3 module, whose programs `make test-ns3` builds in $NS3_BUILD.
load ../helpers

@test "Wi-Fi is lost behind a building, and the losses are pathcir's" { check ns3 wifi "$NS3_BUILD"; }
@test "the 3GPP spectrum model gives our channel between arrays, both ways, as its phases advance" { check ns3 spectrum "$NS3_BUILD"; }
@test "objects move with their nodes, and shift the paths off them" { check ns3 objects "$NS3_BUILD"; }

@test "an error ends the simulation with our message" {
    run ! "$NS3_BUILD/wifi" --scene=absent.obj
    [[ $output == *"rayflow: absent.obj"* ]]
    run ! "$NS3_BUILD/wifi" order=99
    [[ $output == *"rayflow: --order 99"* ]]
}
