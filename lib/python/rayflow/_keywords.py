"""Each call's keywords, for editors and type checkers. `make man` writes this from the table of options."""

# fmt: off
from __future__ import annotations

from collections.abc import Sequence
from typing import Literal, TypedDict

from ._fit import Fit
from ._types import Count, File, Number, Numbers, Pattern, Rules


class SearchKeywords(TypedDict, total=False):
    tx_geo: Numbers | Sequence[Numbers] | None
    """(LAT,LON,Z): a transmitter in degrees, with its height in metres; may be a list"""
    sites: File | None
    """FILE.csv: transmitters from a table, with their names, places, antennas, directions, powers and
    frequencies"""
    decimal: Literal["auto", "point", "comma"] | None
    """'auto' | 'point' | 'comma': the decimal mark in tables (default auto)"""
    tx_above: Literal["zero", "ground", "roof"] | None
    """'zero' | 'ground' | 'roof': what the transmitters' z is counted from (default zero)"""
    rx_above: Literal["zero", "ground", "roof"] | None
    """'zero' | 'ground' | 'roof': likewise for the receivers and height (default zero; a grid follows hilly
    ground)"""
    preset: Literal["outdoor", "indoor", "street"] | None
    """'outdoor' | 'indoor' | 'street': choose all the options of the search; any that is given overrides
    it"""
    order: Count | Numbers | range | None
    """K|A-B: interactions: exactly K, or from A to B, at most 12 (default 0-3)"""
    diffractions: Count | None
    """N: at most N of them are diffractions at wedges, up to 2 (default 0)"""
    transmissions: Count | None
    """N: at most N go through walls (default 0)"""
    rooftop: bool | None
    """True or False: add modelled legs over roofs and terrain"""
    no_rooftop: bool | None
    """True or False: leave them out of a preset"""
    scatter: Number | Literal[False] | None
    """S: add diffuse scattering; S is the coefficient of materials that state none"""
    no_scatter: bool | None
    """True or False: leave it out of a preset"""
    within: Number | None
    """DB|none, in dB: leave out paths more than DB under their link's strongest (default none)"""
    reflections: Count | None
    """N: at most N are reflections (default: any)"""
    diffraction_extras: Count | None
    """N: at most N other interactions on a path that diffracts (default: any)"""
    wall_reflections: Count | None
    """N: at most N reflections on a path that crosses a wall (default: any)"""
    near_walls: Count | None
    """N: only the N nearest walls in a receiver's view pass on light that came over the roofs (default 0, for
    all; outdoor and street: 160)"""
    max_loss: Number | None
    """DB, in dB: spend nothing on paths that lose more than DB between isotropic antennas (default: no
    limit)"""
    buildings: Literal["hollow", "traditional", "efficient"] | None
    """'hollow' | 'traditional' | 'efficient': what it costs to enter a building that has no rooms (default
    hollow; outdoor and street: traditional)"""
    terrain: bool | None
    """True or False: charge hills and the Earth's curve by the Bullington method (outdoor and street)"""
    no_terrain: bool | None
    """True or False: leave that out of a preset"""
    vegetation: bool | None
    """True or False: charge the metres in woods and trees (outdoor and street)"""
    no_vegetation: bool | None
    """True or False: leave that out of a preset"""
    foliage_rate: Number | None
    """DB, in dB: the loss in the first metre of foliage (default 0.2 for each GHz, and less above 6 GHz)"""
    foliage_limit: Number | None
    """DB, in dB: the most that foliage takes from a path (default 42 at 3.5 GHz)"""
    air: bool | None
    """True or False: charge oxygen and water vapour (outdoor and street)"""
    no_air: bool | None
    """True or False: leave that out of a preset"""
    rain: Number | None
    """MM_PER_HOUR, in mm/h: charge rain along every path (default 0)"""
    trust: Number | None
    """W: a link's loss in dB is W times the traced one, and the rest a statistical estimate (default 1)"""
    reciprocal: bool | None
    """True or False: start modelled paths at the higher antenna, whichever transmits (every preset)"""
    no_reciprocal: bool | None
    """True or False: start them at the transmitter under a preset too"""
    solid_walls: bool | None
    """True or False: charge a closed body up to 0.5 m thick as one wall (every preset)"""
    no_solid_walls: bool | None
    """True or False: charge both of its faces under a preset too"""
    seed: Count | None
    """N: seed of the random numbers (default 0)"""
    force: bool | None
    """True or False: run a search even if it would take hours"""
    search: Literal["auto", "exact", "learned"] | None
    """'auto' | 'exact' | 'learned': find the paths exactly, by the learned sampler, or by the faster (default
    exact; street: auto)"""
    freq: Number | None
    """HZ, in hertz: the carrier frequency (default: that of the sites; or else 3.5 GHz for channels, and for
    a map none)"""
    frequency: Number | None
    """HZ, in hertz: the carrier frequency (default: that of the sites; or else 3.5 GHz for channels, and for
    a map none)"""
    tx_antenna: Pattern | Sequence[Pattern] | None
    """iso|dipole|hw-dipole|tr38901|FILE: the transmitters' pattern, an MSI file, or an .npy table of dBi by
    zenith and azimuth (default iso); repeat any tx option to give each its own"""
    tx_polarization: Number | Sequence[Number] | Numbers | None
    """V|H|VH|cross|DEGREES: their polarisation: one, two, two at 45 degrees, or a slant (default V)"""
    tx_orientation: Numbers | Sequence[Numbers] | None
    """(YAW,PITCH,ROLL), in degrees: degrees about z, y and x; 0,0,0 looks along x, and a pitch above 0 tilts
    down"""
    tx_look_at: Numbers | Sequence[Numbers] | None
    """(X,Y,Z): instead, turn them toward this point"""
    tx_array: Numbers | Sequence[Numbers] | None
    """(ROWSxCOLUMNS[,V,H]): a planar array, and its spacings in wavelengths (default 1x1,0.5,0.5)"""
    tx_steer: Numbers | Sequence[Numbers] | None
    """(X,Y,Z): phase the array toward this point"""
    tx_weights: Numbers | Sequence[complex] | Sequence[Numbers | Sequence[complex]] | None
    """(RE,IM,...): instead, weigh each port; the powers are scaled to add up to 1"""
    tx_velocity: Numbers | Sequence[Numbers] | None
    """(X,Y,Z): metres a second, for Doppler shifts"""
    rx_antenna: Pattern | Sequence[Pattern] | None
    """iso|dipole|hw-dipole|tr38901|FILE: the receivers' pattern (default iso)"""
    rx_polarization: Number | Sequence[Number] | Numbers | None
    """V|H|VH|cross|DEGREES: their polarisation: one, two, two at 45 degrees, or a slant (default V)"""
    rx_orientation: Numbers | Sequence[Numbers] | None
    """(YAW,PITCH,ROLL), in degrees: degrees about z, y and x; 0,0,0 looks along x, and a pitch above 0 tilts
    down"""
    rx_look_at: Numbers | Sequence[Numbers] | None
    """(X,Y,Z): instead, turn them toward this point"""
    rx_array: Numbers | Sequence[Numbers] | None
    """(ROWSxCOLUMNS[,V,H]): a planar array, and its spacings in wavelengths (default 1x1,0.5,0.5)"""
    rx_steer: Numbers | Sequence[Numbers] | None
    """(X,Y,Z): phase the array toward this point"""
    rx_weights: Numbers | Sequence[complex] | Sequence[Numbers | Sequence[complex]] | None
    """(RE,IM,...): instead, weigh each port; the powers are scaled to add up to 1"""
    rx_velocity: Numbers | Sequence[Numbers] | None
    """(X,Y,Z): metres a second, for Doppler shifts"""
    msi_angles: Literal["clockwise", "anticlockwise"] | None
    """'clockwise' | 'anticlockwise': how an MSI file's horizontal angles run, seen from above (default
    clockwise)"""
    output: File | Sequence[File] | None
    """FILE: also write a file, in any format that the tool has; may be a list"""


