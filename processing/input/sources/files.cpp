#include "processing/input/sources/files.h"

#include <gdal.h>

#include <QDir>

#include "curvekrige/core/parallel.h"
#include "processing/input/data/labelled.h"
#include "processing/input/formats/damage.h"
#include "processing/input/sources/members.h"
#include "processing/input/sources/stack.h"

namespace curvekrige::input {
namespace {

constexpr Index kBytesATask = 8'000'000;

/// Holds a file's messages back, so that thousands of files give each once.
struct Messages : Quiet {
  using Quiet::Quiet;
  void info(const std::string &message) override { infos << QString::fromStdString(message); }
  void warn(const std::string &message) override { warnings << QString::fromStdString(message); }

  QStringList infos, warnings;
};

struct FileResult {
  std::vector<Block> blocks;
  QStringList infos, warnings;
  QString error;
};

FileResult readOneOfMany(const Member &member, const ReadSettings &settings, const Feedback &feedback) {
  FileResult result;
  Messages messages(feedback);
  try {
    readMember(
        member, settings, std::nullopt,
        [&](Part part) { result.blocks.emplace_back(std::move(part), member.name, settings); }, messages);
  } catch (const InputError &error) {
    result.error = QString::fromUtf8(error.what());
  }
  result.infos = messages.infos;
  result.warnings = messages.warnings;
  return result;
}

Table readMany(const std::vector<Member> &members, const ReadSettings &settings, Feedback &feedback) {
  Index bytes = 1;
  for (const Member &member : members) bytes += member.bytes;
  Stack stack;
  QMap<QString, QStringList> warned;
  const auto read = [&](Index first, Index count) {
    std::vector<FileResult> results;
    for (Index k = first; k < first + count; ++k)
      results.push_back(readOneOfMany(members[k], settings, feedback));
    return results;
  };
  const auto take = [&](Index index, std::vector<FileResult> &results) {
    for (FileResult &result : results) {
      const QString &name = members[index].name;
      if (!result.error.isEmpty())
        refuse(tr("%1: %2 To do without this file, move it away or give a pattern.").arg(name, result.error));
      for (const QString &message : index++ == 0 ? result.infos : QStringList())
        logInfo(feedback, name + ": " + message);
      for (const QString &message : std::as_const(result.warnings)) warned[message] << name;
      for (Block &block : result.blocks) stack.add(std::move(block));
    }
  };
  parallelInOrder(std::ssize(members), std::clamp<Index>(kBytesATask * std::ssize(members) / bytes, 1, 16),
                  feedback, read, take);
  for (auto message = warned.cbegin(); message != warned.cend(); ++message)
    logWarning(feedback, firstNames(*message, 3) + ": " + message.key());
  Table table = stack.finish(feedback);
  logInfo(feedback, tr("Read %1 files as one table.").arg(members.size()));
  return table;
}

Table readOne(const Member &member, const FileRequest &request, const ReadSettings &settings,
              Feedback &feedback) {
  std::optional<Part> first;
  std::optional<Stack> stack;
  const auto take = [&](Part part) {
    if (!stack && !first && part.facts.empty()) return void(first = std::move(part));
    if (!stack) stack.emplace();
    if (first) stack->add({*std::exchange(first, {}), {}, settings});
    stack->add({std::move(part), {}, settings});
  };
  readMember(member, settings, request.records, take, feedback);
  return stack ? stack->finish(feedback) : first ? std::move(first->table) : Table();
}

std::vector<Member> tablesAmong(std::vector<Member> members, const FileRequest &request, Feedback &feedback) {
  if (!namesManyFiles(request.path)) return members;
  if (!request.except.isEmpty() && request.except != request.path && isReadDirectly(request.except)) {
    const std::vector<Member> list = listFiles(request.except, feedback);
    if (list.size() == 1 && members.size() > 1)
      std::erase_if(members, [&](const Member &member) { return member.path == list[0].path; });
  }
  // The text files that come with a shapefile or a GeoPackage describe it.
  const bool hasLayer = std::ranges::any_of(members,
                                            [](const Member &member) {
                                              return member.suffix() == "shp" || member.suffix() == "gpkg";
                                            }) &&
                        std::ranges::count(members, FileKind::Text, kindOf) < 3;
  QStringList passed;
  std::erase_if(members, [&](const Member &member) {
    const FileKind kind = kindOf(member);
    if (kind == FileKind::Sidecar && hasLayer) checkPacked(member.path, feedback);
    const bool isDocument = kind == FileKind::Document || (hasLayer && member.suffix() == "txt");
    if (isDocument) passed << member.name;
    return isDocument || kind == FileKind::Sidecar;
  });
  if (members.empty()) {
    refuse(passed.isEmpty() ? tr("No file was found. Check the folder or pattern.")
                            : tr("None of the files is a table: %1. Check the folder or pattern.")
                                  .arg(firstNames(passed, 8)));
  }
  if (!passed.isEmpty()) {
    logWarning(feedback, tr("%1 file(s) are no tables, and are not read: %2.")
                             .arg(QString::number(passed.size()), firstNames(passed, 8)));
  }
  return members;
}

/// Of the last part of the path that has no star.
QString tableName(const QString &path) {
  QFileInfo file(QDir::cleanPath(QFileInfo(path).absoluteFilePath()));
  while (file.fileName().contains('*') && !file.exists()) file = QFileInfo(file.path());
  const QString name = file.isDir() ? file.fileName() : file.completeBaseName();
  return file.suffix() == "gz" ? QFileInfo(name).completeBaseName() : name;
}

/// GDAL takes any text of numbers for a grid in its XYZ format.
bool hasOwnDriver(const QString &path) {
  const GDALDriverH driver = GDALIdentifyDriver(path.toUtf8().constData(), nullptr);
  return driver && std::string_view(GDALGetDriverShortName(driver)) != "XYZ";
}

/// QGIS would reject it without naming the cause.
bool isCutWorkbook(const QString &path) {
  try {
    if (QStringList{"xlsx", "xlsm", "ods"}.contains(Member{path, {}}.suffix())) checkZip(path, Feedback());
    return false;
  } catch (const InputError &) {
    return true;
  }
}

}  // namespace

bool isReadDirectly(const QString &path) {
  if (namesManyFiles(path)) return true;
  if (!QFileInfo(path).isFile()) return false;
  const FileKind kind = kindOf({path, {}});
  return kind == FileKind::Text || kind == FileKind::NetCdf || path.endsWith(".gz", Qt::CaseInsensitive) ||
         lacksDriver({path, {}}) || isCutWorkbook(path) || (kind == FileKind::Unknown && !hasOwnDriver(path));
}

Table readFiles(const FileRequest &request, const ReadSettings &settings, Feedback &feedback) {
  const std::vector<Member> members = tablesAmong(listFiles(request.path, feedback), request, feedback);
  if (members.empty()) refuse(tr("The file is gone. Check the path."));
  const auto read = [&](Feedback &log) { return readOne(members[0], request, settings, log); };
  Table table = members.size() > 1             ? readMany(members, settings, feedback)
                : namesManyFiles(request.path) ? labelled(members[0].name, feedback, read)
                                               : read(feedback);
  table.name = tableName(request.path);
  return table;
}

}  // namespace curvekrige::input
