#include "processing/parameters/arguments.h"

#include <QRegularExpression>
#include <cmath>

#include "processing/common/qtcompat.h"
#include "processing/input/data/messages.h"

namespace curvekrige {

using Values = QgsProcessingParameters;

Arguments::Arguments(const QgsProcessingAlgorithm &algorithm, std::vector<const Parameter *> declared,
                     QVariantMap values, QgsProcessingContext &context)
    : mAlgorithm(algorithm), mDeclared(std::move(declared)), mValues(std::move(values)), mContext(context) {
  std::vector<Location> inputs;
  std::vector<const Parameter *> outputs;
  for (const Parameter *parameter : mDeclared) {
    if (definition(*parameter).isDestination()) {
      outputs.push_back(parameter);
    } else {
      std::ranges::move(locateInputs(definition(*parameter), given(*parameter), context),
                        std::back_inserter(inputs));
    }
  }
  mStaging = std::make_shared<Staging>(std::move(inputs), outputs.empty() ? "" : outputs.front()->name);
  for (const Parameter *output : outputs)
    if (isSet(*output)) mStaging->add(locateOutput(definition(*output), given(*output), context));
}

bool Arguments::declares(const Parameter &parameter) const {
  return std::ranges::count(mDeclared, &parameter) > 0;
}

const QgsProcessingParameterDefinition &Arguments::definition(const Parameter &parameter) const {
  const QgsProcessingParameterDefinition *found =
      declares(parameter) ? mAlgorithm.parameterDefinition(parameter.name) : nullptr;
  if (!found) throw std::logic_error(std::string(parameter.name) + " is read but not declared.");
  return *found;
}

bool Arguments::isSet(const Parameter &parameter) const {
  const QgsProcessingParameterDefinition &declared = definition(parameter);
  QVariant value = given(parameter);
  if (compat::isNull(value) && !declared.isDestination()) value = declared.defaultValue();
  if (value.userType() == qMetaTypeId<QgsProcessingOutputLayerDefinition>()) {
    const QgsProperty sink = value.value<QgsProcessingOutputLayerDefinition>().sink;
    value = sink.valueAsString(mContext.expressionContext());
  }
  if (compat::isNull(value)) return false;
  switch (value.userType()) {
    case QMetaType::QString:
      return !value.toString().trimmed().isEmpty();
    case QMetaType::QStringList:
    case QMetaType::QVariantList:
      return !value.toList().isEmpty();
    default:
      return true;
  }
}

std::optional<double> Arguments::operator[](const OptionalNumber &parameter) const {
  if (!isSet(parameter)) return std::nullopt;
  const double value = Values::parameterAsDouble(&definition(parameter), mValues, mContext);
  if (!std::isfinite(value)) refuse(tr("%1 must be a finite number.").arg(parameter.name));
  return value;
}

std::optional<int> Arguments::operator[](const OptionalInteger &parameter) const {
  if (!isSet(parameter)) return std::nullopt;
  return Values::parameterAsInt(&definition(parameter), mValues, mContext);
}

bool Arguments::operator[](const Flag &parameter) const {
  return isSet(parameter) && Values::parameterAsBoolean(&definition(parameter), mValues, mContext);
}

QString Arguments::text(const Parameter &parameter) const {
  if (!isSet(parameter)) return {};
  return Values::parameterAsString(&definition(parameter), mValues, mContext).trimmed();
}

size_t Arguments::position(const Parameter &choice, const QStringList &words) const {
  const QString word = text(choice);
  if (word.isEmpty()) return 0;
  if (!words.contains(word))
    refuse(tr("%1 cannot be '%2'. Choose one of: %3.").arg(choice.name, word, words.join(", ")));
  return words.indexOf(word);
}

QStringList Arguments::items(const Parameter &parameter) const {
  if (!isSet(parameter)) return {};
  const QVariant value = given(parameter);
  const bool isList = compat::isList(value);
  QStringList all;
  for (const QString &item : isList ? value.toStringList() : QStringList{text(parameter)})
    all += item.split(';', Qt::SkipEmptyParts);
  return all;
}

Vector Arguments::operator[](const NumberList &parameter) const {
  const QStringList words = text(parameter).split(QRegularExpression("[,;\\s]"), Qt::SkipEmptyParts);
  Vector numbers(words.size());
  for (int k = 0; k < words.size(); ++k) {
    bool isNumber = false;
    numbers[k] = words[k].toDouble(&isNumber);
    if (!isNumber || !std::isfinite(numbers[k]))
      refuse(tr("%1 holds '%2'. Give numbers with a decimal point, separated by commas.")
                 .arg(parameter.name, input::excerpt(words[k])));
  }
  return numbers;
}

QString Arguments::operator[](const InputFile &parameter) const {
  return Values::parameterAsFile(&definition(parameter), mValues, mContext);
}

Destination Arguments::operator[](const Output &parameter) const {
  return {definition(parameter).name(), mStaging};
}

}  // namespace curvekrige
