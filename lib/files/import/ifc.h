/* Buildings from IFC files. IfcOpenShell reads them, in the python3 on the path; see ifc_sheets.py. */
#ifndef RF_FILES_IMPORT_IFC_H
#define RF_FILES_IMPORT_IFC_H

#include "files/import/source.h"

/* A model that says where it stands leaves the scene placed. */
bool rf_read_ifc(rf_scene *scene, const char *path, rf_error *err);

#endif
