#include "rayflow-scene.h"

#include <ns3/double.h>
#include <ns3/simulator.h>
#include <ns3/string.h>

#include <algorithm>
#include <chrono>
#include <iomanip>
#include <iostream>
#include <sstream>

namespace ns3 {

NS_OBJECT_ENSURE_REGISTERED(RayflowScene);

namespace {

void Require(bool isGood, const rf_error &err) {
    if (!isGood) NS_FATAL_ERROR("rayflow: " << err.text);
}

void Warn(void *, const char *text) {
    std::cerr << "rayflow: warning: " + std::string(text) + "\n";
}

std::string Exactly(double number) {
    std::ostringstream text;
    text << std::setprecision(std::numeric_limits<double>::max_digits10) << number;
    return text.str();
}

std::string Exactly(const Vector &v) {
    return Exactly(v.x) + "," + Exactly(v.y) + "," + Exactly(v.z);
}

/* Words such as `preset=outdoor`, `--order=0-2` or `rooftop`; one with spaces stands in double quotes. */
std::vector<std::pair<std::string, std::string>> NamesAndValues(const std::string &text) {
    std::vector<std::pair<std::string, std::string>> pairs;
    std::istringstream words(text);
    for (std::string word; words >> std::quoted(word);) {
        word.erase(0, word.find_first_not_of('-'));
        const size_t sign = word.find('=');
        pairs.emplace_back(word.substr(0, sign), sign == std::string::npos ? "1" : word.substr(sign + 1));
    }
    return pairs;
}

rf_options *OptionsOf(const std::string &text) {
    rf_options *options = rf_options_new();
    rf_options_on_warning(options, Warn, nullptr);
    rf_error err;
    for (const auto &[name, value] : NamesAndValues(text))
        Require(rf_options_set(options, name.c_str(), value.c_str(), &err), err);
    return options;
}

std::vector<const char *> Pointers(const std::vector<std::string> &texts) {
    std::vector<const char *> pointers(texts.size());
    std::transform(texts.begin(), texts.end(), pointers.begin(),
                   [](const std::string &text) { return text.c_str(); });
    return pointers;
}

template <typename T> const T *ArrayOf(const rf_result *result, const char *name) {
    return static_cast<const T *>(rf_result_array(result, name, nullptr, nullptr, nullptr));
}

RayflowPath PathOf(const rf_result *result, size_t index) {
    const auto number = [&](const char *name) { return ArrayOf<double>(result, name)[index]; };
    RayflowPath path;
    path.gain = ArrayOf<std::complex<double>>(result, "a")[index];
    std::copy_n(ArrayOf<std::complex<double>>(result, "jones") + index * path.jones.size(), path.jones.size(),
                path.jones.begin());
    path.delay = number("tau");
    path.zenith = {number("theta_t"), number("theta_r")};
    path.azimuth = {number("phi_t"), number("phi_r")};
    path.objectDoppler = path.doppler = number("doppler");
    return path;
}

} // namespace

Vector RayflowPath::Direction(int end) const {
    return {std::sin(zenith[end]) * std::cos(azimuth[end]), std::sin(zenith[end]) * std::sin(azimuth[end]),
            std::cos(zenith[end])};
}

TypeId RayflowScene::GetTypeId() {
    static const TypeId id =
        TypeId("ns3::RayflowScene")
            .SetParent<Object>()
            .SetGroupName("Rayflow")
            .AddConstructor<RayflowScene>()
            .AddAttribute("Files", "What scenegen reads; several are joined by |", StringValue(""),
                          MakeStringAccessor(&RayflowScene::m_files), MakeStringChecker())
            .AddAttribute("SceneOptions", "Those of scenegen, as NAME=VALUE words", StringValue(""),
                          MakeStringAccessor(&RayflowScene::m_sceneOptions), MakeStringChecker())
            .AddAttribute("Options", "Those of pathcir, as NAME=VALUE words", StringValue(""),
                          MakeStringAccessor(&RayflowScene::m_options), MakeStringChecker())
            .AddAttribute("Frequency", "Of the carrier, in Hz", DoubleValue(3.5e9),
                          MakeDoubleAccessor(&RayflowScene::m_frequency), MakeDoubleChecker<double>(0))
            .AddAttribute("UpdateDistance", "A link is kept until an end has moved more than so many metres",
                          DoubleValue(0.1), MakeDoubleAccessor(&RayflowScene::m_updateDistance),
                          MakeDoubleChecker<double>(0));
    return id;
}

double RayflowScene::GetFrequency() const {
    return m_frequency;
}

uint64_t RayflowScene::GetTraces() const {
    return m_traces;
}

double RayflowScene::GetSecondsSpent() const {
    return m_seconds;
}

void RayflowScene::DoDispose() {
    m_links.clear();
    m_attachments.clear();
    m_query.reset();
    m_tracer.reset();
    Object::DoDispose();
}

void RayflowScene::Attach(const std::string &objects, const Ptr<const MobilityModel> &node) {
    m_attachments.push_back({objects, node, node->GetPosition(), node->GetPosition(), node->GetVelocity()});
    m_query.reset();
}

bool RayflowScene::HasMoved(const MobilityModel &node, const Vector &position, const Vector &velocity) const {
    return CalculateDistance(node.GetPosition(), position) > m_updateDistance ||
           CalculateDistance(node.GetVelocity(), velocity) > 0;
}

void RayflowScene::Load() {
    std::vector<std::string> files;
    std::istringstream list(m_files);
    for (std::string file; std::getline(list, file, '|');) files.push_back(file);
    if (files.empty()) NS_FATAL_ERROR("rayflow: name a scene in the attribute Files");
    for (const auto &[name, value] : NamesAndValues(m_options)) {
        if (name == "freq" || name == "baseband" || name == "tx-velocity" || name == "rx-velocity")
            NS_FATAL_ERROR("rayflow: leave out the option "
                           << name << "; the attribute Frequency and the nodes' motion settle that");
        m_isReciprocal &= name.rfind("tx-", 0) != 0 && name.rfind("rx-", 0) != 0 && name != "calibration";
    }
    rf_error err;
    rf_options *options = OptionsOf(m_sceneOptions);
    m_tracer.reset(rf_tracer_load(Pointers(files).data(), files.size(), options, &err));
    rf_options_free(options);
    Require(m_tracer != nullptr, err);
}

void RayflowScene::Prepare() {
    if (!m_tracer) Load();
    std::vector<std::string> objects, changes;
    for (Attachment &attached : m_attachments) {
        attached.position = attached.node->GetPosition();
        attached.velocity = attached.node->GetVelocity();
        objects.insert(objects.end(), 2, attached.objects);
        changes.push_back("move=" + Exactly(attached.position - attached.start));
        changes.push_back("velocity=" + Exactly(attached.velocity));
    }
    rf_error err;
    rf_tracer *moved = objects.empty() ? nullptr
                                       : rf_tracer_change(m_tracer.get(), Pointers(objects).data(),
                                                          Pointers(changes).data(), objects.size(), &err);
    Require(moved || objects.empty(), err);
    m_query.reset(rf_tracer_prepare(moved ? moved : m_tracer.get(),
                                    OptionsOf(m_options + " freq=" + Exactly(m_frequency)), &err));
    rf_tracer_close(moved);
    Require(m_query != nullptr, err);
    m_links.clear();
}

std::shared_ptr<const RayflowLink> RayflowScene::Trace(const Ptr<const MobilityModel> &tx,
                                                       const Ptr<const MobilityModel> &rx) {
    auto link = std::make_shared<RayflowLink>();
    link->end = {tx, rx};
    link->position = {tx->GetPosition(), rx->GetPosition()};
    link->velocity = {tx->GetVelocity(), rx->GetVelocity()};
    link->time = Simulator::Now();
    const auto &[from, to] = link->position;
    rf_error err;
    rf_result *result = rf_query_channel(m_query.get(), std::array{from.x, from.y, from.z}.data(),
                                         std::array{to.x, to.y, to.z}.data(), &err);
    Require(result, err);
    const size_t *count = nullptr;
    rf_result_array(result, "tau", nullptr, nullptr, &count);
    link->loss = *ArrayOf<double>(result, "path_loss_db");
    for (size_t index = 0; index < *count; index++) link->paths.push_back(PathOf(result, index));
    rf_result_free(result);
    for (RayflowPath &path : link->paths)
        for (int end = 0; end < 2; end++) {
            const Vector way = path.Direction(end), &velocity = link->velocity[end];
            path.doppler +=
                (way.x * velocity.x + way.y * velocity.y + way.z * velocity.z) * m_frequency / LIGHT_SPEED;
        }
    std::stable_sort(link->paths.begin(), link->paths.end(), [](const RayflowPath &a, const RayflowPath &b) {
        return std::norm(a.gain) > std::norm(b.gain);
    });
    m_traces++;
    return link;
}

std::shared_ptr<const RayflowLink> RayflowScene::GetLink(const Ptr<const MobilityModel> &sender,
                                                         const Ptr<const MobilityModel> &receiver) {
    const auto start = std::chrono::steady_clock::now();
    const auto hasMoved = [this](const Attachment &a) { return HasMoved(*a.node, a.position, a.velocity); };
    if (!m_query || std::any_of(m_attachments.begin(), m_attachments.end(), hasMoved)) Prepare();
    /* A search starts at the slower end, or else the higher, since an antenna that stays keeps its tree of
     * beams. */
    const auto rank = [](const MobilityModel &node) {
        const Vector at = node.GetPosition();
        return std::array{node.GetVelocity().GetLength(), -at.z, at.x, at.y};
    };
    Ends ends = {PeekPointer(sender), PeekPointer(receiver)};
    if (m_isReciprocal) ends = {std::min(ends.first, ends.second), std::max(ends.first, ends.second)};
    std::shared_ptr<const RayflowLink> &link = m_links[ends];
    if (!link || HasMoved(*link->end[0], link->position[0], link->velocity[0]) ||
        HasMoved(*link->end[1], link->position[1], link->velocity[1]))
        link = m_isReciprocal && rank(*receiver) < rank(*sender) ? Trace(receiver, sender)
                                                                 : Trace(sender, receiver);
    m_seconds += std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count();
    return link;
}

} // namespace ns3