class MeshKeywords(TypedDict, total=False):
    layout: Literal["any", "grid", "irregular", "interior", "old-town", "domes"] | None
    """'any' | 'grid' | 'irregular' | 'interior' | 'old-town' | 'domes': city: its streets, or one floor of
    rooms (default any streets)"""
    size: Number | None
    """METRES, in metres: city: its width (default random, from 150 to 1000)"""
    up: Literal["z", "y"] | None
    """'z' | 'y': the file's upward axis (default z)"""
    scale: Number | None
    """FACTOR: metres in one unit of the file, such as 0.001"""
    crop: Numbers | None
    """(X0,Y0,X1,Y1), in metres: cut the scene to this rectangle"""
    material: Rules | None
    """NAME=WHAT: give the materials that NAME matches an ITU name, or PERMITTIVITY,CONDUCTIVITY; either may
    end in ,THICKNESS and in properties such as ,scattering=0.3; may be a list"""
    role: Rules | None
    """NAME=ROLE: make the objects that NAME matches ground, building, vegetation or other; may be a list"""
    layer: Rules | None
    """(NAME=MATERIAL,THICKNESS): a floor plan: make walls, doors or windows of the layers that NAME matches;
    may be a list"""
    storeys: Count | None
    """N: a floor plan: stack it so many times (default 1)"""
    storey_height: Number | None
    """METRES, in metres: from floor to floor (default 3)"""
    building_at: Numbers | None
    """(X,Y,YAW): where the origin of a plan or an IFC model stands in its town, and its turn anticlockwise
    (default: where the file says)"""
    bbox: Numbers | None
    """(W,S,E,N), in degrees: read only this part of a map, in degrees, and make it the area"""
    surface: File | None
    """FILE: a lidar surface model, for the heights of footprints that have none and for the trees"""
    terrain_error: Number | None
    """METRES, in metres: how far the ground's triangles may be from a raster's heights (default 1)"""
    terrain_unit: Number | None
    """UNIT: of a raster's heights, such as m, ft or cm (default: what the file says)"""
    sea_level: Number | None
    """METRES, in metres: ground at or under this height is water at it (default: 0 where a raster has the sea
    floor)"""
    margin: Number | None
    """METRES, in metres: also load the ground, buildings and woods so far round the area, for masts that come
    later"""
    sites_within: Number | None
    """METRES, in metres: leave out the sites that are farther from bbox (default 30000)"""
    height_column: Number | None
    """NAME: the column of a register that holds its buildings' heights"""
    height_unit: Number | None
    """UNIT: of those heights (default: that of the register's coordinates, or metres)"""
    default_height: Number | None
    """METRES, in metres: of a footprint whose tags give none (default 10)"""
    origin: Numbers | None
    """(LAT,LON), in degrees: the place of x = y = 0 (default: the middle of a map)"""
    seed: Count | None
    """N: seed of the random numbers (default 0)"""
    force: bool | None
    """True or False: run a search even if it would take hours"""


