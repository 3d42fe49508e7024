/* Wi-Fi in ns-3, on rayflow's paths. An access point broadcasts to stations that walk.
 * Every second it prints where the first one is, its loss, and the packets that it got. See rayflow-ns3(7).
 */
#include "rayflow-models.h"

#include <ns3/command-line.h>
#include <ns3/constant-velocity-mobility-model.h>
#include <ns3/double.h>
#include <ns3/node.h>
#include <ns3/pointer.h>
#include <ns3/simulator.h>
#include <ns3/string.h>
#include <ns3/wifi-helper.h>
#include <ns3/yans-wifi-channel.h>
#include <ns3/yans-wifi-helper.h>

#include <cstdio>

using namespace ns3;

namespace {

constexpr double FREQUENCY = 5.18e9; /* channel 36 */
constexpr int PACKETS_A_SECOND = 10, PACKET_BYTES = 500;
constexpr uint16_t PROTOCOL = 0x0800;
int received = 0;

Ptr<MobilityModel> AddNode(NodeContainer &nodes, const Vector &position, const Vector &velocity) {
    const auto mobility = CreateObject<ConstantVelocityMobilityModel>();
    mobility->SetPosition(position);
    mobility->SetVelocity(velocity);
    nodes.Create(1);
    nodes.Get(nodes.GetN() - 1)->AggregateObject(mobility);
    return mobility;
}

NetDeviceContainer InstallWifi(const NodeContainer &nodes, const Ptr<PropagationLossModel> &loss,
                               const Ptr<PropagationDelayModel> &delay) {
    const auto channel = CreateObject<YansWifiChannel>();
    channel->SetPropagationLossModel(loss);
    channel->SetPropagationDelayModel(delay);
    YansWifiPhyHelper phy;
    phy.SetChannel(channel);
    WifiHelper wifi;
    wifi.SetStandard(WIFI_STANDARD_80211a);
    wifi.SetRemoteStationManager("ns3::ConstantRateWifiManager");
    return wifi.Install(phy, WifiMacHelper(), nodes);
}

// NOLINTNEXTLINE(performance-unnecessary-value-param): ns-3 sets this signature
bool Count(Ptr<NetDevice>, Ptr<const Packet>, uint16_t, const Address &) {
    received++;
    return true;
}

} // namespace

int main(int argc, char **argv) {
    std::string files = "canyon", options;
    Vector mast(-40, 0, 6), start(17, 0, 1.5), velocity(0, 2, 0);
    int seconds = 20, stations = 1;
    CommandLine line;
    line.AddValue("scene", "its files", files);
    line.Usage("Other arguments are options of pathcir, such as diffractions=1.");
    line.AddValue("mast", "the access point, as X:Y:Z", mast);
    line.AddValue("start", "the first station; each further one is a metre along x", start);
    line.AddValue("velocity", "theirs, in metres a second", velocity);
    line.AddValue("seconds", "to simulate", seconds);
    line.AddValue("stations", "how many", stations);
    line.Parse(argc, argv);
    for (size_t k = 0; k < line.GetNExtraNonOptions(); k++) options += line.GetExtraNonOption(k) + " ";

    const auto scene = CreateObjectWithAttributes<RayflowScene>(
        "Files", StringValue(files), "Options", StringValue(options), "Frequency", DoubleValue(FREQUENCY));
    const auto loss = CreateObjectWithAttributes<RayflowPropagationLossModel>("Scene", PointerValue(scene));
    const auto delay = CreateObjectWithAttributes<RayflowPropagationDelayModel>("Scene", PointerValue(scene));

    NodeContainer nodes;
    const auto accessPoint = AddNode(nodes, mast, Vector()), walker = AddNode(nodes, start, velocity);
    for (int k = 1; k < stations; k++) AddNode(nodes, start + Vector(k, 0, 0), velocity);
    const NetDeviceContainer devices = InstallWifi(nodes, loss, delay);
    devices.Get(1)->SetReceiveCallback(MakeCallback(&Count));

    const Ptr<NetDevice> sender = devices.Get(0);
    for (int k = 0; k < seconds * PACKETS_A_SECOND; k++)
        Simulator::Schedule(Seconds((k + 0.5) / PACKETS_A_SECOND), [=] {
            sender->Send(Create<Packet>(PACKET_BYTES), sender->GetBroadcast(), PROTOCOL);
        });
    std::printf("x,y,z,path_loss_db,packets\n");
    for (int second = 1; second <= seconds; second++)
        Simulator::Schedule(Seconds(second), [=] {
            const Vector at = scene->GetLink(accessPoint, walker)->position[1];
            std::printf("%.9f,%.9f,%.9f,%.4f,%d\n", at.x, at.y, at.z,
                        -loss->CalcRxPower(0, accessPoint, walker), received);
            received = 0;
        });
    Simulator::Stop(Seconds(seconds + 0.01));
    Simulator::Run();
    std::fprintf(stderr, "%llu links were traced in %.2f s\n",
                 static_cast<unsigned long long>(scene->GetTraces()), scene->GetSecondsSpent());
    Simulator::Destroy();
    return 0;
}
