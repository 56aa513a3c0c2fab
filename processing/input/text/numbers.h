// Numbers as people and spreadsheets spell them.
#pragma once

#include <QString>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace curvekrige::input {

/// Settles texts such as 1,234 and 1.234. Every other spelling speaks for itself.
enum class DecimalMark { Unknown, Point, Comma };

/// For a number that has no thousands, such as hours or degrees, so that either mark is decimal.
inline DecimalMark ownMark(std::string_view text) {
  return text.find(',') == std::string_view::npos ? DecimalMark::Point : DecimalMark::Comma;
}

/// What a sample of cells tells about their spelling.
class NumberSurvey {
public:
  void add(std::string_view text);
  /// Unknown if no cell tells.
  DecimalMark mark() const;
  /// The likely mark where no cell tells. Unknown if both readings are likely.
  DecimalMark guess(char separator) const;
  /// Whether there are numbers such as 1,234, and none such as 987.
  bool hasOnlyCommas() const { return mOpenCommas > 0 && mHundreds == 0; }
  /// A unit that follows every number.
  std::string unit() const { return mNumbers > 1 ? mUnit : std::string(); }

private:
  int mPoints = 0, mCommas = 0, mOpenPoints = 0, mOpenCommas = 0, mHundreds = 0, mNumbers = 0;
  std::string mUnit;
};

struct NumberFormat {
  DecimalMark mark = DecimalMark::Point;
  std::string unit;
  std::vector<std::string> gapTexts;  ///< Folded
  std::vector<double> gapNumbers;

  /// Takes the marks of NODATA, which semicolons, commas or spaces separate. With a decimal comma in `mark`,
  /// -99,9 is one.
  void addGapMarks(const QString &marks);
  /// kNoData for a gap, and nothing for other text. Refuses 1,234 while the mark is unknown.
  std::optional<double> parse(std::string_view text) const;
};

/// Empty, NA, NULL, a spreadsheet's error and the like.
bool isGapText(std::string_view text);

/// "Not detected", "BDL", "<LOD" and the like.
bool isNonDetectText(std::string_view text);

/// The limit in a text such as <0.5, >200, ND<10, ND (<0.5) or 0.5 U. Any other text as it is.
std::string_view withoutBound(std::string_view text);

/// T, tr or trace: rain too slight to measure.
bool isTraceText(std::string_view text);

/// -9999, 99.99 and the like, which often mark a gap.
bool isCustomaryMark(double value);

/// A finite number in any spelling. An unknown mark is taken for a point.
std::optional<double> parseNumber(std::string_view text, DecimalMark mark = DecimalMark::Point);

/// Degrees, also as 45.5 N or 45°30'10"W.
std::optional<double> parseDegrees(std::string_view text);

}  // namespace curvekrige::input