class LoadKeywords(TypedDict, total=False):
    layout: Literal["any", "grid", "irregular", "interior", "old-town", "domes"] | None
    """'any' | 'grid' | 'irregular' | 'interior' | 'old-town' | 'domes': city: its streets, or one floor of
    rooms (default any streets)"""
    size: Number | None
    """METRES, in metres: city: its width (default random, from 150 to 1000)"""
    up: Literal["z", "y"] | None
    """'z' | 'y': the file's upward axis (default z)"""
    scale: Number | None
    """FACTOR: metres in one unit of the file, such as 0.001"""
    crop: Numbers | None
    """(X0,Y0,X1,Y1), in metres: cut the scene to this rectangle"""
    material: Rules | None
    """NAME=WHAT: give the materials that NAME matches an ITU name, or PERMITTIVITY,CONDUCTIVITY; either may
    end in ,THICKNESS and in properties such as ,scattering=0.3; may be a list"""
    materials: Rules | None
    """NAME=WHAT: give the materials that NAME matches an ITU name, or PERMITTIVITY,CONDUCTIVITY; either may
    end in ,THICKNESS and in properties such as ,scattering=0.3; may be a list"""
    role: Rules | None
    """NAME=ROLE: make the objects that NAME matches ground, building, vegetation or other; may be a list"""
    layer: Rules | None
    """(NAME=MATERIAL,THICKNESS): a floor plan: make walls, doors or windows of the layers that NAME matches;
    may be a list"""
    storeys: Count | None
    """N: a floor plan: stack it so many times (default 1)"""
    storey_height: Number | None
    """METRES, in metres: from floor to floor (default 3)"""
    building_at: Numbers | None
    """(X,Y,YAW): where the origin of a plan or an IFC model stands in its town, and its turn anticlockwise
    (default: where the file says)"""
    bbox: Numbers | None
    """(W,S,E,N), in degrees: read only this part of a map, in degrees, and make it the area"""
    surface: File | None
    """FILE: a lidar surface model, for the heights of footprints that have none and for the trees"""
    terrain_error: Number | None
    """METRES, in metres: how far the ground's triangles may be from a raster's heights (default 1)"""
    terrain_unit: Number | None
    """UNIT: of a raster's heights, such as m, ft or cm (default: what the file says)"""
    sea_level: Number | None
    """METRES, in metres: ground at or under this height is water at it (default: 0 where a raster has the sea
    floor)"""
    margin: Number | None
    """METRES, in metres: also load the ground, buildings and woods so far round the area, for masts that come
    later"""
    sites_within: Number | None
    """METRES, in metres: leave out the sites that are farther from bbox (default 30000)"""
    height_column: Number | None
    """NAME: the column of a register that holds its buildings' heights"""
    height_unit: Number | None
    """UNIT: of those heights (default: that of the register's coordinates, or metres)"""
    default_height: Number | None
    """METRES, in metres: of a footprint whose tags give none (default 10)"""
    origin: Numbers | None
    """(LAT,LON), in degrees: the place of x = y = 0 (default: the middle of a map)"""
    seed: Count | None
    """N: seed of the random numbers (default 0)"""
    force: bool | None
    """True or False: run a search even if it would take hours"""


