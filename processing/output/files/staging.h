// Holds a run's outputs back until all of them are whole.
#pragma once

#include <QJsonObject>
#include <QLockFile>
#include <QTemporaryDir>
#include <functional>
#include <memory>

#include "processing/input/data/variable.h"
#include "processing/output/files/location.h"

namespace curvekrige {

/// One output, in a hidden folder beside its final place. Whatever else is put in that folder moves with it.
class StagedOutput {
public:
  /// Creates a Kind::Provider layer, and returns its source.
  using Delivery = std::function<QString(QgsProcessingContext &)>;

  explicit StagedOutput(Location location);

  const Location &location() const { return mLocation; }
  /// The file to write, or the folder to fill.
  QString stagedPath() const;
  /// A place for a working file, which is dropped.
  QString scratchPath(const QString &name) const { return mFolder->filePath(name); }
  /// Writes a file, or fails.
  void writeWhole(const QString &path, const QByteArray &contents) const;
  /// Ends the run if the disk takes nothing more, or if `failure` says so. Some formats do not notice that,
  /// or blame something else.
  void requireRoom(const QString &failure = {}) const;
  /// Ends the run with a message about this output.
  [[noreturn]] void fail(const QString &reason) const;

  /// Marks a folder that other runs fill too, as the tiles of one grid do.
  void markShared() { mIsShared = true; }
  bool isShared() const { return mIsShared; }
  /// Whether an input has its name but for the extension, and so may own the style of that name.
  bool hasNamesakeInput() const { return mHasNamesakeInput; }
  /// For a file that QGIS cannot open, and must not try to.
  void markUnloadable() { mIsLoadable = false; }
  void setDelivery(Delivery delivery) { mDelivery = std::move(delivery); }
  /// For the name of its layer.
  void setVariable(Variable variable) { mVariable = std::move(variable); }
  /// Marks it whole. `style` is the text of a .qml file, or empty.
  void finish(const QByteArray &style = {});

private:
  friend class Staging;
  /// Gives it its final name, and returns its source.
  QString publish(QgsProcessingContext &context, Feedback &feedback);

  Location mLocation;
  std::unique_ptr<QTemporaryDir> mFolder;
  std::unique_ptr<QLockFile> mLock;
  Delivery mDelivery;
  QByteArray mStyle;
  Variable mVariable;
  bool mIsOpen = false, mIsFinished = false, mIsShared = false, mIsLoadable = true;
  bool mHasNamesakeInput = false;
};

/// What is not committed is removed with this object, or after a kill by the next run that writes there.
class Staging {
public:
  /// `mainOutput` names the algorithm's first output.
  Staging(std::vector<Location> inputs, QString mainOutput)
      : mInputs(std::move(inputs)), mMainOutput(std::move(mainOutput)) {}

  /// Refuses an output that cannot be written, or that would overwrite an input or another output.
  void add(const Location &output);
  /// Adds an input that no parameter names, such as a saved model's raster. Refuses the run if an output
  /// would overwrite it. `owner` names it in that message.
  void protect(const QString &owner, const QString &source);
  bool has(const QString &parameter) const { return find(parameter) != nullptr; }

  /// What rasters record of the run that made them: see Provenance::inputs.
  const QJsonObject &provenance() const { return mProvenance; }
  void setProvenance(QJsonObject inputs) { mProvenance = std::move(inputs); }

  /// Null if the output was not asked for.
  StagedOutput *open(const QString &parameter);
  /// The same refusals for a file that a folder output will hold.
  void checkFileOfFolder(const StagedOutput &folder, const QString &name) const;
  /// Publishes the opened outputs, lists the layers to load, and returns each one's source by its parameter.
  /// `context` must be the calling thread's.
  QVariantMap commit(QgsProcessingContext &context, Feedback &feedback);

private:
  StagedOutput *find(const QString &parameter) const;
  void checkOverlaps(const Location &output) const;
  /// Refuses an output that would replace or remove an input, itself or with one of its `sidecars`.
  void checkInputs(const Location &output, const QStringList &sidecars) const;
  /// With all that is read with them.
  const std::vector<Location> &allInputs() const;

  std::vector<Location> mInputs;
  mutable std::vector<Location> mAllInputs;
  mutable size_t mInputsFollowed = 0;  // how many of `mInputs` have come into `mAllInputs`
  QString mMainOutput;
  QJsonObject mProvenance;
  std::vector<std::unique_ptr<StagedOutput>> mOutputs;
};

}  // namespace curvekrige
