#include "processing/input/formats/damage.h"

#include <cpl_string.h>
#include <cpl_vsi.h>

#include <QRegularExpression>
#include <boost/crc.hpp>
#include <cmath>
#include <set>

#include "processing/input/data/limits.h"
#include "processing/input/data/messages.h"
#include "processing/input/text/strings.h"

namespace curvekrige::input {
namespace {

constexpr uint64_t kPiece = 1 << 20;

/// Reads a file in which anything missing is damage.
class StrictFile {
public:
  explicit StrictFile(const QString &path)
      : mPath(path), mFile(VSIFOpenL(path.toUtf8().constData(), "rb"), VSIFCloseL) {
    CPLErrorReset();
  }

  [[noreturn]] void fail() const { refuseDamaged(mPath); }
  bool isOpen() const { return mFile != nullptr; }
  uint64_t position() const { return VSIFTellL(mFile.get()); }
  void seek(uint64_t position) {
    if (position > INT64_MAX || VSIFSeekL(mFile.get(), position, SEEK_SET) != 0) fail();
  }
  /// Leaves the position at the start.
  uint64_t size() {
    VSIFSeekL(mFile.get(), 0, SEEK_END);
    const uint64_t size = position();
    seek(0);
    return size;
  }

  std::string readUpTo(uint64_t count) {
    std::string bytes(count, '\0');
    bytes.resize(VSIFReadL(bytes.data(), 1, count, mFile.get()));
    if (CPLGetLastErrorType() == CE_Failure) fail();
    return bytes;
  }
  std::string read(uint64_t count) {
    std::string bytes = readUpTo(count);
    if (bytes.size() < count) fail();
    return bytes;
  }
  /// A compressed file's checksum is tested at its end.
  void readToEnd(const Feedback &feedback) {
    while (readUpTo(kPiece).size() == kPiece) {
      feedback.throwIfCancelled();
      checkFileLimits(1, static_cast<Index>(position()));
    }
  }

private:
  QString mPath;
  QuietFiles mQuiet;
  std::unique_ptr<VSILFILE, decltype(&VSIFCloseL)> mFile;
};

uint64_t bigEndian(std::string_view bytes) {
  uint64_t number = 0;
  for (const char byte : bytes) number = number << 8 | static_cast<uint8_t>(byte);
  return number;
}

uint64_t littleEndian(std::string_view bytes, size_t at, size_t count) {
  const std::string_view part = bytes.substr(std::min(at, bytes.size()), count);
  return bigEndian(std::string(part.rbegin(), part.rend()));
}

/// Where a variable's values lie, or those of all records.
struct Extent {
  double begin = 0, end = 0;
  double record = 0;  ///< The size of one, if it holds several variables
};

/// The header of the classic, 64-bit offset and CDF-5 formats, which differ in the widths of their numbers.
/// Sizes are doubles, so that a corrupt one cannot overflow.
class ClassicHeader {
public:
  ClassicHeader(StrictFile &file, uint64_t size, int version) : mFile(file), mSize(size), mVersion(version) {}

  std::vector<Extent> extents() {
    mFile.seek(4);
    const std::string counted = mFile.read(mVersion == 5 ? 8 : 4);
    const bool isStreamed = counted.find_first_not_of('\xff') == kNowhere;
    const double records = isStreamed ? 0 : static_cast<double>(bigEndian(counted));
    std::vector<double> lengths;
    for (uint64_t k = listLength(); k > 0; --k) {
      skip(static_cast<double>(count()));
      lengths.push_back(static_cast<double>(count()));
    }
    skipAttributes();
    std::vector<Extent> all;
    Extent first{kInfinity};
    double lastSlab = 0;
    for (uint64_t k = listLength(); k > 0; --k) {
      skip(static_cast<double>(count()));
      double slab = 1;
      bool isRecord = false;
      for (uint64_t rank = count(); rank > 0; --rank) {
        const uint64_t dimension = count();
        if (dimension >= lengths.size()) mFile.fail();
        isRecord = isRecord || lengths[dimension] == 0;
        slab = std::min(1e30, slab * std::max(1.0, lengths[dimension]));
      }
      skipAttributes();
      slab *= itemSize();
      count();  // the size again, but capped at 4 GB
      const auto begin = static_cast<double>(bigEndian(mFile.read(mVersion == 1 ? 4 : 8)));
      if (!isRecord) {
        all.push_back({begin, begin + slab});
        continue;
      }
      first = {std::min(first.begin, begin), std::max(first.end, begin + slab), first.record + padded(slab)};
      lastSlab = slab;
    }
    const bool isLone = first.record == padded(lastSlab);  // such a variable has no padding
    if (records > 0 && first.record > 0) {
      all.push_back({first.begin, first.end + (records - 1) * (isLone ? lastSlab : first.record),
                     isLone ? 0 : first.record});
    }
    return all;
  }

private:
  static double padded(double bytes) { return 4 * std::ceil(bytes / 4); }
  uint64_t count() { return bigEndian(mFile.read(mVersion == 5 ? 8 : 4)); }
  uint64_t listLength() {
    mFile.read(4);
    return count();
  }
  double itemSize() {
    constexpr std::array kByType{1, 1, 2, 4, 4, 8, 1, 2, 4, 8, 8};
    const uint64_t type = bigEndian(mFile.read(4));
    if (type < 1 || type > kByType.size()) mFile.fail();
    return kByType.at(type - 1);
  }
  void skip(double bytes) {
    if (bytes > static_cast<double>(mSize)) mFile.fail();
    mFile.seek(mFile.position() + static_cast<uint64_t>(padded(bytes)));
  }
  void skipAttributes() {
    for (uint64_t k = listLength(); k > 0; --k) {
      skip(static_cast<double>(count()));
      const double size = itemSize();
      skip(size * static_cast<double>(count()));
    }
  }