class PathsKeywords(SearchKeywords, total=False):
    rx_geo: Numbers | Sequence[Numbers] | None
    """(LAT,LON,Z): a receiver in degrees, with its height in metres; may be a list"""
    links: File | None
    """FILE.csv: links from a table with the columns tx_x,tx_y,tx_z,rx_x,rx_y,rx_z, or latitudes and
    longitudes; or with tx or sites, receivers alone"""
    outdoors: bool | None
    """True or False: move each listed receiver that is inside a building to the nearest place outside"""
    calibration: File | Fit | None
    """FILE.json: apply what pathfit has fitted"""
    profile: File | None
    """FILE.png: draw one link's ground, buildings, trees and Fresnel zone, with its losses"""
    time_steps: Count | None
    """N: give the channel between all ports at N times (default 1)"""
    sampling_frequency: Number | None
    """HZ, in hertz: time steps a second (default 1kHz)"""
    subcarriers: Count | None
    """N: give its frequency response on N subcarriers too"""
    subcarrier_spacing: Number | None
    """HZ, in hertz: between them (default 30kHz)"""
    baseband: bool | None
    """True or False: put the carrier's phase into each path's gain"""
    paired: bool | None
    """True or False: link each transmitter only to the receiver of its own number"""
    summary: File | None
    """FILE.csv: also write a row for each link, or for each transmitter of a map"""
    deepmimo: File | None
    """FOLDER: also write a DeepMIMO scenario"""


class CoverageKeywords(SearchKeywords, total=False):
    grid: Number | None
    """STEP, in metres: receivers on a grid, STEP metres apart (default 1, or more in a large scene)"""
    step: Number | None
    """STEP, in metres: receivers on a grid, STEP metres apart (default 1, or more in a large scene)"""
    height: Number | None
    """Z, in metres: z of the grid (default 1.5), or the height of random or listed receivers"""
    heights: Numbers | Sequence[Numbers] | None
    """(Z,...): a layer of the grid at each of these heights over the ground"""
    floors: bool | None
    """True or False: a layer of the grid 1.5 m, or height, over each floor of each building"""
    roofs: Count | None
    """N: N candidates for masts, 4 m over high roofs that are spread over the area"""
    ceilings: Number | None
    """STEP, in metres: candidates for access points of 20 dBm, STEP metres apart under every ceiling"""
    area: Numbers | None
    """(X0,Y0,X1,Y1), in metres: keep the grid or the random antennas to this rectangle"""
    exact_cells: bool | None
    """True or False: under a preset too, search every link of the map, and interpolate none"""
    calibration: File | Fit | None
    """FILE.json: apply what pathfit has fitted"""
    coherent: bool | None
    """True or False: sum fields with their phases, not powers"""
    power: Number | Sequence[Number] | Numbers | None
    """DBM, in dBm: the transmit power, such as 30, or 1W; give a list to give each transmitter its own
    (default 30)"""
    per_transmitter: bool | None
    """True or False: also give each transmitter's own power in every cell"""
    noise: Number | None
    """DBM, in dBm: for SINR (default: that of technology, or else -101, the thermal noise of 20 MHz)"""
    load: Number | None
    """SHARE: of its resources that each interferer uses, from 0 to 1 (default: that of its site, or 1)"""
    technology: Literal["lte", "nr", "wifi"] | None
    """'lte' | 'nr' | 'wifi': set the resource blocks and the noise, and give RSRP, RSRQ and throughput"""
    bandwidth: Number | None
    """HZ, in hertz: of its channel (default 20MHz, or 100MHz for NR over 2.4 GHz)"""
    noise_figure: Number | None
    """DB, in dB: of its phones (default 9, or 10 for Wi-Fi)"""
    uplink_power: Number | None
    """DBM, in dBm: of its phones (default 23, or 15 for Wi-Fi)"""
    sigma: Number | None
    """DB, in dB: the error's standard deviation, for the probability (default: the calibration's, or else
    8)"""
    show: Literal["gain", "power", "server", "sinr", "paths", "kind", "delay-spread", "rsrp", "rsrq",
        "throughput", "uplink", "overlap", "probability", "field", "exposure"] | None
    """'gain' | 'power' | 'server' | 'sinr' | 'paths' | 'kind' | 'delay-spread' | 'rsrp' | 'rsrq' |
    'throughput' | 'uplink' | 'overlap' | 'probability' | 'field' | 'exposure': what a picture, an .npy or a
    GeoTIFF's first band holds (default gain, or power with power)"""
    range: Numbers | None
    """(LOW,HIGH): of the colour bar (default: fitted)"""
    classes: Numbers | Sequence[Numbers] | None
    """(EDGE,...): colour a picture by the classes between these values, such as classes=-110,-100,-90"""
    crs: Number | None
    """SYSTEM: the coordinate system of a GeoTIFF, such as EPSG:25832 (default: the scene's)"""
    power_threshold: Number | Sequence[Number] | Numbers | None
    """DBM, in dBm: the summary gives the share of the area over this power; may be a list (default
    -100,-85,-70)"""
    sinr_threshold: Number | Sequence[Number] | Numbers | None
    """DB, in dB: and over this SINR; may be a list (default 0,10,20)"""
    zones: File | None
    """FILE: give statistics in each polygon and along each line of this GeoJSON or GIS file"""
    zone_summary: File | None
    """FILE.csv: write those as a table"""
    floor_summary: File | None
    """FILE.csv: write such a table with a row for each building and layer"""
    subcarrier_spacing: Number | None
    """HZ, in hertz: between them (default 30kHz)"""
    summary: File | None
    """FILE.csv: also write a row for each link, or for each transmitter of a map"""


