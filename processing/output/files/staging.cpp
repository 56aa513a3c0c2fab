#include "processing/output/files/staging.h"

#include <qgsprocessingcontext.h>

#include <QDir>
#include <QRegularExpression>
#include <QTemporaryFile>
#include <algorithm>

#include "processing/common/system.h"
#include "processing/output/files/inputfiles.h"
#include "processing/output/files/loading.h"
#include "processing/output/files/publish.h"
#include "processing/output/styles/qml.h"

namespace curvekrige {
namespace {

constexpr const char *kPrefix = ".curvekrige-";

/// Removes the folders whose process has died. Only a lock taken on this machine can be judged so.
void sweep(const QDir &place) {
  const QStringList pattern{QString(kPrefix) + "??????"};
  for (const QFileInfo &entry : place.entryInfoList(pattern, QDir::Dirs | QDir::Hidden | QDir::NoSymLinks)) {
    QDir folder(entry.filePath());
    QLockFile lock(folder.filePath("lock"));
    lock.setStaleLockTime(0);
    if (!folder.exists("lock") || !folder.exists("files") || !lock.tryLock()) continue;
    lock.unlock();
    folder.removeRecursively();
  }
}

/// By trying, since a quota does not show in the free space.
bool isFull(const QString &folder) {
  const QByteArray bytes(1 << 14, 'x');
  QTemporaryFile trial(folder + "/trial");
  return !trial.open() || trial.write(bytes) != bytes.size() || !trial.flush();
}

QString withoutExtension(const QString &path) {
  return path.left(path.size() - QFileInfo(path).suffix().size());
}

}  // namespace

StagedOutput::StagedOutput(Location location) : mLocation(std::move(location)) {
  if (mLocation.kind == Location::Kind::Provider) return;
  const QFileInfo target(mLocation.path);
  const QDir place =
      target.isDir() && mLocation.kind == Location::Kind::Folder ? QDir(target.filePath()) : target.dir();
  sweep(place);
  mFolder = std::make_unique<QTemporaryDir>(place.filePath(QString(kPrefix) + "XXXXXX"));
  if (!mFolder->isValid()) fail(mFolder->errorString());
  compat::hide(mFolder->path().toStdU16String());
  mLock = std::make_unique<QLockFile>(mFolder->filePath("lock"));
  mLock->tryLock();
  if (!QDir().mkdir(mFolder->filePath("files"))) fail(qt_error_string());
}

QString StagedOutput::stagedPath() const {
  const QString files = mFolder->filePath("files");
  return mLocation.kind == Location::Kind::Folder ? files
                                                  : files + '/' + QFileInfo(mLocation.path).fileName();
}

void StagedOutput::writeWhole(const QString &path, const QByteArray &contents) const {
  QFile file(path);
  if (!file.open(QIODevice::WriteOnly)) fail(file.errorString());
  if (file.write(contents) != contents.size() || !file.flush()) fail(qt_error_string());
}

void StagedOutput::requireRoom(const QString &failure) const {
  static const QRegularExpression full("no space left|disk is full|quota exceeded",
                                       QRegularExpression::CaseInsensitiveOption);
  if (!failure.contains(full) && !(mFolder && mFolder->isValid() && isFull(mFolder->path()))) return;
  refuse(
      tr("%1 could not be written to %2, because the disk is full. Free some space, or choose another disk.")
          .arg(mLocation.parameter, mLocation.path));
}

void StagedOutput::fail(const QString &reason) const {
  requireRoom(reason);
  refuse(tr("%1 could not be written to %2 (%3). Check that the disk has room and that you may write there.")
             .arg(mLocation.parameter, mLocation.path, reason));
}

void StagedOutput::finish(const QByteArray &style) {
  mStyle = style;
  mIsFinished = true;
}

QString StagedOutput::publish(QgsProcessingContext &context, Feedback &feedback) {
  switch (mLocation.kind) {
    case Location::Kind::Provider:
      return mDelivery(context);
    case Location::Kind::Layer:
      publishLayer(*this);
      storeStyle(mLocation.path + "|layername=" + mLocation.layer, mStyle);
      break;
    case Location::Kind::Folder:
      publishFolder(*this, feedback);
      break;
    case Location::Kind::Pattern:
    case Location::Kind::File:
      publishFile(*this, mStyle, feedback);
      break;
  }
  return mLocation.source;
}

void Staging::add(const Location &output) {
  if (output.path.isEmpty()) return;
  checkOverlaps(output);
  mOutputs.push_back(std::make_unique<StagedOutput>(output));
}

void Staging::protect(const QString &owner, const QString &source) {
  const std::optional<Location> input = locateSource(owner, source);
  if (!input) return;
  mInputs.push_back(*input);
  for (const auto &output : mOutputs) checkInputs(output->location(), sidecarsOf(output->location()));
}

const std::vector<Location> &Staging::allInputs() const {
  for (; mInputsFollowed < mInputs.size(); ++mInputsFollowed) {
    mAllInputs.push_back(mInputs[mInputsFollowed]);
    std::ranges::move(filesReadWith(mInputs[mInputsFollowed]), std::back_inserter(mAllInputs));
  }
  return mAllInputs;
}

void Staging::checkInputs(const Location &output, const QStringList &sidecars) const {
  if (output.kind == Location::Kind::Folder || output.kind == Location::Kind::Provider) return;
  const auto check = [&](const Location &written, bool isSidecar) {
    if (!QFileInfo::exists(written.path)) return;  // what is not there yet cannot be lost
    const QString stem = withoutExtension(written.path);
    for (const Location &input : allInputs()) {
      // A folder of outputs may meet one of inputs, with thousands of files in each.
      const bool isPattern = input.kind == Location::Kind::Pattern;
      if ((isPattern ? isSidecar : !input.path.startsWith(stem, Qt::CaseInsensitive)) ||
          !written.overlaps(input))
        continue;
      const bool isNamed = std::ranges::count(mInputs, input.path, &Location::path) > 0;
      refuse((isPattern
                  ? tr("%1 would overwrite %2, which is among the files of %3. Write it to another folder.")
              : isNamed ? tr("%1 would overwrite %2, which is the input %3. Choose another name.")
                        : tr("%1 would overwrite %2, which is read with the input %3. Choose another name."))
                 .arg(output.parameter, isPattern ? written.path : input.path, input.parameter));
    }
  };
  check(output, false);
  for (const QString &sidecar : sidecars)
    check({output.parameter, Location::Kind::File, resolved(sidecar)}, true);
}

void Staging::checkOverlaps(const Location &output) const {
  checkInputs(output, sidecarsOf(output));
  for (const auto &other : mOutputs) {
    if (!output.overlaps(other->location())) continue;
    refuse(tr("%1 and %2 would both be written to %3. Give each its own name.")
               .arg(other->location().parameter, output.parameter, output.path));
  }
}

void Staging::checkFileOfFolder(const StagedOutput &folder, const QString &name) const {
  checkOverlaps({folder.location().parameter, Location::Kind::File, folder.location().path + '/' + name});
}

StagedOutput *Staging::find(const QString &parameter) const {
  for (const auto &output : mOutputs)
    if (output->location().parameter == parameter) return output.get();
  return nullptr;
}

StagedOutput *Staging::open(const QString &parameter) {
  StagedOutput *output = find(parameter);
  if (output) output->mIsOpen = true;
  return output;
}

QVariantMap Staging::commit(QgsProcessingContext &context, Feedback &feedback) {
  std::erase_if(mOutputs, [](const auto &output) { return !output->mIsOpen; });
  for (const auto &output : mOutputs) {
    if (!output->mIsFinished)
      throw std::logic_error(output->location().parameter.toStdString() + " is unfinished.");
  }
  // Only now is it known which files a format has written beside its own.
  for (const auto &output : mOutputs) {
    const Location &location = output->location();
    if (location.kind != Location::Kind::File) continue;
    checkInputs(location, filesBeside(*output));
    const QString stem = withoutExtension(location.path);
    output->mHasNamesakeInput =
        QFileInfo::exists(stem + "qml") && std::ranges::any_of(allInputs(), [&](const Location &input) {
          return withoutExtension(input.path) == stem;
        });
  }
  // Copying into a database can still fail, so it goes before the renaming, which hardly can.
  std::stable_partition(mOutputs.begin(), mOutputs.end(), [](const auto &output) {
    return output->location().kind == Location::Kind::Layer ||
           output->location().kind == Location::Kind::Provider;
  });
  const StagedOutput *main = find(mMainOutput);
  const Location mainOutput = main ? main->location() : Location();
  QVariantMap sources;
  for (const auto &output : mOutputs) {
    const QString source = output->publish(context, feedback);
    sources.insert(output->location().parameter, source);
    refreshLayers(output->location(), context.project());
    if (output->mIsLoadable)
      loadOnCompletion(output->location(), source, {output->mStyle, output->mVariable}, mainOutput, context);
  }
  mOutputs.clear();
  return sources;
}

}  // namespace curvekrige
