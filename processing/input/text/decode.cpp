#include "processing/input/text/decode.h"

#include <cpl_conv.h>
#include <cpl_error.h>
#include <cpl_string.h>

#include <QtEndian>

#include "processing/input/data/messages.h"
#include "processing/input/text/strings.h"

namespace curvekrige::input {
namespace {

std::string fromUtf16(std::string_view bytes, bool isBigEndian) {
  QString text(static_cast<int>(bytes.size() / 2), QChar());
  if (isBigEndian) {
    qFromBigEndian<quint16>(bytes.data(), text.size(), text.data());
  } else {
    qFromLittleEndian<quint16>(bytes.data(), text.size(), text.data());
  }
  return text.toStdString();
}

/// The length of the UTF-8 sequence that starts the text, or 0 if none does.
size_t sequenceLength(std::string_view text) {
  const auto lead = static_cast<unsigned char>(text[0]);
  if (lead < 0x80) return 1;
  if (lead < 0xC2 || lead > 0xF4) return 0;
  const size_t length = lead < 0xE0 ? 2 : lead < 0xF0 ? 3 : 4;
  if (length > text.size()) return 0;
  const auto continues = [](char c) { return (c & 0xC0) == 0x80; };
  return std::ranges::all_of(text.substr(1, length - 1), continues) ? length : 0;
}

std::string recode(const std::string &bytes, const QString &encoding) {
  const CPLErrorHandlerPusher quiet(CPLQuietErrorHandler);
  CPLErrorReset();
  const std::unique_ptr<char, decltype(&VSIFree)> text(
      CPLRecode(bytes.c_str(), encoding.toUtf8().constData(), CPL_ENC_UTF8), VSIFree);
  if (QByteArray(CPLGetLastErrorMsg()).contains("Recode from")) {
    refuse(
        tr("ENCODING '%1' is not known. Use a name such as CP1251, ISO-8859-2 or SHIFT_JIS.").arg(encoding));
  }
  return text.get();
}

/// Keeps what is UTF-8, and reads each other byte as Windows-1252.
std::string mendStrayBytes(std::string_view bytes) {
  std::string text;
  while (!bytes.empty()) {
    const size_t length = sequenceLength(bytes);
    text += length ? std::string(bytes.substr(0, length)) : recode({bytes[0]}, "CP1252");
    bytes.remove_prefix(std::max<size_t>(length, 1));
  }
  return text;
}

}  // namespace

std::string decodeText(std::string bytes, const QString &encoding, Feedback &feedback) {
  const std::string_view view = bytes;
  if (view.starts_with("\xFF\xFE") || view.starts_with("\xFE\xFF")) {
    bytes = fromUtf16(view.substr(2), view[0] == '\xFE');
  } else if (view.size() >= 4 && ((!view[1] && !view[3]) || (!view[0] && !view[2]))) {
    bytes = fromUtf16(view, !view[0]);
  }
  if (bytes.starts_with("\xEF\xBB\xBF")) bytes.erase(0, 3);
  while (bytes.ends_with('\0') || bytes.ends_with('\x1A')) bytes.pop_back();
  if (bytes.find('\0') != std::string::npos) refuse(tr("The file is not text. Save it as CSV in UTF-8."));
  if (isAscii(bytes)) return bytes;

  size_t sound = 0, stray = 0;
  for (std::string_view rest = bytes; !rest.empty();) {
    const size_t length = sequenceLength(rest);
    sound += length > 1;
    stray += length == 0;
    rest.remove_prefix(std::max<size_t>(length, 1));
  }
  if (stray == 0) return bytes;
  if (!encoding.isEmpty()) return recode(bytes, encoding);
  logWarning(feedback,
             tr("Some text is not UTF-8, and was read as Windows-1252. If names look wrong, set ENCODING."));
  return sound >= stray ? mendStrayBytes(bytes) : recode(bytes, "CP1252");
}

}  // namespace curvekrige::input