class FitKeywords(SearchKeywords, total=False):
    outdoors: bool | None
    """True or False: move each listed receiver that is inside a building to the nearest place outside"""
    height: Number | None
    """Z, in metres: z of the grid (default 1.5), or the height of random or listed receivers"""
    audit: File | None
    """FILE.csv: fit each sector's azimuth and tilt too, and write the table of sites with them"""
    audit_widths: bool | None
    """True or False: with audit, also fit the widths of beams that have no pattern's file"""


class SaveKeywords(TypedDict, total=False):
    show: Literal["gain", "power", "server", "sinr", "paths", "kind", "delay-spread", "rsrp", "rsrq",
        "throughput", "uplink", "overlap", "probability", "field", "exposure"] | None
    """'gain' | 'power' | 'server' | 'sinr' | 'paths' | 'kind' | 'delay-spread' | 'rsrp' | 'rsrq' |
    'throughput' | 'uplink' | 'overlap' | 'probability' | 'field' | 'exposure': what a picture, an .npy or a
    GeoTIFF's first band holds (default gain, or power with power)"""
    range: Numbers | None
    """(LOW,HIGH): of the colour bar (default: fitted)"""
    classes: Numbers | Sequence[Numbers] | None
    """(EDGE,...): colour a picture by the classes between these values, such as classes=-110,-100,-90"""
    crs: Number | None
    """SYSTEM: the coordinate system of a GeoTIFF, such as EPSG:25832 (default: the scene's)"""
    power_threshold: Number | Sequence[Number] | Numbers | None
    """DBM, in dBm: the summary gives the share of the area over this power; may be a list (default
    -100,-85,-70)"""
    sinr_threshold: Number | Sequence[Number] | Numbers | None
    """DB, in dB: and over this SINR; may be a list (default 0,10,20)"""
    zones: File | None
    """FILE: give statistics in each polygon and along each line of this GeoJSON or GIS file"""
    zone_summary: File | None
    """FILE.csv: write those as a table"""
    floor_summary: File | None
    """FILE.csv: write such a table with a row for each building and layer"""
    output: File | Sequence[File] | None
    """FILE: also write a file, in any format that the tool has; may be a list"""
    summary: File | None
    """FILE.csv: also write a row for each link, or for each transmitter of a map"""


