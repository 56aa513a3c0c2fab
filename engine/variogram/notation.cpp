#include "curvekrige/variogram/notation.h"

#include <charconv>
#include <optional>
#include "curvekrige/core/compat.h"

#include "curvekrige/core/error.h"

namespace curvekrige {
namespace {

constexpr std::array<std::string_view, kFamilyCount> kCodes{"Exp", "Sph", "Gau", "Mat", "Wav",
                                                            "Exc", "Cub", "Gne", "Pow"};

constexpr Index kMostCovariates = 100000;
constexpr double kUnreachedScale = 3;  // in diameters, within which an exponential is straight to 8%

bool isAsciiLetter(char c) { return (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z'); }

bool sameWord(std::string_view a, std::string_view b) {
  return std::ranges::equal(a, b, [](char x, char y) { return (x | 32) == (y | 32); });
}

class NotationReader {
public:
  explicit NotationReader(std::string_view text) : mText(text) {}

  std::vector<Variogram> models() {
    std::vector<Variogram> all;
    do {
      all.emplace_back();
      do term(all.back());
      while (accept('+') || peek() == '-');
    } while (accept(';') && peek() != '\0');
    if (mAt < mText.size()) fail("expected + or ; after it");
    return all;
  }

private:
  char peek() {
    while (mAt < mText.size() && (mText[mAt] == ' ' || (mText[mAt] >= '\t' && mText[mAt] <= '\r'))) ++mAt;
    return mAt < mText.size() ? mText[mAt] : '\0';
  }

  bool accept(char c) {
    if (peek() != c) return false;
    ++mAt;
    return true;
  }

  [[noreturn]] void fail(const std::string &why) const {
    const size_t end = std::min(mText.find_first_of("+;", mAt), mText.size());
    std::string_view quoted = mText.substr(mTermStart, end - mTermStart);
    while (quoted.ends_with(' ')) quoted.remove_suffix(1);
    throw InputError(concat("VARIOGRAM, term ", mTerms, " \"", quoted, "\": ", why,
                            ". A model looks like 5 Nug + 100 Exp(1.5)."));
  }

  double number(const char *what) {
    const double sign = accept('-') ? -1 : 1;
    peek();
    double value = 0;
    const auto [end, error] = compat::readNumber(mText.data() + mAt, mText.data() + mText.size(), value);
    if (error != std::errc() || !(std::abs(value) < 1e100)) fail(concat("expected a number for ", what));
    mAt = end - mText.data();
    return sign * value;
  }

  std::string_view word() {
    peek();
    const size_t start = mAt;
    while (mAt < mText.size() && isAsciiLetter(mText[mAt])) ++mAt;
    return mText.substr(start, mAt - start);
  }

  void term(Variogram &model) {
    peek();
    mTermStart = mAt;
    ++mTerms;
    Structure structure{.sill = number("the partial sill")};
    if (peek() == ',') fail("write decimals with a point");
    accept('*');
    const std::string_view name = word();
    if (sameWord(name, "Nug")) {
      if (accept('(') && !accept(')') && (number("the scale") != 0 || !accept(')'))) fail("Nug has no scale");
      model.nugget += structure.sill;
      return;
    }
    const auto *code = std::ranges::find_if(kCodes, [&](std::string_view c) { return sameWord(c, name); });
    if (code == kCodes.end()) fail("the model must be Nug, Exp, Sph, Gau, Mat, Wav, Exc, Cub, Gne or Pow");
    structure.family = static_cast<Family>(code - kCodes.begin());
    if (!accept('(')) fail("expected the scale in brackets");
    const bool isInfinite = (peek() | 32) == 'i' && sameWord(word(), "inf");
    structure.scale = isInfinite ? kInfinity : number("the scale");
    while (accept(',')) option(structure);
    if (!accept(')')) fail("expected a closing bracket");
    check(structure);
    model.structures.push_back(structure);
  }

  // After a z.
  Index covariate() {
    Index number = 0;
    const auto [end, error] = std::from_chars(mText.data() + mAt, mText.data() + mText.size(), number);
    if (error != std::errc() || number < 1 || number > kMostCovariates)
      fail("a covariate is z1, z2 and so on");
    mAt = end - mText.data();
    return number - 1;
  }

  void option(Structure &structure) {
    const std::string_view name = word();
    if (sameWord(name, "slope")) {
      if (!accept('=') || !sameWord(word(), "z")) fail("expected slope=z1, or another covariate");
      structure.slope.covariate = covariate();
      return;
    }
    double *field = sameWord(name, "kappa")    ? &structure.kappa
                    : sameWord(name, "angle")  ? &structure.angle
                    : sameWord(name, "ratio")  ? &structure.ratio
                    : sameWord(name, "centre") ? &structure.slope.centre
                    : sameWord(name, "unit")   ? &structure.slope.unit
                                               : nullptr;
    if (sameWord(name, "z")) {
      const auto place = static_cast<size_t>(covariate());
      std::vector<double> &scales = structure.covariateScales;
      scales.resize(std::max(scales.size(), place + 1), kInfinity);
      field = &scales[place];
    }
    if (!field || !accept('='))
      fail(
          "after the scale come only kappa=, angle= and ratio=, and for covariates z1=, z2=, slope=, centre= "
          "and unit=");
    if (field == &structure.kappa && !structure.hasKappa()) fail("only Mat and Exc have a kappa");
    *field = number("the option");
  }

  void check(const Structure &s) const {
    if (!(s.scale > 1e-100)) fail("the scale must be above 0");
    const bool hasCovariates = !s.covariateScales.empty() || s.slope.covariate >= 0;
    if (hasCovariates && !s.takesCovariates()) fail("only Exp, Mat and Gau take covariates");
    if (std::isinf(s.scale) && !hasCovariates)
      fail("an infinite scale needs a covariate, as in Gau(inf, z1=500)");
    if (!std::ranges::all_of(s.covariateScales, [](double scale) { return scale > 1e-100; }) ||
        !(s.slope.unit > 1e-100))
      fail("a covariate's scale and unit must be above 0");
    if (s.slope.covariate < 0 && (s.slope.centre != 0 || s.slope.unit != 1))
      fail("centre= and unit= need slope=");
    if (s.family == Family::Power && s.scale >= 2) fail("the exponent must be below 2");
    if (s.family == Family::Stable && !(s.kappa > 0 && s.kappa <= 2)) fail("kappa must be above 0, up to 2");
    if (s.family == Family::Matern && !(s.kappa >= 0.05 && s.kappa <= 20)) fail("kappa must be 0.05 to 20");
    if (!(s.ratio >= 1e-6 && s.ratio <= 1))
      fail("ratio is the short axis over the long one, above 0 up to 1");
  }

  std::string_view mText;
  size_t mAt = 0, mTermStart = 0;
  int mTerms = 0;
};

std::string numberText(double value, int digits) {
  std::array<char, 40> buffer{};
  if (std::abs(value) >= 1 && std::abs(value) < 1e9)  // whole numbers read better than exponents
    digits = std::max(digits, 1 + static_cast<int>(std::log10(std::abs(value))));
  const auto result =
      std::to_chars(buffer.data(), buffer.data() + buffer.size(), value, std::chars_format::general, digits);
  std::string text(buffer.data(), result.ptr);
  std::erase(text, '+');
  return text;
}

// What follows a structure's scale in its brackets.
std::string optionsText(const Structure &s, int digits, const std::vector<std::string> &names = {}) {
  const auto nameOf = [&](Index k) { return k < std::ssize(names) ? names[k] : concat("z", k + 1); };
  std::string text;
  if (s.hasKappa()) text += ", kappa=" + numberText(s.kappa, digits);
  if (s.ratio != 1)
    text += ", angle=" + numberText(s.angle, digits) + ", ratio=" + numberText(s.ratio, digits);
  for (Index k = 0; k < std::ssize(s.covariateScales); ++k)
    if (std::isfinite(s.covariateScales[k]))
      text += concat(", ", nameOf(k), "=", numberText(s.covariateScales[k], digits));
  if (s.slope.covariate >= 0)
    text += concat(", slope=", nameOf(s.slope.covariate), ", centre=", numberText(s.slope.centre, digits),
                   ", unit=", numberText(s.slope.unit, digits));
  return text;
}

std::string structureText(const Structure &s, int digits, const std::vector<std::string> &names = {}) {
  return concat(numberText(s.sill, digits), " ", kCodes[static_cast<size_t>(s.family)], "(",
                numberText(s.scale, digits), optionsText(s, digits, names), ")");
}

template <typename Text>
std::string joinTerms(const Variogram &variogram, int digits, const Text &textOf) {
  std::string text;
  if (variogram.nugget != 0 || variogram.structures.empty())
    text = numberText(variogram.nugget, digits) + " Nug";
  for (const Structure &s : variogram.structures) text += (text.empty() ? "" : " + ") + textOf(s);
  return text;
}

}  // namespace

std::vector<Variogram> parseVariograms(std::string_view text) { return NotationReader(text).models(); }

void requireDirect(const Variogram &variogram) {
  if (variogram.nugget < 0 || std::ranges::any_of(variogram.structures, [](auto &s) { return s.sill < 0; }))
    throw InputError(
        concat("VARIOGRAM \"", toText(variogram),
               "\" has a negative sill, which only a cross-variogram may have. Make it positive."));
}

std::string toText(const Variogram &variogram, int digits) {
  return joinTerms(variogram, digits, [=](const Structure &s) { return structureText(s, digits); });
}

std::string describe(const std::vector<Variogram> &variograms, double diameter,
                     const std::vector<std::string> &covariates) {
  constexpr int kDigits = 4;
  const auto textOf = [&](Structure s) {
    const bool isUnreached =
        s.family != Family::Power && std::isfinite(s.scale) && s.scale > kUnreachedScale * diameter;
    if (!isUnreached) return structureText(s, kDigits, covariates);
    const double rise = Variogram{0, {s}}.semivarianceAt(diameter, s.angle);
    for (double &scale : s.covariateScales) scale *= diameter / s.scale;
    const bool isLinear = s.family == Family::Exponential || s.family == Family::Spherical ||
                          (s.family == Family::Matern && s.kappa == 0.5);
    return concat(isLinear ? "linear(" : "unbounded(", numberText(rise, kDigits), " over ",
                  numberText(diameter, kDigits), optionsText(s, kDigits, covariates), ")");
  };
  std::string text;
  for (const Variogram &variogram : variograms) {
    text += (text.empty() ? "" : "; ") + joinTerms(variogram.withoutShrunkSlopes(), kDigits, textOf);
    if (const Variogram slopes = variogram.shrunkSlopes(); !slopes.structures.empty())
      text += concat(" + ", numberText(slopes.sill(), kDigits), " in ", slopes.structures.size(),
                     slopes.structures.size() > 1 ? " shrunk slopes" : " shrunk slope");
  }
  return text;
}

std::string toText(const std::vector<Variogram> &variograms, int digits) {
  std::string text;
  for (const Variogram &variogram : variograms)
    text += (text.empty() ? "" : "; ") + toText(variogram, digits);
  return text;
}

std::string familyName(Family family) {
  constexpr std::array names{"exponential", "spherical", "gaussian", "matern", "wave",
                             "stable",      "cubic",     "gneiting", "power"};
  return names[static_cast<size_t>(family)];
}

}  // namespace curvekrige
