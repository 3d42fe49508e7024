/* Prints what ns-3's 3GPP spectrum model makes of our channel, for tests/checks/ns3.py. */
#include "rayflow-models.h"

#include <ns3/boolean.h>
#include <ns3/constant-velocity-mobility-model.h>
#include <ns3/double.h>
#include <ns3/node.h>
#include <ns3/pointer.h>
#include <ns3/simulator.h>
#include <ns3/spectrum-signal-parameters.h>
#include <ns3/string.h>
#include <ns3/three-gpp-spectrum-propagation-loss-model.h>
#include <ns3/uinteger.h>
#include <ns3/uniform-planar-array.h>

#include <cstdio>

using namespace ns3;

namespace {

constexpr double FREQUENCY = 3.5e9, OFFSET = 7e6;

Ptr<MobilityModel> Moving(const Vector &position, const Vector &velocity) {
    const auto mobility = CreateObject<ConstantVelocityMobilityModel>();
    mobility->SetPosition(position);
    mobility->SetVelocity(velocity);
    CreateObject<Node>()->AggregateObject(mobility);
    return mobility;
}

/* With equal weights. */
Ptr<PhasedArrayModel> Array(uint32_t rows, uint32_t columns, double bearing) {
    const auto array = CreateObjectWithAttributes<UniformPlanarArray>(
        "NumRows", UintegerValue(rows), "NumColumns", UintegerValue(columns), "BearingAngle",
        DoubleValue(DegreesToRadians(bearing)));
    PhasedArrayModel::ComplexVector weights(size_t{rows} * columns);
    for (uint32_t k = 0; k < rows * columns; k++) weights[k] = 1 / std::sqrt(rows * columns);
    array->SetBeamformingVector(weights);
    return array;
}

[[maybe_unused]] double Power(const Ptr<SpectrumValue> &density) {
    return (*density)[0];
}

[[maybe_unused]] double Power(const Ptr<SpectrumSignalParameters> &signal) {
    return (*signal->psd)[0];
}

} // namespace

int main(int argc, char **argv) {
    const auto scene = CreateObjectWithAttributes<RayflowScene>("Files", StringValue("canyon"),
                                                                "UpdateDistance", DoubleValue(0.5));
    const auto loss = CreateObjectWithAttributes<RayflowPropagationLossModel>("Scene", PointerValue(scene));
    const auto fading = CreateObjectWithAttributes<RayflowPropagationLossModel>(
        "Scene", PointerValue(scene), "Coherent", BooleanValue(true));
    const auto delay = CreateObjectWithAttributes<RayflowPropagationDelayModel>("Scene", PointerValue(scene));
    const auto channel = CreateObjectWithAttributes<RayflowChannelModel>("Scene", PointerValue(scene));
    const auto spectrum = CreateObjectWithAttributes<ThreeGppSpectrumPropagationLossModel>(
        "ChannelModel", PointerValue(channel));
    const auto mast = Moving({-30, 1, 12}, {}), phone = Moving({20, -2, 1.5}, {1, 0.25, 0});
    const auto mastArray = Array(2, 4, 20), phoneArray = Array(1, 2, 160);
    if (argc > 1) scene->Attach(argv[1], Moving({}, {0, 0.75, 0}));
    const auto signal = Create<SpectrumSignalParameters>();
    signal->psd =
        Create<SpectrumValue>(Create<SpectrumModel>(std::vector{FREQUENCY + OFFSET, FREQUENCY + 2 * OFFSET}));
    *signal->psd = 1;
    std::printf("time,traces,down,up,fading,delay\n");
    for (const double time : {2.0, 2.01, 2.15, 3.0, 3.02})
        Simulator::Schedule(Seconds(time), [=] {
            const double gain = loss->CalcRxPower(0, mast, phone);
            const double down =
                Power(spectrum->CalcRxPowerSpectralDensity(signal, mast, phone, mastArray, phoneArray));
            const double up =
                Power(spectrum->CalcRxPowerSpectralDensity(signal, phone, mast, phoneArray, mastArray));
            std::printf("%g,%d,%.6f,%.6f,%.6f,%g\n", time, static_cast<int>(scene->GetTraces()),
                        gain + 10 * std::log10(down), gain + 10 * std::log10(up),
                        fading->CalcRxPower(0, phone, mast), delay->GetDelay(phone, mast).GetSeconds());
        });
    Simulator::Run();
    Simulator::Destroy();
    return 0;
}