class PredictKeywords(TypedDict, total=False):
    tx_geo: Numbers | Sequence[Numbers] | None
    """(LAT,LON,Z): a transmitter in degrees, with its height in metres; may be a list"""
    sites: File | None
    """FILE.csv: transmitters from a table, with their names, places, antennas, directions, powers and
    frequencies"""
    decimal: Literal["auto", "point", "comma"] | None
    """'auto' | 'point' | 'comma': the decimal mark in tables (default auto)"""
    tx_above: Literal["zero", "ground", "roof"] | None
    """'zero' | 'ground' | 'roof': what the transmitters' z is counted from (default zero)"""
    rx_above: Literal["zero", "ground", "roof"] | None
    """'zero' | 'ground' | 'roof': likewise for the receivers and height (default zero; a grid follows hilly
    ground)"""
    grid: Number | None
    """STEP, in metres: receivers on a grid, STEP metres apart (default 1, or more in a large scene)"""
    step: Number | None
    """STEP, in metres: receivers on a grid, STEP metres apart (default 1, or more in a large scene)"""
    height: Number | None
    """Z, in metres: z of the grid (default 1.5), or the height of random or listed receivers"""
    heights: Numbers | Sequence[Numbers] | None
    """(Z,...): a layer of the grid at each of these heights over the ground"""
    floors: bool | None
    """True or False: a layer of the grid 1.5 m, or height, over each floor of each building"""
    roofs: Count | None
    """N: N candidates for masts, 4 m over high roofs that are spread over the area"""
    ceilings: Number | None
    """STEP, in metres: candidates for access points of 20 dBm, STEP metres apart under every ceiling"""
    area: Numbers | None
    """(X0,Y0,X1,Y1), in metres: keep the grid or the random antennas to this rectangle"""
    preset: Literal["outdoor", "indoor", "street"] | None
    """'outdoor' | 'indoor' | 'street': choose all the options of the search; any that is given overrides
    it"""
    order: Count | Numbers | range | None
    """K|A-B: interactions: exactly K, or from A to B, at most 12 (default 0-3)"""
    diffractions: Count | None
    """N: at most N of them are diffractions at wedges, up to 2 (default 0)"""
    transmissions: Count | None
    """N: at most N go through walls (default 0)"""
    rooftop: bool | None
    """True or False: add modelled legs over roofs and terrain"""
    no_rooftop: bool | None
    """True or False: leave them out of a preset"""
    scatter: Number | Literal[False] | None
    """S: add diffuse scattering; S is the coefficient of materials that state none"""
    no_scatter: bool | None
    """True or False: leave it out of a preset"""
    within: Number | None
    """DB|none, in dB: leave out paths more than DB under their link's strongest (default none)"""
    reflections: Count | None
    """N: at most N are reflections (default: any)"""
    diffraction_extras: Count | None
    """N: at most N other interactions on a path that diffracts (default: any)"""
    wall_reflections: Count | None
    """N: at most N reflections on a path that crosses a wall (default: any)"""
    near_walls: Count | None
    """N: only the N nearest walls in a receiver's view pass on light that came over the roofs (default 0, for
    all; outdoor and street: 160)"""
    max_loss: Number | None
    """DB, in dB: spend nothing on paths that lose more than DB between isotropic antennas (default: no
    limit)"""
    buildings: Literal["hollow", "traditional", "efficient"] | None
    """'hollow' | 'traditional' | 'efficient': what it costs to enter a building that has no rooms (default
    hollow; outdoor and street: traditional)"""
    terrain: bool | None
    """True or False: charge hills and the Earth's curve by the Bullington method (outdoor and street)"""
    no_terrain: bool | None
    """True or False: leave that out of a preset"""
    vegetation: bool | None
    """True or False: charge the metres in woods and trees (outdoor and street)"""
    no_vegetation: bool | None
    """True or False: leave that out of a preset"""
    foliage_rate: Number | None
    """DB, in dB: the loss in the first metre of foliage (default 0.2 for each GHz, and less above 6 GHz)"""
    foliage_limit: Number | None
    """DB, in dB: the most that foliage takes from a path (default 42 at 3.5 GHz)"""
    air: bool | None
    """True or False: charge oxygen and water vapour (outdoor and street)"""
    no_air: bool | None
    """True or False: leave that out of a preset"""
    rain: Number | None
    """MM_PER_HOUR, in mm/h: charge rain along every path (default 0)"""
    trust: Number | None
    """W: a link's loss in dB is W times the traced one, and the rest a statistical estimate (default 1)"""
    reciprocal: bool | None
    """True or False: start modelled paths at the higher antenna, whichever transmits (every preset)"""
    no_reciprocal: bool | None
    """True or False: start them at the transmitter under a preset too"""
    solid_walls: bool | None
    """True or False: charge a closed body up to 0.5 m thick as one wall (every preset)"""
    no_solid_walls: bool | None
    """True or False: charge both of its faces under a preset too"""
    seed: Count | None
    """N: seed of the random numbers (default 0)"""
    force: bool | None
    """True or False: run a search even if it would take hours"""
    search: Literal["auto", "exact", "learned"] | None
    """'auto' | 'exact' | 'learned': find the paths exactly, by the learned sampler, or by the faster (default
    exact; street: auto)"""
    exact_cells: bool | None
    """True or False: under a preset too, search every link of the map, and interpolate none"""
    freq: Number | None
    """HZ, in hertz: the carrier frequency (default: that of the sites; or else 3.5 GHz for channels, and for
    a map none)"""
    frequency: Number | None
    """HZ, in hertz: the carrier frequency (default: that of the sites; or else 3.5 GHz for channels, and for
    a map none)"""
    rx_antenna: Pattern | Sequence[Pattern] | None
    """iso|dipole|hw-dipole|tr38901|FILE: the receivers' pattern (default iso)"""
    rx_polarization: Number | Sequence[Number] | Numbers | None
    """V|H|VH|cross|DEGREES: their polarisation: one, two, two at 45 degrees, or a slant (default V)"""
    rx_orientation: Numbers | Sequence[Numbers] | None
    """(YAW,PITCH,ROLL), in degrees: degrees about z, y and x; 0,0,0 looks along x, and a pitch above 0 tilts
    down"""
    rx_look_at: Numbers | Sequence[Numbers] | None
    """(X,Y,Z): instead, turn them toward this point"""
    rx_array: Numbers | Sequence[Numbers] | None
    """(ROWSxCOLUMNS[,V,H]): a planar array, and its spacings in wavelengths (default 1x1,0.5,0.5)"""
    rx_steer: Numbers | Sequence[Numbers] | None
    """(X,Y,Z): phase the array toward this point"""
    rx_weights: Numbers | Sequence[complex] | Sequence[Numbers | Sequence[complex]] | None
    """(RE,IM,...): instead, weigh each port; the powers are scaled to add up to 1"""
    rx_velocity: Numbers | Sequence[Numbers] | None
    """(X,Y,Z): metres a second, for Doppler shifts"""
    msi_angles: Literal["clockwise", "anticlockwise"] | None
    """'clockwise' | 'anticlockwise': how an MSI file's horizontal angles run, seen from above (default
    clockwise)"""
    calibration: File | Fit | None
    """FILE.json: apply what pathfit has fitted"""


