#include "processing/input/formats/cfarray.h"

#include <QRegularExpression>
#include <charconv>
#include <cmath>

#include "processing/input/data/limits.h"
#include "processing/input/data/messages.h"
#include "processing/input/text/strings.h"

namespace curvekrige::input {
namespace {

/// What NetCDF puts in cells that were never written, where a variable names no fill value.
double defaultFill(GDALDataType type) {
  return type == GDT_Int16 ? -32767 : type == GDT_Int32 ? -2147483647 : 9.969209968386869e36;
}

/// The meanings of the bits that are set, or of the groups of bits that have their code (CF 3.5).
std::string raisedFlags(double number, const std::vector<double> &masks, const std::vector<double> &codes,
                        const QStringList &meanings) {
  const auto bits = [](double value) { return std::abs(value) < 1e18 ? static_cast<qint64>(value) : 0; };
  QStringList raised;
  for (int k = 0; k < std::min<Index>(std::ssize(masks), meanings.size()); ++k) {
    const qint64 masked = bits(number) & bits(masks[k]);
    if (codes.size() == masks.size() ? masked == bits(codes[k]) : masked != 0) raised << meanings[k];
  }
  return raised.join(';').toStdString();
}

}  // namespace

CfArray::CfArray(std::shared_ptr<GDALMDArray> array) : mArray(std::move(array)) {
  static const QRegularExpression length("str|char|len", QRegularExpression::CaseInsensitiveOption);
  for (const auto &dimension : mArray->GetDimensions()) {
    mDimensions << QString::fromStdString(dimension->GetName());
    mShape.push_back(static_cast<Index>(std::min<GUInt64>(dimension->GetSize(), kMostValues + 1)));
  }
  const GDALDataType type = mArray->GetDataType().GetNumericDataType();
  // GDAL makes strings of a matrix of characters, but leaves a single string as bytes.
  mIsCharacters = type == GDT_Byte && mShape.size() == 1 &&
                  (mDimensions[0].contains(length) || attribute("cf_role").endsWith("_id"));
  mIsText = mIsCharacters || mArray->GetDataType().GetClass() == GEDTC_STRING;
  mIsFloat = type == GDT_Float32;
  mIsPacked = !attribute("scale_factor").isEmpty() || !attribute("add_offset").isEmpty();
  if (!mIsCharacters) return;
  mDimensions.clear();
  mShape.clear();
}

QString CfArray::attribute(const char *name) const {
  const auto found = mArray->GetAttribute(name);
  if (!found) return {};
  QStringList items;
  const CPLStringList texts = found->ReadAsStringArray();
  for (int k = 0; k < texts.size(); ++k) items << QString::fromUtf8(texts[k]);
  return items.join(' ').trimmed();
}

QString CfArray::unit() const { return QString::fromStdString(mArray->GetUnit()).trimmed(); }

Index CfArray::size() const {
  Index size = 1;
  for (const Index length : mShape) size = std::min(size * length, kMostValues + 1);
  return size;
}

std::vector<double> CfArray::numbersOf(const char *attribute) const {
  const auto found = mArray->GetAttribute(attribute);
  return found ? found->ReadAsDoubleArray() : std::vector<double>();
}

void CfArray::read(const GDALExtendedDataType &type, void *buffer) const {
  std::vector<GUInt64> start(mArray->GetDimensionCount() + 1);
  std::vector<size_t> count;
  for (const auto &dimension : mArray->GetDimensions()) count.push_back(dimension->GetSize());
  if (size() > 0 && !mArray->Read(start.data(), count.data(), nullptr, nullptr, type, buffer)) {
    refuse(tr("The variable '%1' cannot be read (%2). Download the file again.")
               .arg(name(), QString::fromUtf8(CPLGetLastErrorMsg())));
  }
}

std::vector<double> CfArray::numbers() const {
  if (size() > kMostValues)
    refuse(tr("The variable '%1' has more values than the limit of %2. Split the file.")
               .arg(name())
               .arg(kMostValues));
  std::vector<double> values(size(), kNoData);
  if (mIsText) return values;
  read(GDALExtendedDataType::Create(GDT_Float64), values.data());
  std::vector<double> marks = numbersOf("_FillValue");
  if (marks.empty()) marks.push_back(defaultFill(mArray->GetDataType().GetNumericDataType()));
  for (const double mark : numbersOf("missing_value")) marks.push_back(mark);
  const auto first = [&](const char *name, double otherwise) {
    const std::vector<double> given = numbersOf(name);
    return given.empty() ? otherwise : given[0];
  };
  std::vector<double> range = numbersOf("valid_range");
  if (range.size() != 2) range = {first("valid_min", -kInfinity), first("valid_max", kInfinity)};
  // CF wants the range in the packed type. One in another type is meant for the unpacked values.
  const auto limit = mArray->GetAttribute(numbersOf("valid_range").empty() ? "valid_max" : "valid_range");
  const bool isRangeUnpacked = limit && GDALDataTypeIsFloating(limit->GetDataType().GetNumericDataType());
  const double scale = first("scale_factor", 1), offset = first("add_offset", 0);
  for (double &value : values) {
    const auto isMark = [&](double mark) {
      return std::abs(value - mark) <= (mIsFloat ? 1e-7 * std::abs(mark) : 0);
    };
    const double unpacked = value * scale + offset, checked = isRangeUnpacked ? unpacked : value;
    value =
        checked < range[0] || checked > range[1] || std::ranges::any_of(marks, isMark) ? kNoData : unpacked;
  }
  return values;
}

std::string CfArray::textOf(double number) const {
  if (!std::isfinite(number)) return {};
  if (!(mIsFloat || mIsPacked) || number == std::floor(number)) return numberText(number);
  std::array<char, 32> buffer{};
  // A packed value has the noise of its factor, which is mostly a float, in its eighth digit.
  char *const first = buffer.data(), *const last = first + buffer.size();
  return {first, mIsPacked ? std::to_chars(first, last, number, std::chars_format::general, 7).ptr
                           : std::to_chars(first, last, static_cast<float>(number)).ptr};
}

bool CfArray::holdsLetters(const std::vector<double> &numbers) const {
  const auto isLetter = [](double code) {
    return (code >= '0' && code <= '9') || (code >= 'A' && code <= 'Z');
  };
  const auto fits = [&](double code) {
    return std::isnan(code) || code == 0 || code == ' ' || isLetter(code);
  };
  const auto fill = mArray->GetAttribute("_FillValue");
  const bool isOfCharacters = fill && fill->GetDataType().GetClass() == GEDTC_STRING;
  static const QRegularExpression flags("(^|_)(qc|qv|flags?)$", QRegularExpression::CaseInsensitiveOption);
  const GDALDataType type = mArray->GetDataType().GetNumericDataType();
  return (isOfCharacters || (name().contains(flags) && GDALGetDataTypeSizeBytes(type) <= 2)) &&
         std::ranges::all_of(numbers, fits) && std::ranges::any_of(numbers, isLetter);
}

std::vector<std::string> CfArray::texts() const {
  std::vector<std::string> texts;
  if (mIsCharacters) {
    std::string text(std::min<size_t>(mArray->GetTotalElementsCount(), kMostValues), '\0');
    if (text.size() == mArray->GetTotalElementsCount()) read(mArray->GetDataType(), text.data());
    return {text.c_str()};
  }
  if (mIsText && size() <= kMostValues) {
    std::vector<char *> strings(size());
    read(GDALExtendedDataType::CreateString(), static_cast<void *>(strings.data()));
    for (char *text : strings) {
      texts.emplace_back(text ? text : "");
      VSIFree(text);
    }
    return texts;
  }
  const std::vector<double> codes = numbersOf("flag_values");
  const QStringList meanings = attribute("flag_meanings").simplified().split(' ', Qt::SkipEmptyParts);
  const std::vector<double> masks = numbersOf("flag_masks");
  const std::vector<double> all = numbers();
  const bool areLetters = masks.empty() && holdsLetters(all);
  for (const double number : all) {
    if (!masks.empty()) {
      texts.push_back(raisedFlags(number, masks, codes, meanings));
      continue;
    }
    const auto code = static_cast<int>(std::ranges::find(codes, number) - codes.begin());
    const bool isMeant = code < std::ssize(codes) && code < meanings.size();
    texts.push_back(isMeant ? meanings[code].toStdString()
                    : areLetters
                        ? std::string(number > ' ' ? 1 : 0, number > ' ' ? static_cast<char>(number) : ' ')
                        : textOf(number));
  }
  return texts;
}

}  // namespace curvekrige::input
