#include "processing/input/sources/listing.h"

#include <cpl_string.h>
#include <cpl_vsi.h>

#include <QDir>
#include <QRegularExpression>

#include "processing/input/data/limits.h"
#include "processing/input/data/messages.h"
#include "processing/input/formats/damage.h"
#include "processing/input/table/variables.h"

namespace curvekrige::input {
namespace {

constexpr int kDeepestArchive = 2, kDeepestFolder = 32;

/// The prefix of GDAL's file system for this kind of archive, or nothing.
QString archivePrefix(const QString &name) {
  static const QRegularExpression tar(R"(\.(tar|tgz|tar\.gz)$)", QRegularExpression::CaseInsensitiveOption);
  return name.endsWith(".zip", Qt::CaseInsensitive) ? "/vsizip/" : name.contains(tar) ? "/vsitar/" : "";
}

/// The longest start of the path that exists, and the names that follow it.
std::pair<QString, QStringList> splitAtDisk(const QString &path) {
  QString start = QDir::cleanPath(QFileInfo(path).absoluteFilePath());
  QStringList rest;
  while (!QFileInfo::exists(start) && QFileInfo(start).path() != start) {
    rest.prepend(QFileInfo(start).fileName());
    start = QFileInfo(start).path();
  }
  return {start, rest};
}

class Walk {
public:
  explicit Walk(const Feedback &feedback) : mFeedback(feedback) {}

  void visit(const QString &path, const QString &name, const QStringList &patterns, int archives, int depth) {
    mFeedback.throwIfCancelled();
    VSIStatBufL status{};
    if (VSIStatL(path.toUtf8().constData(), &status) != 0)
      refuse(tr("'%1' cannot be reached. Restore or remove it.").arg(name));
    const QString prefix = VSI_ISDIR(status.st_mode) ? QString() : archivePrefix(path);
    if (!VSI_ISDIR(status.st_mode) && prefix.isEmpty()) {
      if (patterns.isEmpty() && VSI_ISREG(status.st_mode)) add({path, name, status.st_size});
      return;
    }
    archives += !prefix.isEmpty();
    if (archives > kDeepestArchive || depth > kDeepestFolder)
      refuse(tr("'%1' lies too deep in archives or folders. Unpack or move it.").arg(name));
    // A link may lead back to a folder above it.
    if (const QString real = QFileInfo(path).canonicalFilePath(); !real.isEmpty()) {
      if (mSeen.contains(real)) return;
      mSeen << real;
    }
    const QString folder =
        prefix.isEmpty() ? path : prefix + (path.count('{') != path.count('}') ? path : '{' + path + '}');
    const QString shown = name.isEmpty() ? QFileInfo(path).fileName() : name;
    const QStringList entries = entriesOf(folder, shown, !prefix.isEmpty());
    if (!prefix.isEmpty()) (prefix == "/vsizip/" ? checkZip : checkTar)(path, mFeedback);
    for (const QString &entry : entries) {
      if (patterns.isEmpty() || NamePattern(patterns[0]).matches(entry))
        visit(folder + '/' + entry, name.isEmpty() ? entry : name + '/' + entry, patterns.mid(1), archives,
              depth + 1);
    }
  }

  std::vector<Member> members;

private:
  static QStringList entriesOf(const QString &folder, const QString &name, bool isArchive) {
    const CPLStringList found(VSIReadDir(folder.toUtf8().constData()));
    if (found.empty() && (isArchive || (QFileInfo::exists(folder) && !QDir(folder).isReadable()))) {
      refuse((isArchive ? tr("The archive '%1' is empty or damaged. Download it again.")
                        : tr("The folder '%1' cannot be read. Check its permissions."))
                 .arg(name));
    }
    QStringList entries;
    for (int k = 0; k < found.size(); ++k) {
      const QString entry = QString::fromUtf8(found[k]);
      if (isArchive && entry == "..")
        refuse(tr("The archive '%1' has names that lead out of it. Pack its files anew.").arg(name));
      if (!entry.isEmpty() && !entry.startsWith('.') && !entry.startsWith("~$") && entry != "__MACOSX")
        entries << entry;
    }
    entries.sort();
    checkFileLimits(entries.size(), 0);
    return entries;
  }

  void add(Member member) {
    mBytes += std::clamp<Index>(member.bytes, 0, kMostUnpackedBytes + 1);
    members.push_back(std::move(member));
    checkFileLimits(std::ssize(members), mBytes);
  }

  const Feedback &mFeedback;
  QSet<QString> mSeen;
  Index mBytes = 0;
};

}  // namespace

QString Member::suffix() const {
  const QString lower = path.toLower();
  return QFileInfo(lower.endsWith(".gz") ? lower.chopped(3) : lower).suffix();
}

bool namesManyFiles(const QString &path) {
  if (path.isEmpty() || path.startsWith("/vsi") || path.contains('|') || path.contains("://") ||
      path.contains("='"))
    return false;
  const auto [start, rest] = splitAtDisk(path);
  if (!QFileInfo(start).isDir()) return !archivePrefix(start).isEmpty();
  return rest.isEmpty() ? !start.endsWith(".gdb", Qt::CaseInsensitive) : rest[0].contains('*');
}

std::vector<Member> listFiles(const QString &path, const Feedback &feedback) {
  const QuietFiles quiet;
  const auto [start, rest] = splitAtDisk(path);
  const bool isPlain = QFileInfo(start).isFile() && archivePrefix(start).isEmpty();
  Walk walk(feedback);
  walk.visit(start, isPlain ? QFileInfo(start).fileName() : QString(), rest, 0, 0);
  return std::move(walk.members);
}

bool coversFile(const QString &path, const QString &file) {
  const auto [start, rest] = splitAtDisk(path);
  const QString root = QFileInfo(start).canonicalFilePath();
  if (file == root) return true;
  if (!file.startsWith(root + '/')) return false;
  const QStringList names = file.mid(root.size() + 1).split('/');
  for (int k = 0; k < std::min(names.size(), rest.size()); ++k)
    if (!NamePattern(rest[k]).matches(names[k])) return false;
  return true;
}

std::string readBytes(const Member &member, const Feedback &feedback) {
  constexpr size_t kChunk = 1 << 22;
  const QuietFiles quiet;
  const bool isCompressed = member.path.endsWith(".gz", Qt::CaseInsensitive);
  checkTableBytes(member.bytes);
  CPLErrorReset();
  const std::unique_ptr<VSILFILE, decltype(&VSIFCloseL)> file(
      VSIFOpenL(((isCompressed ? "/vsigzip/" : "") + member.path).toUtf8().constData(), "rb"), VSIFCloseL);
  if (!file) refuse(tr("The file cannot be opened. Check that it is whole, and that you may read it."));
  std::string bytes;
  bytes.reserve(member.bytes + 1);
  for (size_t wanted = 0, got = 0; got == wanted;) {
    feedback.throwIfCancelled();
    const size_t size = bytes.size();
    wanted = isCompressed ? std::clamp<size_t>(size, 1 << 16, kChunk)
                          : std::min<size_t>(kChunk, member.bytes + 1 - size);
    bytes.resize(size + wanted);
    got = wanted == 0 ? 1 : VSIFReadL(bytes.data() + size, 1, wanted, file.get());
    bytes.resize(size + std::min(got, wanted));
    checkTableBytes(std::ssize(bytes));
  }
  if (CPLGetLastErrorType() == CE_Failure || (!isCompressed && std::ssize(bytes) != member.bytes))
    refuseDamaged(member.path);
  return bytes;
}

}  // namespace curvekrige::input