class RemapKeywords(TypedDict, total=False):
    decimal: Literal["auto", "point", "comma"] | None
    """'auto' | 'point' | 'comma': the decimal mark in tables (default auto)"""
    tx_above: Literal["zero", "ground", "roof"] | None
    """'zero' | 'ground' | 'roof': what the transmitters' z is counted from (default zero)"""
    trust: Number | None
    """W: a link's loss in dB is W times the traced one, and the rest a statistical estimate (default 1)"""
    tx_antenna: Pattern | Sequence[Pattern] | None
    """iso|dipole|hw-dipole|tr38901|FILE: the transmitters' pattern, an MSI file, or an .npy table of dBi by
    zenith and azimuth (default iso); repeat any tx option to give each its own"""
    tx_polarization: Number | Sequence[Number] | Numbers | None
    """V|H|VH|cross|DEGREES: their polarisation: one, two, two at 45 degrees, or a slant (default V)"""
    tx_orientation: Numbers | Sequence[Numbers] | None
    """(YAW,PITCH,ROLL), in degrees: degrees about z, y and x; 0,0,0 looks along x, and a pitch above 0 tilts
    down"""
    tx_look_at: Numbers | Sequence[Numbers] | None
    """(X,Y,Z): instead, turn them toward this point"""
    tx_array: Numbers | Sequence[Numbers] | None
    """(ROWSxCOLUMNS[,V,H]): a planar array, and its spacings in wavelengths (default 1x1,0.5,0.5)"""
    tx_steer: Numbers | Sequence[Numbers] | None
    """(X,Y,Z): phase the array toward this point"""
    tx_weights: Numbers | Sequence[complex] | Sequence[Numbers | Sequence[complex]] | None
    """(RE,IM,...): instead, weigh each port; the powers are scaled to add up to 1"""
    tx_velocity: Numbers | Sequence[Numbers] | None
    """(X,Y,Z): metres a second, for Doppler shifts"""
    msi_angles: Literal["clockwise", "anticlockwise"] | None
    """'clockwise' | 'anticlockwise': how an MSI file's horizontal angles run, seen from above (default
    clockwise)"""
    power: Number | Sequence[Number] | Numbers | None
    """DBM, in dBm: the transmit power, such as 30, or 1W; give a list to give each transmitter its own
    (default 30)"""
    per_transmitter: bool | None
    """True or False: also give each transmitter's own power in every cell"""
    noise: Number | None
    """DBM, in dBm: for SINR (default: that of technology, or else -101, the thermal noise of 20 MHz)"""
    load: Number | None
    """SHARE: of its resources that each interferer uses, from 0 to 1 (default: that of its site, or 1)"""
    technology: Literal["lte", "nr", "wifi"] | None
    """'lte' | 'nr' | 'wifi': set the resource blocks and the noise, and give RSRP, RSRQ and throughput"""
    bandwidth: Number | None
    """HZ, in hertz: of its channel (default 20MHz, or 100MHz for NR over 2.4 GHz)"""
    noise_figure: Number | None
    """DB, in dB: of its phones (default 9, or 10 for Wi-Fi)"""
    uplink_power: Number | None
    """DBM, in dBm: of its phones (default 23, or 15 for Wi-Fi)"""
    sigma: Number | None
    """DB, in dB: the error's standard deviation, for the probability (default: the calibration's, or else
    8)"""
    show: Literal["gain", "power", "server", "sinr", "paths", "kind", "delay-spread", "rsrp", "rsrq",
        "throughput", "uplink", "overlap", "probability", "field", "exposure"] | None
    """'gain' | 'power' | 'server' | 'sinr' | 'paths' | 'kind' | 'delay-spread' | 'rsrp' | 'rsrq' |
    'throughput' | 'uplink' | 'overlap' | 'probability' | 'field' | 'exposure': what a picture, an .npy or a
    GeoTIFF's first band holds (default gain, or power with power)"""
    range: Numbers | None
    """(LOW,HIGH): of the colour bar (default: fitted)"""
    classes: Numbers | Sequence[Numbers] | None
    """(EDGE,...): colour a picture by the classes between these values, such as classes=-110,-100,-90"""
    crs: Number | None
    """SYSTEM: the coordinate system of a GeoTIFF, such as EPSG:25832 (default: the scene's)"""
    power_threshold: Number | Sequence[Number] | Numbers | None
    """DBM, in dBm: the summary gives the share of the area over this power; may be a list (default
    -100,-85,-70)"""
    sinr_threshold: Number | Sequence[Number] | Numbers | None
    """DB, in dB: and over this SINR; may be a list (default 0,10,20)"""
    zones: File | None
    """FILE: give statistics in each polygon and along each line of this GeoJSON or GIS file"""
    zone_summary: File | None
    """FILE.csv: write those as a table"""
    floor_summary: File | None
    """FILE.csv: write such a table with a row for each building and layer"""
    subcarrier_spacing: Number | None
    """HZ, in hertz: between them (default 30kHz)"""
    output: File | Sequence[File] | None
    """FILE: also write a file, in any format that the tool has; may be a list"""
    summary: File | None
    """FILE.csv: also write a row for each link, or for each transmitter of a map"""


