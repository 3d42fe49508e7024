/* ns-3's loss, delay and channel models, on the paths of a RayflowScene. See rayflow-ns3(7). */
#ifndef RF_NS3_RAYFLOW_MODELS_H
#define RF_NS3_RAYFLOW_MODELS_H

#include "rayflow-scene.h"

#include <ns3/matrix-based-channel-model.h>
#include <ns3/propagation-delay-model.h>
#include <ns3/propagation-loss-model.h>

namespace ns3 {

class RayflowPropagationLossModel : public PropagationLossModel {
  public:
    static TypeId GetTypeId();

  private:
    double DoCalcRxPower(double txPowerDbm, Ptr<MobilityModel> a, Ptr<MobilityModel> b) const override;
    int64_t DoAssignStreams(int64_t stream) override;

    Ptr<RayflowScene> m_scene;
    bool m_isCoherent = false;
};

class RayflowPropagationDelayModel : public PropagationDelayModel {
  public:
    static TypeId GetTypeId();
    Time GetDelay(Ptr<MobilityModel> a, Ptr<MobilityModel> b) const override;

  private:
    int64_t DoAssignStreams(int64_t stream) override;

    Ptr<RayflowScene> m_scene;
};

/* For ThreeGppSpectrumPropagationLossModel's attribute ChannelModel. Each path is a cluster. */
class RayflowChannelModel : public MatrixBasedChannelModel {
  public:
    static TypeId GetTypeId();
    Ptr<const ChannelMatrix> GetChannel(Ptr<const MobilityModel> a, Ptr<const MobilityModel> b,
                                        Ptr<const PhasedArrayModel> aAntenna,
                                        Ptr<const PhasedArrayModel> bAntenna) override;
    Ptr<const ChannelParams> GetParams(Ptr<const MobilityModel> a, Ptr<const MobilityModel> b) const override;

  private:
    struct KnownMatrix {
        std::shared_ptr<const RayflowLink> link;
        std::vector<double> arrays; /* what it takes of them, so that a turned one is noticed */
        Ptr<const ChannelMatrix> matrix;
    };

    double GetFrequency() const;
    size_t CountClusters(const RayflowLink &link) const;
    Complex3DVector MatrixOf(const RayflowLink &link,
                             const std::array<const PhasedArrayModel *, 2> &array) const;

    Ptr<RayflowScene> m_scene;
    uint32_t m_mostPaths = 0;
    bool m_includesLoss = false;
    std::map<uint64_t, KnownMatrix> m_matrices;
    Time m_latestStamp = TimeStep(0);
};

} // namespace ns3

#endif
