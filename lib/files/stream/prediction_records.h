/* The records of predictions, and their arrays. See formats/prediction.md. Every stage knows them by name,
 * and networks/predict reads them. */
#ifndef RF_FILES_STREAM_PREDICTION_RECORDS_H
#define RF_FILES_STREAM_PREDICTION_RECORDS_H

#define RF_JOB_RECORD "job"
#define RF_RECEIVERS_RECORD "receivers"
#define RF_PREDICTION_RECORD "prediction"

/* Name, C type and stored scalar. These have an item for each receiver. */
#define RF_LINK_COLUMNS(X) X(count, uint16_t, 'H') X(paths, uint32_t, 'I') X(entry_loss, uint16_t, 'H')

/* And these one for each direction in which power leaves for it. */
/* clang-format off */
#define RF_DIRECTION_COLUMNS(X) \
    X(azimuth, uint16_t, 'H') \
    X(zenith, uint16_t, 'H') \
    X(vertical, uint16_t, 'H') \
    X(horizontal, uint16_t, 'H') \
    X(in_phase, uint16_t, 'H') \
    X(quadrature, uint16_t, 'H') \
    X(excess, uint16_t, 'H') \
    X(spread, uint16_t, 'H') \
    X(kind, uint8_t, 'B')
/* clang-format on */

#endif
