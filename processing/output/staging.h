// Holds a run's outputs back until all of them are whole.
#pragma once

#include <QLockFile>
#include <QTemporaryDir>
#include <functional>
#include <memory>

#include "processing/output/location.h"

namespace curvekrige {

/// One output, in a hidden folder beside its final place. Whatever else is put in that folder moves with it.
class StagedOutput {
public:
  /// Creates a Kind::Provider layer, and returns its source.
  using Delivery = std::function<QString()>;

  explicit StagedOutput(Location location);

  const Location &location() const { return mLocation; }
  /// The file to write, or the folder to fill.
  QString stagedPath() const;
  /// A place for a working file, which is dropped.
  QString scratchPath(const QString &name) const { return mFolder->filePath(name); }
  /// Writes a file, or fails.
  void writeWhole(const QString &path, const QByteArray &contents) const;
  /// Ends the run with a message about this output.
  [[noreturn]] void fail(const QString &reason) const;

  void setDelivery(Delivery delivery) { mDelivery = std::move(delivery); }
  /// Marks it whole. `style` is the text of a .qml file, or empty.
  void finish(const QByteArray &style = {});

private:
  friend class Staging;
  /// Gives it its final name, and returns its source.
  QString publish(Run &run);

  Location mLocation;
  std::unique_ptr<QTemporaryDir> mFolder;
  std::unique_ptr<QLockFile> mLock;
  Delivery mDelivery;
  QByteArray mStyle;
  bool mIsOpen = false, mIsFinished = false;
};

/// What is not committed is removed with this object, or after a kill by the next run that writes there.
class Staging {
public:
  /// Refuses outputs that cannot be written, or that would overwrite an input or each other.
  explicit Staging(Run &run);

  /// Null if the output was not asked for.
  StagedOutput *open(const QString &parameter);
  /// The same refusals for a file that a folder output will hold.
  void checkFileOfFolder(const StagedOutput &folder, const QString &name) const;
  /// Publishes the opened outputs, sets their results, and lists the layers to load.
  void commit();

private:
  void checkOverlaps(const Location &output) const;

  Run &mRun;
  std::vector<Location> mInputs;
  std::vector<std::unique_ptr<StagedOutput>> mOutputs;
};

}  // namespace curvekrige
