#include "files/import/headings.h"

#include "core/text.h"

static const rf_heading of_links[] = {
    {"powerdbm rxpowerdbm", RF_COLUMN_POWER, 3, .sense = RF_AS_NAMED},
    {"rsrpdbm rsrp ssrsrp ssrsrpdbm ssbrsrp ssbrsrpdbm nrssrsrp nrssrsrpdbm nrrsrp ltersrp ltersrpdbm "
     "servingrsrp servingrsrpdbm servingcellrsrp servingcellrsrpdbm servingssrsrp servingssrsrpdbm",
     RF_COLUMN_POWER, 3, .sense = RF_RSRP},
    {"level leveldbm rxlevel rxleveldbm signaldbm", RF_COLUMN_POWER, 2, .sense = RF_AS_NAMED},
    {"rssidbm rssi", RF_COLUMN_POWER, 1, .sense = RF_AS_NAMED},
    {"lossdb pathlossdb", RF_COLUMN_LOSS, 0, .sense = RF_AS_NAMED},
    {"group", RF_COLUMN_GROUP, 0, .sense = RF_AS_NAMED},
    {"transmitter", RF_COLUMN_TRANSMITTER, 0, .sense = RF_AS_NAMED},
    {"cell cellname servingcell servingcellname", RF_COLUMN_CELL, 2, .sense = RF_AS_NAMED},
    {"cellid servingcellid cid ci eci nci cgi ecgi", RF_COLUMN_CELL, 1, .sense = RF_AS_NAMED},
    {"pci servingpci servingcellpci physicalcellid nrpci psc", RF_COLUMN_PCI, 0, .sense = RF_AS_NAMED},
    {"rxyaw rxyawdeg", RF_COLUMN_RX_TURN, 0, .sense = RF_AS_NAMED},
    {"rxpitch rxpitchdeg", RF_COLUMN_RX_TURN + 1, 0, .sense = RF_AS_NAMED},
    {"rxroll rxrolldeg", RF_COLUMN_RX_TURN + 2, 0, .sense = RF_AS_NAMED},
    {"rxvx rxvxms vx", RF_COLUMN_RX_VELOCITY, 0, .sense = RF_AS_NAMED},
    {"rxvy rxvyms vy", RF_COLUMN_RX_VELOCITY + 1, 0, .sense = RF_AS_NAMED},
    {"rxvz rxvzms vz", RF_COLUMN_RX_VELOCITY + 2, 0, .sense = RF_AS_NAMED},
    {0}};

static const rf_heading of_sites[] = {
    {"name transmitter transmittername txname cell cellname sectorname", RF_COLUMN_TRANSMITTER, 3,
     .sense = RF_AS_NAMED},
    {"sector sectorid id", RF_COLUMN_TRANSMITTER, 1, .sense = RF_AS_NAMED},
    {"site sitename siteid", RF_COLUMN_TRANSMITTER, 0, .sense = RF_AS_NAMED},
    {"cellid cid ci eci nci cgi ecgi", RF_COLUMN_CELL, 0, .sense = RF_AS_NAMED},
    {"pci physicalcellid", RF_COLUMN_PCI, 0, .sense = RF_AS_NAMED},
    {"easting eastingm", RF_COLUMN_RX, 0, .sense = RF_AS_NAMED},
    {"northing northingm", RF_COLUMN_RX + 1, 0, .sense = RF_AS_NAMED},
    {"height heightm h hm antennaheight antennaheightm heightagl heightaglm heightmagl agl txheight "
     "txheightm",
     RF_COLUMN_RX + 2, 0, .sense = RF_OVER_GROUND},
    {"azimuth azimuthdeg azimuthdegrees azimut az bearing bearingdeg", RF_COLUMN_AZIMUTH, 0,
     .sense = RF_AS_NAMED},
    {"totaltilt totaltiltdeg totaldowntilt", RF_COLUMN_TOTAL_TILT, 0, .sense = RF_AS_NAMED},
    {"tilt tiltdeg downtilt downtiltdeg mechanicaldowntilt mechanicaldowntiltdeg mechanicaltilt "
     "mechanicaltiltdeg mechtilt mtilt",
     RF_COLUMN_TILT, 0, .sense = RF_AS_NAMED},
    {"electricaldowntilt electricaldowntiltdeg electricaltilt electricaltiltdeg electilt etilt",
     RF_COLUMN_ELECTRICAL_TILT, 0, .sense = RF_AS_NAMED},
    {"powerdbm power txpower txpowerdbm transmitpowerdbm", RF_COLUMN_POWER, 1, .sense = RF_AS_NAMED},
    {"maxpowerdbm maxpower", RF_COLUMN_POWER, 0, .sense = RF_AS_NAMED},
    {"frequency freq dlfrequencymhz centrefrequencymhz centerfrequencymhz carriermhz", RF_COLUMN_FREQUENCY, 0,
     .sense = RF_AS_NAMED},
    {"lossdb loss losses feederloss cableloss feederlosses totallosses", RF_COLUMN_FEEDER_LOSS, 0,
     .sense = RF_AS_NAMED},
    {"eirpdbm eirp maxeirp", RF_COLUMN_EIRP, 1, .sense = RF_AS_NAMED},
    {"erpdbm erp", RF_COLUMN_EIRP, 0, .sense = RF_OVER_DIPOLE},
    {"gaindbi gain antennagain", RF_COLUMN_GAIN, 0, .sense = RF_AS_NAMED},
    {"beamwidth horizontalbeamwidth hbeamwidth hbw", RF_COLUMN_BEAMWIDTH, 0, .sense = RF_AS_NAMED},
    {"verticalbeamwidth vbeamwidth vbw", RF_COLUMN_VERTICAL_BEAMWIDTH, 0, .sense = RF_AS_NAMED},
    {"polarization polarisation pol", RF_COLUMN_POLARISATION, 0, .sense = RF_AS_NAMED},
    {"load cellload dlload trafficload", RF_COLUMN_LOAD, 0, .sense = RF_AS_NAMED},
    {"active enabled onair", RF_COLUMN_ACTIVE, 0, .sense = RF_AS_NAMED},
    {"audit azimuthuncertainty tiltuncertainty crossedwith", RF_COLUMN_REMARK, 0, .sense = RF_AS_NAMED},
    {"fixed locked", RF_COLUMN_FIXED, 0, .sense = RF_AS_NAMED},
    {"antenna antennatype antennamodel antennapattern antennafile pattern", RF_COLUMN_ANTENNA, 0,
     .sense = RF_AS_NAMED},
    {0}};

