/* The scene and the search that rayflow's ns-3 models share, with the channels that they have found. See
 * rayflow-ns3(7). */
#ifndef RF_NS3_RAYFLOW_SCENE_H
#define RF_NS3_RAYFLOW_SCENE_H

#include <ns3/mobility-model.h>
#include <ns3/nstime.h>
#include <ns3/object.h>
#include <rayflow.h>

#include <array>
#include <complex>
#include <map>
#include <memory>
#include <string>
#include <vector>

namespace ns3 {

/* End 0 is the one that was searched as the transmitter. */
struct RayflowPath {
    std::complex<double> gain; /* between the antennas of the options, without the carrier's phase */
    std::array<std::complex<double>, 4>
        jones;    /* between isotropic ones, by [2 * part at end 1 + part at end 0] */
    double delay; /* seconds */
    std::array<double, 2> zenith, azimuth; /* radians, from each end along the path */
    double objectDoppler, doppler;         /* Hz: of moving objects, and with the ends' too */

    Vector Direction(int end) const;
};

struct RayflowLink {
    std::array<Ptr<const MobilityModel>, 2> end;
    std::array<Vector, 2> position, velocity; /* when it was traced */
    Time time;
    double loss;                    /* dB, from the paths' powers; infinite if nothing arrives */
    std::vector<RayflowPath> paths; /* the strongest first */
};

class RayflowScene : public Object {
  public:
    static constexpr double LIGHT_SPEED = 299792458.0;
    static TypeId GetTypeId();

    /* From now on, the objects of this name move as the node does. The name may have shell wildcards. */
    void Attach(const std::string &objects, const Ptr<const MobilityModel> &node);

    /* It is the same link for as long as it is kept. Both directions share one, unless the options name an
     * antenna. */
    std::shared_ptr<const RayflowLink> GetLink(const Ptr<const MobilityModel> &sender,
                                               const Ptr<const MobilityModel> &receiver);

    double GetFrequency() const;
    /* How many links it has traced, and the seconds of wall time that this took, with loading. */
    uint64_t GetTraces() const;
    double GetSecondsSpent() const;

  private:
    struct Attachment {
        std::string objects;
        Ptr<const MobilityModel> node;
        Vector start, position, velocity;
    };
    using Ends = std::pair<const MobilityModel *, const MobilityModel *>;

    void DoDispose() override;
    bool HasMoved(const MobilityModel &node, const Vector &position, const Vector &velocity) const;
    void Load();
    void Prepare();
    std::shared_ptr<const RayflowLink> Trace(const Ptr<const MobilityModel> &tx,
                                             const Ptr<const MobilityModel> &rx);

    std::string m_files, m_sceneOptions, m_options;
    double m_frequency = 0, m_updateDistance = 0;
    std::unique_ptr<rf_tracer, void (*)(rf_tracer *)> m_tracer{nullptr, rf_tracer_close};
    std::unique_ptr<rf_query, void (*)(rf_query *)> m_query{nullptr, rf_query_free};
    std::vector<Attachment> m_attachments;
    std::map<Ends, std::shared_ptr<const RayflowLink>> m_links;
    bool m_isReciprocal = true;
    uint64_t m_traces = 0;
    double m_seconds = 0;
};

} // namespace ns3

#endif
