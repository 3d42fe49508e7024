/* The columns of tables of links, sites and motion, and the headings that name them. */
#ifndef RF_FILES_IMPORT_HEADINGS_H
#define RF_FILES_IMPORT_HEADINGS_H

#include "core/units.h"

/* The transmitter has x, y and z, and so has the receiver; then each has a latitude, a longitude and nothing.
 * A table of sites has its places in the receiver's columns. */
enum {
    RF_COLUMN_RX = 3,
    RF_COORDINATES = 6,
    RF_COLUMN_POWER = 12,
    RF_COLUMN_LOSS,
    RF_COLUMN_GROUP,
    RF_COLUMN_TRANSMITTER, /* a name or a number */
    RF_COLUMN_CELL,
    RF_COLUMN_PCI,
    RF_COLUMN_RX_TURN, /* yaw, pitch and roll */
    RF_COLUMN_RX_VELOCITY = RF_COLUMN_RX_TURN + 3,
    RF_COLUMN_AZIMUTH = RF_COLUMN_RX_VELOCITY + 3,
    RF_COLUMN_TILT,
    RF_COLUMN_ELECTRICAL_TILT,
    RF_COLUMN_TOTAL_TILT,
    RF_COLUMN_FREQUENCY,
    RF_COLUMN_TIME,
    RF_COLUMN_BEAMWIDTH,
    RF_COLUMN_VERTICAL_BEAMWIDTH,
    RF_COLUMN_LOAD,
    RF_COLUMN_FEEDER_LOSS,
    RF_COLUMN_EIRP,
    RF_COLUMN_GAIN,
    RF_COLUMN_ANTENNA, /* this and the rest hold text */
    RF_COLUMN_POLARISATION,
    RF_COLUMN_ACTIVE,
    RF_COLUMN_FIXED,
    RF_COLUMN_REMARK, /* what our own tools add for people to read */
    RF_COLUMNS
};

/* What a heading says of its column's values, besides their unit. */
typedef enum { RF_AS_NAMED, RF_OVER_GROUND, RF_RSRP, RF_OFFSET, RF_OVER_DIPOLE } rf_column_sense;

typedef enum { RF_TABLE_OF_LINKS, RF_TABLE_OF_SITES, RF_TABLE_OF_MOTION } rf_table_kind;

typedef struct {
    const char *words; /* as rf_plain_word gives them */
    int column;        /* -1 for none */
    int rank;          /* of two that name one column, the higher is taken */
    rf_column_sense sense;
    const rf_named_unit *unit; /* NULL unless it ends in one that its words lack */
} rf_heading;

/* "TX X (m)" and "Tx-X" are tx_x. With `bare`, a plain "x" is the receiver's. */
rf_heading rf_heading_of(rf_table_kind kind, const char *text, bool bare);
rf_measured_quantity rf_quantity_of(int column);

#endif
