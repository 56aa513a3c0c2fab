// The kinds of parameter. Each parameter is one constant of such a type, which an algorithm adds to its
// Declaration and reads from its Arguments. Labels and help are marked with QT_TR_NOOP, and translated in
// use.
#pragma once

#include <QCoreApplication>
#include <QStringList>
#include <array>

#include "curvekrige/core/types.h"
#include "processing/output/styles/style.h"

namespace curvekrige {

/// A parameter is known by its address, so two that share a name are never taken for each other.
struct Parameter {
  /// `help` may be empty where every algorithm words its own.
  constexpr Parameter(const char *name, const char *label, const char *help = "")
      : name(name), label(label), help(help) {}
  Parameter(const Parameter &) = delete;
  Parameter &operator=(const Parameter &) = delete;

  const char *name, *label, *help;
};

struct Limits {
  double atLeast = -kInfinity, atMost = kInfinity;
};

template <typename T>
struct OptionalNumeric : Parameter {
  constexpr OptionalNumeric(const char *name, const char *label, const char *help, Limits limits = {})
      : Parameter(name, label, help), limits(limits) {}
  Limits limits;
};
using OptionalNumber = OptionalNumeric<double>;
using OptionalInteger = OptionalNumeric<int>;

template <typename T>
struct Numeric : OptionalNumeric<T> {
  constexpr Numeric(const char *name, const char *label, const char *help, T byDefault, Limits limits = {})
      : OptionalNumeric<T>(name, label, help, limits), byDefault(byDefault) {}
  T byDefault;
};
using Number = Numeric<double>;
using Integer = Numeric<int>;

/// Pairs each word with its value. The first is the default.
template <typename T>
struct Choice : Parameter {
  struct Option {
    const char *word = nullptr;
    T value{};
  };

  constexpr Choice(const char *name, const char *label, const char *help, std::initializer_list<Option> given)
      : Parameter(name, label, help) {
    for (const Option &option : given) options.at(count++) = option;
  }

  QStringList words() const {
    QStringList all;
    for (size_t k = 0; k < count; ++k) all << options[k].word;
    return all;
  }
  /// Empty for a value that is not on offer.
  QString wordFor(const T &value) const {
    for (size_t k = 0; k < count; ++k)
      if (options[k].value == value) return options[k].word;
    return {};
  }

  std::array<Option, 14> options{};
  size_t count = 0;
};

struct Text : Parameter {
  constexpr Text(const char *name, const char *label, const char *help, const char *byDefault = nullptr)
      : Parameter(name, label, help), byDefault(byDefault) {}
  const char *byDefault;
};
/// Text whose items are separated by semicolons.
struct TextList : Text {
  using Text::Text;
};
/// Text that lists numbers.
struct NumberList : Text {
  using Text::Text;
};

struct Flag : Parameter {
  using Parameter::Parameter;
};
struct CrsName : Parameter {
  using Parameter::Parameter;
};
struct Extent : Parameter {
  using Parameter::Parameter;
};

/// Points, or a table.
struct VectorLayer : Parameter {
  using Parameter::Parameter;
};
struct Layers : Parameter {
  using Parameter::Parameter;
};
struct Polygons : Parameter {
  using Parameter::Parameter;
};
struct Lines : Parameter {
  using Parameter::Parameter;
};
struct PolygonsOrLines : Parameter {
  using Parameter::Parameter;
};
struct Raster : Parameter {
  using Parameter::Parameter;
};
struct Rasters : Parameter {
  using Parameter::Parameter;
};

struct FieldName : Parameter {
  constexpr FieldName(const char *name, const char *label, const char *help, const VectorLayer &layer)
      : Parameter(name, label, help), layer(layer.name) {}
  const char *layer;
};
struct FieldNames : FieldName {
  using FieldName::FieldName;
};

/// A QGIS expression over a layer's fields.
struct Expression : FieldName {
  using FieldName::FieldName;
};

struct InputFile : Parameter {
  /// `filter` is a file dialog's: "CurveKrige models (*.ckm)".
  constexpr InputFile(const char *name, const char *label, const char *help, const char *filter)
      : Parameter(name, label, help), filter(filter) {}
  const char *filter;
};

struct Output : Parameter {
  using Parameter::Parameter;
};
struct RasterOutput : Output {
  using Output::Output;
};
struct FolderOutput : Output {
  using Output::Output;
};
struct TableOutput : Output {
  constexpr TableOutput(const char *name, const char *label, const char *help, Shape shape)
      : Output(name, label, help), shape(shape) {}
  Shape shape;
};
struct FileOutput : Output {
  constexpr FileOutput(const char *name, const char *label, const char *help, const char *filter)
      : Output(name, label, help), filter(filter) {}
  const char *filter;
};

}  // namespace curvekrige
