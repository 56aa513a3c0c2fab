#include "processing/input/raster/opening.h"

#include <ogr_spatialref.h>

#include <QFileInfo>
#include <QRegularExpression>

#include "processing/input/data/messages.h"
#include "processing/input/formats/cfarray.h"
#include "processing/input/formats/damage.h"
#include "processing/input/sources/listing.h"
#include "processing/input/table/variables.h"
#include "processing/input/text/strings.h"

namespace curvekrige::input {
namespace {

constexpr const char *kVariableOption = "|variable=";

GDALDatasetUniquePtr openAsItIs(const QString &source) {
  // GDAL would otherwise leave out the hours after the first four years.
  const CPLConfigOptionSetter bands("GDAL_MAX_BAND_COUNT", "2000000", true);
  const CPLErrorHandlerPusher quiet(CPLQuietErrorHandler);
  return GDALDatasetUniquePtr(GDALDataset::Open(source.toUtf8().constData(), GDAL_OF_RASTER));
}

/// Those of a file's variables that may be grids of values, by their names.
QMap<QString, QString> variablesOf(GDALDataset &file) {
  static const QRegularExpression auxiliary("(^|_)(bnds|bounds|vertices)$|^(lat|lon|latitude|longitude)$",
                                            QRegularExpression::CaseInsensitiveOption);
  QMap<QString, QString> sources;
  for (int k = 1;; ++k) {
    const QString source = QString::fromUtf8(CSLFetchNameValue(
        file.GetMetadata("SUBDATASETS"), QString("SUBDATASET_%1_NAME").arg(k).toUtf8().constData()));
    if (source.isEmpty()) return sources;
    const QString name = source.section(':', -1).section('/', -1).remove('"');
    if (!name.contains(auxiliary)) sources[name] = source;
  }
}

/// GDAL reads zeros beyond the end of a NetCDF file, also where that is the source of a VRT.
void checkLengths(GDALDataset *file, const QString &path) {
  const auto check = [](const QString &source) {
    if (!source.contains("://"))
      checkNetCdfLength(source.contains(":\"") ? source.section('"', 1, 1) : source);
  };
  if (!file) return check(path);
  if (!isAmong(file->GetDriverName(), "netCDF VRT")) return;
  const CPLStringList paths(file->GetFileList());
  for (int k = 0; k < paths.size(); ++k) check(QString::fromUtf8(paths[k]));
}

}  // namespace

QString metadataItem(GDALMajorObject &object, const QString &key) {
  return QString::fromUtf8(object.GetMetadataItem(key.toUtf8().constData()));
}

QStringList rasterFiles(const QString &source) {
  const QString path = source.section(kVariableOption, 0, 0);
  // Some formats are folders or archives themselves.
  if (!namesManyFiles(path) || (QFileInfo::exists(path) && openAsItIs(path))) {
    checkPacked(path, Feedback());
    return {source};
  }
  QStringList files;
  for (const Member &member : listFiles(path, Feedback())) {
    if (!isAmong(member.suffix().toStdString(),
                 "xml qml qmd prj hdr stx tfw tifw wld ovr msk aux sch blw txt md pdf html log json csv md5 "
                 "dbf cpg idx db ini")) {
      const QString file = (member.path.endsWith(".gz") ? "/vsigzip/" : "") + member.path;
      checkPacked(file, Feedback());
      files << file + source.mid(path.size());
    }
  }
  if (files.isEmpty()) refuse(tr("'%1' holds no raster. Check the folder or pattern.").arg(path));
  return files;
}

GDALDatasetUniquePtr openRaster(const QString &source) {
  const QString path = source.section(kVariableOption, 0, 0), wanted = source.section(kVariableOption, 1);
  GDALDatasetUniquePtr file = openAsItIs(path);
  checkLengths(file.get(), path);
  if (file && file->GetRasterCount() == 0) {
    const QMap<QString, QString> variables = variablesOf(*file);
    QStringList names = variables.keys();
    const NamePattern pattern(wanted.isEmpty() ? "*" : wanted);
    names.erase(std::remove_if(names.begin(), names.end(),
                               [&](const QString &name) { return !pattern.matches(name); }),
                names.end());
    if (names.size() != 1 && !variables.isEmpty()) {
      refuse(tr("'%1' holds the variables %2. Choose one of these by ending the path in |variable=%3.")
                 .arg(path, firstNames(variables.keys()), variables.firstKey()));
    }
    file = names.isEmpty() ? nullptr : openAsItIs(variables[names[0]]);
  } else if (const QString only = file ? metadataItem(*file->GetRasterBand(1), "NETCDF_VARNAME") : QString();
             !wanted.isEmpty() && !only.isEmpty() && !NamePattern(wanted).matches(only)) {
    refuse(tr("'%1' holds the variable %2, and not %3. Correct the name.").arg(path, only, wanted));
  }
  if (QFile bytes(path); !file && bytes.open(QIODevice::ReadOnly) && bytes.read(4) == "CDF\5")
    refuse(tr("'%1' is in NetCDF's CDF-5 format, which this GDAL cannot open as a grid. Convert it with "
              "nccopy -k nc4.")
               .arg(path));
  if (!file || file->GetRasterCount() == 0)
    refuse(tr("'%1' cannot be opened as a raster. Check the path.").arg(path));
  return file;
}

void checkAxes(GDALDataset &file, const QString &name, std::array<double, 6> &transform) {
  const CPLErrorHandlerPusher quiet(CPLQuietErrorHandler);
  const CPLStringList paths(QString(file.GetDriverName()) == "netCDF" ? file.GetFileList() : nullptr);
  const GDALDatasetUniquePtr whole(paths.empty() ? nullptr
                                                 : GDALDataset::Open(paths[0], GDAL_OF_MULTIDIM_RASTER));
  const std::shared_ptr<GDALGroup> root = whole ? whole->GetRootGroup() : nullptr;
  const auto array =
      root ? root->OpenMDArray(metadataItem(*file.GetRasterBand(1), "NETCDF_VARNAME").toStdString())
           : nullptr;
  if (!array || array->GetDimensionCount() < 2) return;
  for (const size_t back : {2, 1}) {
    const auto variable =
        root->OpenMDArray(array->GetDimensions()[array->GetDimensionCount() - back]->GetName());
    if (!variable || variable->GetDimensionCount() != 1) continue;
    const CfArray axis(variable);
    const std::vector<double> centres = axis.numbers();
    const double step =
        centres.size() < 2 ? 0 : (centres.back() - centres.front()) / static_cast<double>(centres.size() - 1);
    for (size_t k = 0; k < centres.size(); ++k) {
      if (std::abs(centres[k] - centres[0] - static_cast<double>(k) * step) > std::abs(step) / 5)
        refuse(tr("The raster '%1' has uneven steps in %2. Make a regular grid of it, as with cdo remapbil.")
                   .arg(name, axis.name()));
    }
    const bool isLatitude = axis.unit().contains("_n", Qt::CaseInsensitive) ||
                            axis.attribute("axis") == "Y" ||
                            axis.name().startsWith("lat", Qt::CaseInsensitive);
    if (back == 1 && isLatitude) transform = {transform[3], 0, transform[5], transform[0], transform[1], 0};
  }
}

std::vector<int> valueBands(GDALDataset &file, const QString &source) {
  const QString wanted = source.section(kVariableOption, 1);
  std::vector<int> numbers;
  QStringList all, kept;
  for (GDALRasterBand *band : file.GetBands()) {
    if (band->GetBand() > 1 && band->GetBand() == file.GetRasterCount() &&
        band->GetColorInterpretation() == GCI_AlphaBand)
      break;
    if (const QString element = metadataItem(*band, "GRIB_ELEMENT"); !element.isEmpty()) {
      const QString full = element + '@' + metadataItem(*band, "GRIB_SHORT_NAME");
      if (!all.contains(full)) all << full;
      if (!wanted.isEmpty() && !NamePattern(wanted).matches(wanted.contains('@') ? full : element)) continue;
      if (!kept.contains(full)) kept << full;
    }
    numbers.push_back(band->GetBand());
  }
  if (!all.isEmpty() && kept.size() != 1) {
    refuse(tr("'%1' holds these variables and levels: %2. Choose one by ending the path in |variable=%3.")
               .arg(source.section(kVariableOption, 0, 0), firstNames(all), all[0]));
  }
  return numbers;
}

Crs crsOf(GDALDataset &file) {
  if (const OGRSpatialReference *reference = file.GetSpatialRef(); reference && !reference->IsEmpty()) {
    char *text = nullptr;
    const std::array<const char *, 2> options{"FORMAT=WKT2", nullptr};
    reference->exportToWkt(&text, options.data());
    const QString wkt = QString::fromUtf8(text);
    VSIFree(text);
    return Crs::fromWkt(wkt);
  }
  static const QRegularExpression east("#units=degrees?_?e(ast)?$|#standard_name=longitude$",
                                       QRegularExpression::CaseInsensitiveOption),
      north("#units=degrees?_?n(orth)?$|#standard_name=latitude$", QRegularExpression::CaseInsensitiveOption);
  QStringList items;
  for (CSLConstList item = file.GetMetadata(); item && *item; ++item) items << QString::fromUtf8(*item);
  return items.filter(east).isEmpty() || items.filter(north).isEmpty() ? Crs() : Crs::fromCode("EPSG:4326");
}

}  // namespace curvekrige::input
