// The parameters of the cells that rasters have.
#pragma once

#include "processing/output/grid/options.h"
#include "processing/parameters/common.h"

namespace curvekrige {

inline constexpr Extent kExtent(
    "EXTENT", QT_TR_NOOP("Extent"),
    QT_TR_NOOP("The area to map. Default: the mask's, or else the stations' with a margin."));
inline constexpr OptionalNumber kPixelSize(
    "PIXEL_SIZE", QT_TR_NOOP("Cell size"),
    QT_TR_NOOP("In the units of the output's CRS. Default: a round size that gives about 500 cells across."),
    {.atLeast = 0});
inline constexpr CrsName kTargetCrs("TARGET_CRS", QT_TR_NOOP("Output CRS"),
                                    QT_TR_NOOP("The CRS of the rasters. Default: the stations'."));
inline constexpr Raster kTemplate("TEMPLATE", QT_TR_NOOP("Template raster"),
                                  QT_TR_NOOP("A raster whose extent, cells and CRS the output copies."));
inline constexpr Text kTile(
    "TILE", QT_TR_NOOP("Part of the grid"),
    QT_TR_NOOP("i/n writes only the i-th of n strips of the grid, to share a job among machines."));
inline constexpr Choice<std::optional<Storage::Compression>> kCompression(
    "COMPRESSION", QT_TR_NOOP("Compression of rasters"),
    QT_TR_NOOP("It loses nothing. Auto is deflate with PRECISION or CLOUD_OPTIMIZED, and else none. Zstd is "
               "faster, and older programs cannot read it."),
    {{"auto", std::nullopt},
     {"none", Storage::Compression::None},
     {"deflate", Storage::Compression::Deflate},
     {"zstd", Storage::Compression::Zstd}});
inline constexpr OptionalNumber kPrecision(
    "PRECISION", QT_TR_NOOP("Precision of rasters"),
    QT_TR_NOOP("In the values' unit, such as 0.01. Values and their errors are rounded by at most half of "
               "it, so that they compress well."),
    {.atLeast = 0});
inline constexpr Flag kCloudOptimized("CLOUD_OPTIMIZED", QT_TR_NOOP("Cloud Optimized GeoTIFF"),
                                      QT_TR_NOOP("With overviews, and laid out for reading over a network."));
inline constexpr Text kCreationOptions(
    "CREATION_OPTIONS", QT_TR_NOOP("Creation options"),
    QT_TR_NOOP("GDAL's, for the rasters' format, as in QGIS's own algorithms: COMPRESS=LZW|BIGTIFF=YES."));
inline constexpr Polygons kMask("MASK", QT_TR_NOOP("Mask"));

enum class Prominence { Basic, Advanced };

/// All of these. `usual` is the place in the dialog of EXTENT, PIXEL_SIZE and MASK.
void declareGrid(Declaration &declaration, Prominence usual = Prominence::Basic);
GridOptions readGrid(const Arguments &arguments);
std::optional<MaskSource> openMask(const Arguments &arguments);

}  // namespace curvekrige
