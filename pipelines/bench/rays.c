/* Occlusion rays beside Embree's, on one core and the same segments, in millions a second. */
#include "core/random.h"
#include "files/import/load.h"
#include "scene/geom/query.h"

#include <stdio.h>
#if __has_include(<embree4/rtcore.h>)
#include <embree4/rtcore.h>
#else
#include <embree3/rtcore.h>
#endif

#define RAYS 300000

static RTCScene embree_scene(const rf_scene *scene) {
    RTCDevice device = rtcNewDevice("threads=1");
    RTCScene built = rtcNewScene(device);
    RTCGeometry mesh = rtcNewGeometry(device, RTC_GEOMETRY_TYPE_TRIANGLE);
    float *vertex = rtcSetNewGeometryBuffer(mesh, RTC_BUFFER_TYPE_VERTEX, 0, RTC_FORMAT_FLOAT3,
                                            3 * sizeof(float), scene->vertex.n);
    for (size_t i = 0; i < 3 * scene->vertex.n; i++) vertex[i] = (float)((const double *)scene->vertex.at)[i];
    memcpy(rtcSetNewGeometryBuffer(mesh, RTC_BUFFER_TYPE_INDEX, 0, RTC_FORMAT_UINT3, sizeof(rf_triangle),
                                   scene->triangle.n),
           scene->triangle.at, scene->triangle.n * sizeof(rf_triangle));
    rtcCommitGeometry(mesh);
    rtcAttachGeometry(built, mesh);
    rtcSetSceneBuildQuality(built, RTC_BUILD_QUALITY_HIGH);
    rtcCommitScene(built);
    return built;
}

static bool embree_blocked(RTCScene scene, rf_v3 a, rf_v3 b) {
    struct RTCRay ray = {
        (float)a.x, (float)a.y, (float)a.z, 0, (float)(b.x - a.x), (float)(b.y - a.y), (float)(b.z - a.z), 0,
        1,          ~0u,        0,          0};
#if RTC_VERSION_MAJOR >= 4
    rtcOccluded1(scene, &ray, NULL);
#else
    struct RTCIntersectContext context;
    rtcInitIntersectContext(&context);
    rtcOccluded1(scene, &context, &ray);
#endif
    return ray.tfar < 0;
}

/* False if the two disagree on more rays than single precision explains. */
static bool race(const char *name, const rf_mesh *mesh, RTCScene embree, const rf_v3 *end) {
    const rf_ray_kernels *rays = rf_rays();
    double seconds[2] = {INFINITY, INFINITY}, blocked[2] = {0, 0};
    for (int round = 0; round < 14; round++) {
        int who = round % 2;
        double start = rf_now();
        blocked[who] = 0;
        for (size_t i = 0; i < RAYS; i++)
            blocked[who] += who ? embree_blocked(embree, end[2 * i], end[2 * i + 1])
                                : rays->blocker(mesh, end[2 * i], end[2 * i + 1], NULL) != RF_ABSENT;
        seconds[who] = fmin(seconds[who], rf_now() - start);
    }
    printf("%s (%.0f %% blocked),%.2f,%.2f\n", name, 100 * blocked[0] / RAYS, RAYS / seconds[0] / 1e6,
           RAYS / seconds[1] / 1e6);
    return fabs(blocked[0] - blocked[1]) <= 1e-3 * RAYS;
}

int main(int argc, char **argv) {
    rf_error err = {"usage: rays SCENE"};
    rf_scene *scene =
        argc == 2 ? rf_scene_load((const char *[]){argv[1]}, 1, &(rf_load_options){0}, &err) : NULL;
    if (!scene) return fprintf(stderr, "%s\n", err.text), 1;
    RTCScene embree = embree_scene(scene);
    rf_v3 *end = rf_alloc(RAYS, 2 * sizeof *end);
    rf_rng rng = rf_rng_for(0, RF_RNG_RX, 0);
    bool agree = true;
    printf("rays,ours,embree\n");
    for (int high = 0; high < 2; high++) {
        for (size_t i = 0; i < 2 * (size_t)RAYS; i++) {
            end[i].x = rf_uniform(&rng, -300, 300);
            end[i].y = rf_uniform(&rng, -300, 300);
            end[i].z = high ? rf_uniform(&rng, 20, 50) : i % 2 ? 1.5 : rf_uniform(&rng, 2, 50);
        }
        agree &= race(high ? "over the roofs" : "mast to street", rf_scene_mesh(scene), embree, end);
    }
    free(end);
    return !agree;
}
