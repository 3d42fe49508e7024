#include "rayflow-models.h"

#include <ns3/boolean.h>
#include <ns3/double.h>
#include <ns3/pointer.h>
#include <ns3/simulator.h>
#include <ns3/uinteger.h>

#include <algorithm>

namespace ns3 {

NS_OBJECT_ENSURE_REGISTERED(RayflowPropagationLossModel);
NS_OBJECT_ENSURE_REGISTERED(RayflowPropagationDelayModel);
NS_OBJECT_ENSURE_REGISTERED(RayflowChannelModel);

namespace {

using Complex = std::complex<double>;

constexpr double NO_POWER = -1000;      /* dBm, as in RangePropagationLossModel */
constexpr double NS3_LIGHT_SPEED = 3e8; /* in the spectrum model's Doppler term */
constexpr uint32_t MOST_CLUSTERS = 255; /* which ns-3 counts in a byte */

RayflowScene &Needed(const Ptr<RayflowScene> &scene) {
    if (!scene) NS_FATAL_ERROR("rayflow: give the model a RayflowScene in its attribute Scene");
    return *scene;
}

Complex Turns(double cycles) {
    return std::polar(1.0, 2 * M_PI * cycles);
}

/* Later releases of ns-3 have arrays of two polarisations, and keep matrices in one block. */
#if __has_include(<ns3/matrix-array.h>)
size_t CountElements(const PhasedArrayModel &array) {
    return array.GetNumElems();
}

std::pair<double, double> FieldOf(const PhasedArrayModel &array, size_t element, const Angles &angles) {
    return array.GetElementFieldPattern(angles, array.GetElemPol(element));
}

ComplexMatrixArray NewMatrix(size_t rows, size_t columns, size_t clusters) {
    return ComplexMatrixArray(rows, columns, clusters);
}

Complex &ElementOf(ComplexMatrixArray &matrix, size_t row, size_t column, size_t cluster) {
    return matrix(row, column, cluster);
}

void CacheAngles(MatrixBasedChannelModel::ChannelParams &params) {
    for (const std::vector<double> &angles : params.m_angle) {
        auto &cached = params.m_cachedAngleSincos.emplace_back();
        for (const double degrees : angles)
            cached.emplace_back(std::sin(DegreesToRadians(degrees)), std::cos(DegreesToRadians(degrees)));
    }
}
#else
using Nested = MatrixBasedChannelModel::Complex3DVector;

size_t CountElements(const PhasedArrayModel &array) {
    return array.GetNumberOfElements();
}

std::pair<double, double> FieldOf(const PhasedArrayModel &array, size_t, const Angles &angles) {
    return array.GetElementFieldPattern(angles);
}

Nested NewMatrix(size_t rows, size_t columns, size_t clusters) {
    return Nested(rows, Nested::value_type(columns, std::vector<Complex>(clusters)));
}

Complex &ElementOf(Nested &matrix, size_t row, size_t column, size_t cluster) {
    return matrix[row][column][cluster];
}

void CacheAngles(MatrixBasedChannelModel::ChannelParams &) {
}
#endif

/* The zenith and azimuth parts of each element's field along a path, with the phase of its place. */
std::vector<std::array<Complex, 2>> Responses(const PhasedArrayModel &array, const RayflowPath &path,
                                              int end) {
    std::vector<std::array<Complex, 2>> responses;
    const Vector way = path.Direction(end);
    const Vector diagonal = array.GetElementLocation(0) + array.GetElementLocation(CountElements(array) - 1);
    const Vector middle(diagonal.x / 2, diagonal.y / 2, diagonal.z / 2); /* which is where its node is */
    for (size_t element = 0; element < CountElements(array); element++) {
        const Vector at = array.GetElementLocation(element) - middle; /* in wavelengths */
        const Complex phase = Turns(way.x * at.x + way.y * at.y + way.z * at.z);
        const auto [azimuthPart, zenithPart] =
            FieldOf(array, element, Angles(path.azimuth[end], path.zenith[end]));
        responses.push_back({zenithPart * phase, azimuthPart * phase});
    }
    return responses;
}

/* Numbers that change when an array is turned or rebuilt. */
void Describe(const PhasedArrayModel &array, std::vector<double> &numbers) {
    const size_t last = CountElements(array) - 1;
    const Vector corner = array.GetElementLocation(last);
    const auto [first, second] = FieldOf(array, last, Angles(1, 1));
    numbers.insert(numbers.end(), {static_cast<double>(last), corner.x, corner.y, corner.z, first, second});
}

} // namespace

TypeId RayflowPropagationLossModel::GetTypeId() {
    static const TypeId id =
        TypeId("ns3::RayflowPropagationLossModel")
            .SetParent<PropagationLossModel>()
            .SetGroupName("Rayflow")
            .AddConstructor<RayflowPropagationLossModel>()
            .AddAttribute("Scene", "Where the paths are found", PointerValue(),
                          MakePointerAccessor(&RayflowPropagationLossModel::m_scene),
                          MakePointerChecker<RayflowScene>())
            .AddAttribute(
                "Coherent", "Add the paths' fields, which fade, and not their powers", BooleanValue(false),
                MakeBooleanAccessor(&RayflowPropagationLossModel::m_isCoherent), MakeBooleanChecker());
    return id;
}

double RayflowPropagationLossModel::DoCalcRxPower(double txPowerDbm, Ptr<MobilityModel> a,
                                                  Ptr<MobilityModel> b) const {
    const auto link = Needed(m_scene).GetLink(a, b);
    const double age = (Simulator::Now() - link->time).GetSeconds();
    if (!m_isCoherent || link->paths.empty()) return std::max(NO_POWER, txPowerDbm - link->loss);
    Complex field = 0;
    for (const RayflowPath &path : link->paths)
        field += path.gain * Turns(path.doppler * age - m_scene->GetFrequency() * path.delay);
    return std::max(NO_POWER, txPowerDbm + 10 * std::log10(std::norm(field)));
}

int64_t RayflowPropagationLossModel::DoAssignStreams(int64_t) {
    return 0;
}

TypeId RayflowPropagationDelayModel::GetTypeId() {
    static const TypeId id = TypeId("ns3::RayflowPropagationDelayModel")
                                 .SetParent<PropagationDelayModel>()
                                 .SetGroupName("Rayflow")
                                 .AddConstructor<RayflowPropagationDelayModel>()
                                 .AddAttribute("Scene", "Where the paths are found", PointerValue(),
                                               MakePointerAccessor(&RayflowPropagationDelayModel::m_scene),
                                               MakePointerChecker<RayflowScene>());
    return id;
}

Time RayflowPropagationDelayModel::GetDelay(Ptr<MobilityModel> a, Ptr<MobilityModel> b) const {
    const auto link = Needed(m_scene).GetLink(a, b);
    double first = link->paths.empty() ? a->GetDistanceFrom(b) / RayflowScene::LIGHT_SPEED : INFINITY;
    for (const RayflowPath &path : link->paths) first = std::min(first, path.delay);
    return Seconds(first);
}

int64_t RayflowPropagationDelayModel::DoAssignStreams(int64_t) {
    return 0;
}

TypeId RayflowChannelModel::GetTypeId() {
    static const TypeId id =
        TypeId("ns3::RayflowChannelModel")
            .SetParent<Object>()
            .SetGroupName("Rayflow")
            .AddConstructor<RayflowChannelModel>()
            .AddAttribute("Scene", "Where the paths are found", PointerValue(),
                          MakePointerAccessor(&RayflowChannelModel::m_scene),
                          MakePointerChecker<RayflowScene>())
            .AddAttribute("Frequency", "The scene's, in Hz", TypeId::ATTR_GET, DoubleValue(0),
                          MakeDoubleAccessor(&RayflowChannelModel::GetFrequency), MakeDoubleChecker<double>())
            .AddAttribute("MaxPaths", "Only so many of the strongest are kept", UintegerValue(MOST_CLUSTERS),
                          MakeUintegerAccessor(&RayflowChannelModel::m_mostPaths),
                          MakeUintegerChecker<uint32_t>(1, MOST_CLUSTERS))
            .AddAttribute("IncludePathLoss", "Otherwise it is left to RayflowPropagationLossModel",
                          BooleanValue(false), MakeBooleanAccessor(&RayflowChannelModel::m_includesLoss),
                          MakeBooleanChecker());
    return id;
}

double RayflowChannelModel::GetFrequency() const {
    return Needed(m_scene).GetFrequency();
}

/* ns-3 needs one even where nothing arrives. */
size_t RayflowChannelModel::CountClusters(const RayflowLink &link) const {
    return std::clamp<size_t>(link.paths.size(), 1, m_mostPaths);
}

/* By [element at end 1, element at end 0, path]. The spectrum model adds the phase of the delay, and that of
 * the Doppler shift since time 0, so the part of that from before the trace is taken out. */
MatrixBasedChannelModel::Complex3DVector
RayflowChannelModel::MatrixOf(const RayflowLink &link,
                              const std::array<const PhasedArrayModel *, 2> &array) const {
    Complex3DVector matrix =
        NewMatrix(CountElements(*array[1]), CountElements(*array[0]), CountClusters(link));
    const double scale = m_includesLoss || std::isinf(link.loss) ? 1 : std::pow(10, link.loss / 20);
    for (size_t cluster = 0; cluster < std::min(link.paths.size(), CountClusters(link)); cluster++) {
        const RayflowPath &path = link.paths[cluster];
        const auto sent = Responses(*array[0], path, 0), taken = Responses(*array[1], path, 1);
        const Complex factor = scale * Turns(-path.doppler * RayflowScene::LIGHT_SPEED / NS3_LIGHT_SPEED *
                                             link.time.GetSeconds());
        for (size_t row = 0; row < taken.size(); row++)
            for (size_t column = 0; column < sent.size(); column++)
                for (size_t k = 0; k < path.jones.size(); k++)
                    ElementOf(matrix, row, column, cluster) +=
                        factor * taken[row][k / 2] * path.jones[k] * sent[column][k % 2];
    }
    return matrix;
}

Ptr<const MatrixBasedChannelModel::ChannelMatrix>
RayflowChannelModel::GetChannel(Ptr<const MobilityModel> a, Ptr<const MobilityModel> b,
                                Ptr<const PhasedArrayModel> aAntenna, Ptr<const PhasedArrayModel> bAntenna) {
    const auto link = Needed(m_scene).GetLink(a, b);
    std::array array = {PeekPointer(aAntenna), PeekPointer(bAntenna)};
    if (link->end[0] != a) std::swap(array[0], array[1]);
    std::vector<double> arrays;
    for (const PhasedArrayModel *one : array) Describe(*one, arrays);
    KnownMatrix &known = m_matrices[GetKey(aAntenna->GetId(), bAntenna->GetId())];
    if (known.link == link && known.arrays == arrays) return known.matrix;
    const auto matrix = Create<ChannelMatrix>();
    matrix->m_channel = MatrixOf(*link, array);
    matrix->m_antennaPair = {array[0]->GetId(), array[1]->GetId()};
    /* The spectrum model knows a new matrix by its time, so no two have the same. */
    matrix->m_generatedTime = m_latestStamp = Max(Simulator::Now(), m_latestStamp + TimeStep(1));
    known = {link, arrays, matrix};
    return matrix;
}

/* The spectrum model pairs the departure with a's velocity if the node numbers here equal the matrix's. Both
 * are left at 0. */
Ptr<const MatrixBasedChannelModel::ChannelParams>
RayflowChannelModel::GetParams(Ptr<const MobilityModel> a, Ptr<const MobilityModel> b) const {
    const auto link = Needed(m_scene).GetLink(a, b);
    const size_t clusters = CountClusters(*link), departure = link->end[0] == a ? 0 : 1;
    const auto params = Create<ChannelParams>();
    params->m_generatedTime = link->time;
    params->m_delay = params->m_D = DoubleVector(clusters, 0);
    params->m_alpha = DoubleVector(clusters, 1);
    params->m_angle = Double2DVector(ZOD_INDEX + 1, DoubleVector(clusters, 0));
    for (size_t cluster = 0; cluster < std::min(link->paths.size(), clusters); cluster++) {
        const RayflowPath &path = link->paths[cluster];
        params->m_delay[cluster] = path.delay;
        params->m_angle[AOD_INDEX][cluster] = RadiansToDegrees(path.azimuth[departure]);
        params->m_angle[ZOD_INDEX][cluster] = RadiansToDegrees(path.zenith[departure]);
        params->m_angle[AOA_INDEX][cluster] = RadiansToDegrees(path.azimuth[1 - departure]);
        params->m_angle[ZOA_INDEX][cluster] = RadiansToDegrees(path.zenith[1 - departure]);
        /* Moving objects shorten it by 2 alpha D metres a second: TR 37.885, section 6.2.3. */
        params->m_D[cluster] = path.objectDoppler * RayflowScene::LIGHT_SPEED / GetFrequency() / 2;
    }
    CacheAngles(*params);
    return params;
}

} // namespace ns3