  StrictFile &mFile;
  uint64_t mSize;
  int mVersion;
};

/// The NetCDF library fills a cut file up with zeros when it is opened for writing, as QGIS does with any
/// layer. Real zeros come with other zeros, or fill a whole variable. These begin amid varied values, or take
/// the time of the last record too.
bool isFilledUp(StrictFile &file, uint64_t size, const std::vector<Extent> &extents) {
  constexpr uint64_t kWord = 8, kFewestWords = 16, kMostWords = 4096;
  uint64_t zeros = size;  // where they begin
  for (uint64_t count = kWord * kFewestWords; zeros > 0; count = kPiece) {
    count = std::min(count, zeros);
    zeros -= count;
    file.seek(zeros);
    if (const size_t last = file.read(count).find_last_not_of('\0'); last != kNowhere) {
      zeros += last + 1;
      break;
    }
  }
  const auto start = static_cast<double>(zeros);
  for (const Extent &extent : extents) {
    if (extent.record > 0 && extent.end - start >= extent.record && start > extent.begin + extent.record)
      return true;
    if (extent.record > 0 || extent.begin >= start || extent.end - start < kWord * kFewestWords) continue;
    const uint64_t count = std::min(kMostWords, (zeros - static_cast<uint64_t>(extent.begin)) / kWord);
    file.seek(zeros - count * kWord);
    std::multiset<std::string> words;
    while (words.size() < count) words.insert(file.read(kWord));
    if (100 * words.count(std::string(kWord, '\0')) <= count &&
        std::set(words.begin(), words.end()).size() >= 2 * kFewestWords)
      return true;
  }
  return false;
}

/// NetCDF-4 is HDF5, whose superblock has the file's end as its third address.
uint64_t hdfEnd(std::string_view start) {
  const uint64_t version = littleEndian(start, 8, 1), width = littleEndian(start, version < 2 ? 13 : 9, 1);
  if (version > 3 || width > 8) return 0;
  return littleEndian(start, (version < 2 ? 24 + 4 * version : 12) + 2 * width, width);
}

/// Octal, or binary after a first byte of 128.
uint64_t tarNumber(std::string_view field) {
  if (field[0] == '\x80') return bigEndian(field.substr(1));
  return std::strtoull(std::string(field).c_str(), nullptr, 8);
}

bool isTarHeader(std::string block) {
  const auto stated = static_cast<int64_t>(tarNumber(std::string_view(block).substr(148, 8)));
  block.replace(148, 8, 8, ' ');
  int64_t sum = 0, signedSum = 0;  // old programs summed signed bytes
  for (const char byte : block) {
    sum += static_cast<uint8_t>(byte);
    signedSum += static_cast<int8_t>(byte);
  }
  return stated == sum || stated == signedSum;
}

struct ZipDirectory {
  uint64_t start = 0, size = 0;
  uint64_t shift = 0;  ///< Of all offsets, where something precedes the archive
};

ZipDirectory findZipDirectory(StrictFile &file) {
  constexpr uint64_t kLongestEnding = 65535 + 22 + 20;
  const uint64_t size = file.size(), from = size - std::min(size, kLongestEnding);
  file.seek(from);
  const std::string tail = file.read(size - from);
  const size_t at = tail.rfind("PK\5\6");
  if (at == kNowhere) file.fail();
  if (at >= 20 && tail.compare(at - 20, 4, "PK\6\7") == 0) {
    file.seek(littleEndian(tail, at - 12, 8));
    const std::string wide = file.read(56);
    return {littleEndian(wide, 48, 8), littleEndian(wide, 40, 8)};
  }
  const uint64_t length = littleEndian(tail, at + 12, 4), offset = littleEndian(tail, at + 16, 4);
  if (offset + length > from + at) file.fail();
  return {from + at - length, length, from + at - length - offset};
}

struct ZipEntry {
  uint64_t size, offset, checksum;
};

/// Sizes and offsets beyond 4 GB are in an extra field, in this order.
ZipEntry zipEntry(std::string_view header, std::string_view extra) {
  std::array numbers{littleEndian(header, 24, 4), littleEndian(header, 20, 4), littleEndian(header, 42, 4)};
  size_t at = 0;
  while (at + 4 <= extra.size() && littleEndian(extra, at, 2) != 1) at += 4 + littleEndian(extra, at + 2, 2);
  for (uint64_t &number : numbers)
    if (number == UINT32_MAX) number = littleEndian(extra, std::exchange(at, at + 8) + 4, 8);
  return {numbers[1], numbers[2], littleEndian(header, 16, 4)};
}

}  // namespace

void refuseDamaged(const QString &path) {
  static const QRegularExpression before(R"(^(?:/vsi\w+/|\{)*(?:[^}]*/)?)");
  refuse(
      tr("'%1' is damaged or cut short. Download it again.").arg(QString(path).remove(before).remove('}')));
}

void checkNetCdfLength(const QString &path) {
  StrictFile file(path);
  if (!file.isOpen()) return;
  const std::string start = file.readUpTo(64);
  const bool isClassic =
      start.size() > 3 && start.starts_with("CDF") && std::string_view("\1\2\5").find(start[3]) != kNowhere;
  if (!isClassic && !start.starts_with("\x89HDF\r\n\x1a\n")) return;
  const uint64_t size = file.size();
  if (!isClassic) return start.size() < 64 || size < hdfEnd(start) ? file.fail() : void();
  const std::vector<Extent> extents = ClassicHeader(file, size, start[3]).extents();
  for (const Extent &extent : extents)
    if (extent.end > static_cast<double>(size)) file.fail();
  if (isFilledUp(file, size, extents)) {
    refuse(tr("'%1' ends in zeros, as a file does that was cut short and then opened in QGIS. Download it "
              "again. If "
              "the zeros are real, convert it with nccopy -k nc4.")
               .arg(path.section('/', -1)));
  }
}

void checkTar(const QString &path, const Feedback &feedback) {
  constexpr uint64_t kBlock = 512;
  const bool isCompressed = path.endsWith("gz", Qt::CaseInsensitive);
  StrictFile file((isCompressed ? "/vsigzip/" : "") + path);
  if (!file.isOpen()) file.fail();
  for (std::string block; (block = file.read(kBlock)).find_first_not_of('\0') != kNowhere;) {
    feedback.throwIfCancelled();
    const uint64_t size = tarNumber(std::string_view(block).substr(124, 12));
    if (!isTarHeader(block) || size > INT64_MAX / 2) file.fail();
    checkFileLimits(1, static_cast<Index>(file.position()));
    uint64_t rest = (size + kBlock - 1) / kBlock * kBlock;
    if (!isCompressed) file.seek(file.position() + std::exchange(rest, 0));
    for (; rest > 0; feedback.throwIfCancelled()) rest -= file.read(std::min(rest, kPiece)).size();
  }
  if (isCompressed) file.readToEnd(feedback);
}

void checkZip(const QString &path, const Feedback &feedback) {
  StrictFile file(path);
  if (!file.isOpen()) file.fail();
  const ZipDirectory directory = findZipDirectory(file);
  std::vector<ZipEntry> stored;
  for (file.seek(directory.start); file.position() - directory.start < directory.size;) {
    const std::string header = file.read(46);
    if (!header.starts_with("PK\1\2")) file.fail();
    const bool isEncrypted = (littleEndian(header, 8, 2) & 1) != 0;
    file.read(littleEndian(header, 28, 2));
    const std::string extra = file.read(littleEndian(header, 30, 2));
    file.read(littleEndian(header, 32, 2));
    if (littleEndian(header, 10, 2) == 0 && !isEncrypted) stored.push_back(zipEntry(header, extra));
  }
  for (const ZipEntry &entry : stored) {
    file.seek(entry.offset + directory.shift);
    const std::string header = file.read(30), name = file.read(littleEndian(header, 26, 2));
    file.read(littleEndian(header, 28, 2));
    boost::crc_32_type checksum;
    for (uint64_t rest = entry.size; rest > 0; feedback.throwIfCancelled()) {
      const std::string piece = file.read(std::min(rest, kPiece));
      checksum.process_bytes(piece.data(), piece.size());
      rest -= piece.size();
    }
    if (checksum.checksum() != entry.checksum) refuseDamaged('{' + path + "}/" + excerpt(fromUtf8(name)));
  }
}

void checkPacked(const QString &path, const Feedback &feedback) {
  static const QRegularExpression zipped(R"(\.(zip|xlsx|xlsm|ods|kmz)$)",
                                         QRegularExpression::CaseInsensitiveOption),
      packed("^/vsi(zip|gzip)/(?!.*://)");
  const auto readThrough = [&](const QString &member) {
    if (StrictFile file(member); file.isOpen()) file.readToEnd(feedback);
  };
  if (path.contains(packed) && !path.contains(zipped)) readThrough(path);
  if (path.startsWith("/vsi") || !path.contains(zipped) || !StrictFile(path).isOpen()) return;
  checkZip(path, feedback);
  const QuietFiles quiet;
  const QString folder = "/vsizip/{" + path + '}';
  const CPLStringList names(VSIReadDirRecursive(folder.toUtf8().constData()));
  for (int k = 0; k < names.size(); ++k)
    if (const QString name = QString::fromUtf8(names[k]); !name.endsWith('/'))
      readThrough(folder + '/' + name);
}

}  // namespace curvekrige::input