static const rf_heading of_motion[] = {
    {"time times t ts seconds timesec timeseconds", RF_COLUMN_TIME, 0, .sense = RF_AS_NAMED},
    {"object objectname name", RF_COLUMN_TRANSMITTER, 1, .sense = RF_AS_NAMED},
    {"id objectid vehicle vehicleid", RF_COLUMN_TRANSMITTER, 0, .sense = RF_AS_NAMED},
    {"dx dxm deltax", RF_COLUMN_RX, 0, .sense = RF_OFFSET},
    {"dy dym deltay", RF_COLUMN_RX + 1, 0, .sense = RF_OFFSET},
    {"dz dzm deltaz", RF_COLUMN_RX + 2, 0, .sense = RF_OFFSET},
    {"yaw yawdeg", RF_COLUMN_RX_TURN, 0, .sense = RF_AS_NAMED},
    {"pitch pitchdeg", RF_COLUMN_RX_TURN + 1, 0, .sense = RF_AS_NAMED},
    {"roll rolldeg", RF_COLUMN_RX_TURN + 2, 0, .sense = RF_AS_NAMED},
    {"vx vxms", RF_COLUMN_RX_VELOCITY, 0, .sense = RF_AS_NAMED},
    {"vy vyms", RF_COLUMN_RX_VELOCITY + 1, 0, .sense = RF_AS_NAMED},
    {"vz vzms", RF_COLUMN_RX_VELOCITY + 2, 0, .sense = RF_AS_NAMED},
    {0}};

static rf_heading heading_named(rf_table_kind kind, const char *plain, bool bare) {
    static const char *const endings[] = {"x xm", "y ym", "z zm height heightm h",
                                          "lat latitude latdeg latitudedeg",
                                          "lon longitude lng long londeg longitudedeg"};
    for (const rf_heading *h = kind == RF_TABLE_OF_SITES    ? of_sites
                               : kind == RF_TABLE_OF_MOTION ? of_motion
                                                            : of_links;
         h->words; h++)
        if (rf_find_word(h->words, " ", plain) >= 0) return *h;
    bool named = (plain[0] == 't' || plain[0] == 'r') && plain[1] == 'x';
    for (int k = 0; (named || bare) && k < (int)RF_COUNT(endings); k++)
        if (rf_find_word(endings[k], " ", plain + (named ? 2 : 0)) >= 0)
            return (rf_heading){
                .column = (named && plain[0] == 't' && kind != RF_TABLE_OF_SITES ? 0 : RF_COLUMN_RX) +
                          (k < 3 ? k : k + 3)};
    return (rf_heading){.column = -1};
}

rf_measured_quantity rf_quantity_of(int column) {
    if (column < RF_COORDINATES) return RF_LENGTH;
    if (column < RF_COLUMN_POWER) return RF_ANGLE;
    if (column <= RF_COLUMN_LOSS) return RF_LEVEL;
    if (column < RF_COLUMN_RX_TURN || column >= RF_COLUMN_ANTENNA) return RF_NO_QUANTITY;
    if (column >= RF_COLUMN_LOAD) return column == RF_COLUMN_LOAD ? RF_SHARE : RF_LEVEL;
    if (column >= RF_COLUMN_RX_VELOCITY && column < RF_COLUMN_AZIMUTH) return RF_SPEED;
    return column == RF_COLUMN_FREQUENCY ? RF_FREQUENCY : column == RF_COLUMN_TIME ? RF_TIME : RF_ANGLE;
}

/* A heading that ends in a unit to be converted ranks under any that does not. */
rf_heading rf_heading_of(rf_table_kind kind, const char *text, bool bare) {
    const int under_all = 4;
    char plain[RF_PLAIN_WORD], name[RF_PLAIN_WORD];
    rf_plain_word(text, plain);
    rf_heading h = heading_named(kind, plain, bare);
    for (size_t length = 1; h.column < 0 && length < strlen(plain); length++) {
        memcpy(name, plain, length);
        name[length] = 0;
        h = heading_named(kind, name, bare);
        const rf_measured_quantity quantity = h.column < 0 ? RF_NO_QUANTITY : rf_quantity_of(h.column);
        h.unit = quantity ? rf_unit_named(plain + length, quantity) : NULL;
        if (!h.unit) h.column = -1;
        else if (quantity != RF_FREQUENCY) h.rank -= under_all;
    }
    return h;
}
