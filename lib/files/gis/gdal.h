/* GDAL, with PROJ. It brings about a hundred libraries, so it is opened only when a file needs it, and the
 * few functions of its stable C interface that we call are declared here. */
#ifndef RF_FILES_GIS_GDAL_H
#define RF_FILES_GIS_GDAL_H

#include "core/error.h"

#include <stdint.h>

/* The return type, the name, and the parameters. */
/* clang-format off */
#define RF_GDAL_FUNCTIONS(X) \
    X(void, GDALAllRegister, (void)) \
    X(void *, GDALOpenEx, (const char *, unsigned, const char *const *, const char *const *, const char *const *)) \
    X(void, GDALClose, (void *)) \
    X(void *, GDALGetDriverByName, (const char *)) \
    X(void *, GDALCreate, (void *, const char *, int, int, int, int, const char *const *)) \
    X(int, GDALGetRasterXSize, (void *)) \
    X(int, GDALGetRasterYSize, (void *)) \
    X(int, GDALGetRasterCount, (void *)) \
    X(void *, GDALGetRasterBand, (void *, int)) \
    X(int, GDALGetRasterDataType, (void *)) \
    X(int, GDALGetGeoTransform, (void *, double *)) \
    X(int, GDALSetGeoTransform, (void *, double *)) \
    X(int, GDALInvGeoTransform, (double *, double *)) \
    X(void *, GDALGetSpatialRef, (void *)) \
    X(int, GDALSetSpatialRef, (void *, void *)) \
    X(double, GDALGetRasterNoDataValue, (void *, int *)) \
    X(int, GDALSetRasterNoDataValue, (void *, double)) \
    X(double, GDALGetRasterScale, (void *, int *)) \
    X(double, GDALGetRasterOffset, (void *, int *)) \
    X(const char *, GDALGetRasterUnitType, (void *)) \
    X(void *, GDALGetRasterColorTable, (void *)) \
    X(char **, GDALGetRasterCategoryNames, (void *)) \
    X(void *, GDALGetMaskBand, (void *)) \
    X(int, GDALGetMaskFlags, (void *)) \
    X(void, GDALSetDescription, (void *, const char *)) \
    X(int, GDALRasterIO, (void *, int, int, int, int, int, void *, int, int, int, int, int)) \
    X(int, GDALDatasetGetLayerCount, (void *)) \
    X(void *, GDALDatasetGetLayer, (void *, int)) \
    X(const char *, OGR_L_GetName, (void *)) \
    X(void *, OGR_L_GetSpatialRef, (void *)) \
    X(void, OGR_L_SetSpatialFilterRect, (void *, double, double, double, double)) \
    X(void *, OGR_L_GetNextFeature, (void *)) \
    X(void, OGR_F_Destroy, (void *)) \
    X(long long, OGR_F_GetFID, (void *)) \
    X(int, OGR_F_GetFieldCount, (void *)) \
    X(void *, OGR_F_GetFieldDefnRef, (void *, int)) \
    X(const char *, OGR_F_GetFieldAsString, (void *, int)) \
    X(void *, OGR_F_GetGeometryRef, (void *)) \
    X(const char *, OGR_Fld_GetNameRef, (void *)) \
    X(void *, OGR_G_GetLinearGeometry, (void *, double, char **)) \
    X(void, OGR_G_DestroyGeometry, (void *)) \
    X(const char *, OGR_G_GetGeometryName, (void *)) \
    X(int, OGR_G_GetGeometryCount, (void *)) \
    X(void *, OGR_G_GetGeometryRef, (void *, int)) \
    X(int, OGR_G_GetPointCount, (void *)) \
    X(double, OGR_G_GetX, (void *, int)) \
    X(double, OGR_G_GetY, (void *, int)) \
    X(void *, OSRNewSpatialReference, (const char *)) \
    X(void *, OSRClone, (void *)) \
    X(void, OSRRelease, (void *)) \
    X(int, OSRSetFromUserInput, (void *, const char *)) \
    X(void, OSRSetAxisMappingStrategy, (void *, int)) \
    X(int, OSRIsGeographic, (void *)) \
    X(int, OSRIsProjected, (void *)) \
    X(int, OSRIsCompound, (void *)) \
    X(double, OSRGetTargetLinearUnits, (void *, const char *, char **)) \
    X(void *, OCTNewCoordinateTransformation, (void *, void *)) \
    X(void, OCTDestroyCoordinateTransformation, (void *)) \
    X(int, OCTTransformEx, (void *, int, double *, double *, double *, int *)) \
    X(void, CPLPushErrorHandler, (void (*)(int, int, const char *))) \
    X(void, CPLPopErrorHandler, (void)) \
    X(void, CPLSetThreadLocalConfigOption, (const char *, const char *)) \
    X(unsigned char *, VSIGetMemFileBuffer, (const char *, uint64_t *, int)) \
    X(int, VSIIngestFile, (void *, const char *, unsigned char **, uint64_t *, long long)) \
    X(void, VSIFree, (void *)) \
    X(int, VSIUnlink, (const char *))
/* clang-format on */

typedef struct {
#define RF_GDAL_MEMBER(type, name, parameters) type(*name) parameters;
    RF_GDAL_FUNCTIONS(RF_GDAL_MEMBER)
} rf_gdal;

enum { RF_GDAL_RASTER = 0x02, RF_GDAL_VECTOR = 0x04, RF_GDAL_VERBOSE = 0x40 };
enum { RF_GDAL_READ = 0, RF_GDAL_WRITE = 1, RF_GDAL_BYTE = 1, RF_GDAL_FLOAT32 = 6 };

/* Fails, and says what to install, if there is no GDAL. `file` is for that message. */
bool rf_load_gdal(const char *file, rf_error *err);
/* Runs `work` with GDAL, on a thread that cannot reach the network, whatever a file refers to. */
bool rf_with_gdal(const char *file, bool (*work)(const rf_gdal *gdal, void *context, rf_error *err),
                  void *context, rf_error *err);

/* The rest is for `work` to call. */

/* GDAL's first complaint so far, or "". */
const char *rf_gdal_complaint(void);
/* Opens a local file, or one that "archive.zip/name" names. `drivers` ends in NULL. */
void *rf_gdal_open(const rf_gdal *gdal, const char *path, unsigned kind, const char *const *drivers,
                   rf_error *err);
/* The text of the .prj file beside a file, or NULL. The caller frees it. */
char *rf_gdal_sidecar(const rf_gdal *gdal, const char *path);
/* Metres in a unit of a system's heights. A system that has none lends its unit in plan; 1 for degrees. */
double rf_gdal_height_unit(const rf_gdal *gdal, void *system);
/* From a name such as "EPSG:7415", or a PROJ string; NULL if it is unknown. */
void *rf_gdal_system(const rf_gdal *gdal, const char *name);
/* From a coordinate system to longitudes and latitudes, or the other way; NULL if there is no way. */
void *rf_gdal_transformation(const rf_gdal *gdal, void *system, bool to_degrees);
/* In place. What cannot be transformed becomes NaN. */
void rf_gdal_transform(const rf_gdal *gdal, void *transformation, size_t count, double *x, double *y);

#endif