class PlanKeywords(TypedDict, total=False):
    decimal: Literal["auto", "point", "comma"] | None
    """'auto' | 'point' | 'comma': the decimal mark in tables (default auto)"""
    tx_above: Literal["zero", "ground", "roof"] | None
    """'zero' | 'ground' | 'roof': what the transmitters' z is counted from (default zero)"""
    trust: Number | None
    """W: a link's loss in dB is W times the traced one, and the rest a statistical estimate (default 1)"""
    msi_angles: Literal["clockwise", "anticlockwise"] | None
    """'clockwise' | 'anticlockwise': how an MSI file's horizontal angles run, seen from above (default
    clockwise)"""
    noise: Number | None
    """DBM, in dBm: for SINR (default: that of technology, or else -101, the thermal noise of 20 MHz)"""
    load: Number | None
    """SHARE: of its resources that each interferer uses, from 0 to 1 (default: that of its site, or 1)"""
    technology: Literal["lte", "nr", "wifi"] | None
    """'lte' | 'nr' | 'wifi': set the resource blocks and the noise, and give RSRP, RSRQ and throughput"""
    bandwidth: Number | None
    """HZ, in hertz: of its channel (default 20MHz, or 100MHz for NR over 2.4 GHz)"""
    noise_figure: Number | None
    """DB, in dB: of its phones (default 9, or 10 for Wi-Fi)"""
    uplink_power: Number | None
    """DBM, in dBm: of its phones (default 23, or 15 for Wi-Fi)"""
    sigma: Number | None
    """DB, in dB: the error's standard deviation, for the probability (default: the calibration's, or else
    8)"""
    show: Literal["gain", "power", "server", "sinr", "paths", "kind", "delay-spread", "rsrp", "rsrq",
        "throughput", "uplink", "overlap", "probability", "field", "exposure"] | None
    """'gain' | 'power' | 'server' | 'sinr' | 'paths' | 'kind' | 'delay-spread' | 'rsrp' | 'rsrq' |
    'throughput' | 'uplink' | 'overlap' | 'probability' | 'field' | 'exposure': what a picture, an .npy or a
    GeoTIFF's first band holds (default gain, or power with power)"""
    range: Numbers | None
    """(LOW,HIGH): of the colour bar (default: fitted)"""
    classes: Numbers | Sequence[Numbers] | None
    """(EDGE,...): colour a picture by the classes between these values, such as classes=-110,-100,-90"""
    crs: Number | None
    """SYSTEM: the coordinate system of a GeoTIFF, such as EPSG:25832 (default: the scene's)"""
    power_threshold: Number | Sequence[Number] | Numbers | None
    """DBM, in dBm: the summary gives the share of the area over this power; may be a list (default
    -100,-85,-70)"""
    sinr_threshold: Number | Sequence[Number] | Numbers | None
    """DB, in dB: and over this SINR; may be a list (default 0,10,20)"""
    zones: File | None
    """FILE: give statistics in each polygon and along each line of this GeoJSON or GIS file"""
    tilt: Numbers | None
    """(LOW,HIGH): mechanical tilts may change within these degrees down"""
    electrical_tilt: Numbers | None
    """(LOW,HIGH): and electrical tilts within these"""
    turn: Number | None
    """DEGREES: azimuths may change by so much either way"""
    power_range: Numbers | None
    """(LOW,HIGH): powers may change within these dBm"""
    choose: Count | None
    """N: pick so many of the masts that are not fixed"""
    cover: Number | None
    """PERCENT: pick the fewest that cover so much, at power_threshold"""
    goal: Literal["efficiency", "edge", "coverage"] | None
    """'efficiency' | 'edge' | 'coverage': raise the mean of log2(1 + SINR), its fifth percentile, or the
    coverage (default efficiency; with cover, coverage)"""
    max_changes: Count | None
    """N: change only the N sectors that gain most, and list them in order"""
    min_coverage: Number | None
    """PERCENT: keep so much covered (default: that of the start, less one point; none when masts are
    picked)"""
    traffic: File | None
    """FILE: weigh each receiver by this raster"""
    floor_area: bool | None
    """True or False: weigh each receiver by the floors of its building, and those outdoors not at all"""
    subcarrier_spacing: Number | None
    """HZ, in hertz: between them (default 30kHz)"""
    output: File | Sequence[File] | None
    """FILE: also write a file, in any format that the tool has; may be a list"""
