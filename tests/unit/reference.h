/* The networks once more, in double precision and plain loops, sharing no code with lib/learning/nn. */
#ifndef RF_TESTS_REFERENCE_H
#define RF_TESTS_REFERENCE_H

#include "learning/train/matching.h"
#include "tests/unit/unit.h"

#define REFERENCE_WIDEST 64

void reference_mlp(const rf_model *model, const double *parameter, size_t first_layer, const double *x,
                   double slope, double *y);
/* The flow-matching loss of one trajectory, with the model's own mask and weighting. */
double reference_loss(const rf_model *model, const double *parameter, const rf_paper_link *link,
                      const rf_trajectory *trajectory);

#endif
