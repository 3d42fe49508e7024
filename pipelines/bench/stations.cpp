/* The time that ns-3 spends in our model, for a minute of 20 stations that walk about one access point.
 * Usage: stations MUNICH.xml */
#include "rayflow-models.h"

#include <ns3/constant-velocity-mobility-model.h>
#include <ns3/double.h>
#include <ns3/pointer.h>
#include <ns3/simulator.h>
#include <ns3/string.h>

#include <cstdio>

using namespace ns3;

int main(int argc, char **argv) {
    constexpr int STATIONS = 20, SECONDS = 60, UPDATES_A_SECOND = 10;
    constexpr double WALK = 1.4, RING = 40; /* metres a second, and metres from the mast at the start */
    const Vector mast(8.5, 21, 27);
    const auto scene = CreateObjectWithAttributes<RayflowScene>(
        "Files", StringValue(argc > 1 ? argv[1] : "canyon"), "Frequency", DoubleValue(5.18e9));
    const auto loss = CreateObjectWithAttributes<RayflowPropagationLossModel>("Scene", PointerValue(scene));
    const auto accessPoint = CreateObject<ConstantVelocityMobilityModel>();
    accessPoint->SetPosition(mast);
    for (int k = 0; k < STATIONS; k++) {
        const double bearing = 2 * M_PI * k / STATIONS;
        const auto station = CreateObject<ConstantVelocityMobilityModel>();
        station->SetPosition({mast.x + RING * std::cos(bearing), mast.y + RING * std::sin(bearing), 1.5});
        station->SetVelocity({-WALK * std::sin(bearing), WALK * std::cos(bearing), 0});
        for (int update = 0; update < SECONDS * UPDATES_A_SECOND; update++)
            Simulator::Schedule(Seconds(static_cast<double>(update) / UPDATES_A_SECOND),
                                [=] { loss->CalcRxPower(0, station, accessPoint); });
    }
    Simulator::Run();
    std::printf("measure,value,target,met\n%llu links in ns-3: s,%.3g,<= %d,%s\n",
                static_cast<unsigned long long>(scene->GetTraces()), scene->GetSecondsSpent(), SECONDS,
                scene->GetSecondsSpent() <= SECONDS ? "yes" : "NO");
    Simulator::Destroy();
    return 0;
}
