// A variable of a NetCDF file, read as the CF conventions ask.
#pragma once

#include <gdal_priv.h>

#include <QStringList>

#include "curvekrige/core/types.h"

namespace curvekrige::input {

class CfArray {
public:
  explicit CfArray(std::shared_ptr<GDALMDArray> array);

  QString name() const { return QString::fromStdString(mArray->GetName()); }
  /// Empty if it is missing. The items of a list are separated by spaces.
  QString attribute(const char *name) const;
  QString unit() const;
  /// The names of its dimensions, without the length of a string.
  const QStringList &dimensions() const { return mDimensions; }
  const Indices &shape() const { return mShape; }
  Index size() const;
  bool isText() const { return mIsText; }
  const GDALMDArray &gdal() const { return *mArray; }

  /// All values, with the last dimension running fastest: unpacked, and kNoData where they are the fill value
  /// or a missing one, or lie outside the valid range.
  std::vector<double> numbers() const;
  /// The text of each value. A float keeps its own shortest spelling, and a flag becomes its meaning.
  std::vector<std::string> texts() const;
  std::string textOf(double number) const;

private:
  std::vector<double> numbersOf(const char *attribute) const;
  /// GDAL gives a row of characters as their codes, and some flags are stored so.
  bool holdsLetters(const std::vector<double> &numbers) const;
  void read(const GDALExtendedDataType &type, void *buffer) const;

  std::shared_ptr<GDALMDArray> mArray;
  QStringList mDimensions;
  Indices mShape;
  bool mIsText = false, mIsCharacters = false, mIsFloat = false, mIsPacked = false;
};

}  // namespace curvekrige::input
