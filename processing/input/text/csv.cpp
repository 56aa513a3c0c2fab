#include "processing/input/text/csv.h"

#include <cstring>
#include <map>

#include "processing/input/data/messages.h"
#include "processing/input/text/strings.h"

namespace curvekrige::input {
namespace {

bool isLineEnd(char c) { return c == '\n' || c == '\r'; }

/// Moves each cell's text forward over the separators and quotes before it.
class Splitter {
public:
  Splitter(Cells &cells, char separator)
      : mCells(cells), mText(cells.text.data()), mSize(cells.text.size()), mSeparator(separator) {}

  bool atEnd() const { return mRead == mSize; }
  double share() const { return static_cast<double>(mRead) / static_cast<double>(mSize); }
  /// The row where a quote opened that never closed, or -1.
  Index openQuote() const { return mOpenQuote; }

  void readLine() {
    if (!isLineEnd(mText[mRead])) {
      mCells.beginRow();
      mIsComment = isCommentText({mText + mRead, mSize - mRead});
      while (readCell()) ++mRead;
    }
    if (!atEnd()) ++mRead;
  }

private:
  bool isPadding(char c) const { return c == ' ' || (c == '\t' && mSeparator != '\t'); }
  bool isSeparator(char c) const { return c == mSeparator || (mSeparator == ' ' && c == '\t'); }

  /// Returns whether another cell follows.
  bool readCell() {
    const size_t first = mWrite;
    while (!atEnd() && isPadding(mText[mRead])) ++mRead;
    if (!atEnd() && mText[mRead] == '"') readQuoted();
    readBare();
    while (mWrite > first && isBlank(mText[mWrite - 1])) --mWrite;
    // An apostrophe keeps a spreadsheet from evaluating what follows, and is no part of the text.
    if (mWrite > first + 2 && mText[first] == '\'' && std::strchr("=+-@", mText[first + 1])) {
      std::memmove(mText + first, mText + first + 1, --mWrite - first);
    }
    mCells.endCell(mWrite);
    return !atEnd() && isSeparator(mText[mRead]);
  }

  /// Works on copies of the members, which the compiler must otherwise fetch again after each byte written.
  void readBare() {
    const char separator = mSeparator, other = separator == ' ' ? '\t' : separator,
               *from = mText + mRead, *const end = mText + mSize;
    char *to = mText + mWrite;
    while (from != end && *from != separator && *from != other && !isLineEnd(*from)) *to++ = *from++;
    mRead = from - mText;
    mWrite = to - mText;
  }

  void readQuoted() {
    ++mRead;
    while (!atEnd() && isBlank(mText[mRead])) ++mRead;
    while (!atEnd()) {
      if (mIsComment && isLineEnd(mText[mRead])) return;
      const char c = mText[mRead++];
      if (c == '"') {
        if (atEnd() || mText[mRead] != '"') return;
        ++mRead;
      }
      mText[mWrite++] = c;
    }
    mOpenQuote = mCells.rowCount();
  }

  Cells &mCells;
  char *mText;
  size_t mSize, mRead = 0, mWrite = 0;
  char mSeparator;
  bool mIsComment = false;  ///< A quote in one ends with its line
  Index mOpenQuote = -1;
};

/// The first lines that are no comments.
std::string sampleOf(std::string_view text) {
  constexpr size_t kSampleBytes = 1 << 20;
  constexpr int kSampleLines = 300;
  std::string sample;
  for (int lines = 0; !text.empty() && lines < kSampleLines && sample.size() < kSampleBytes;) {
    const auto length = static_cast<size_t>(std::ranges::find_if(text, isLineEnd) - text.begin());
    if (length > 0 && !isCommentText(text)) {
      sample.append(text.substr(0, std::min(length, kSampleBytes))).push_back('\n');
      ++lines;
    }
    text.remove_prefix(std::min(length + 1, text.size()));
  }
  return sample;
}

/// How a separator splits the lines.
struct Evenness {
  int evenData = 0;  ///< The most lines of one length that have a cell such as a number or a date
  int even = 0;      ///< The most lines of one length
  int all = 0;
  uint32_t cells = 0;  ///< That length
  bool endsInTable = false;
};

Evenness evenLines(std::string_view sample, char separator) {
  Cells cells{std::string(sample)};
  Splitter splitter(cells, separator);
  while (!splitter.atEnd()) splitter.readLine();
  const auto isData = [&](Index row) {
    for (Index column = 0; column < cells.rows[row].size; ++column) {
      const std::string_view text = cells.at(row, column);
      if (!text.empty() && isDigit(text.back()) && text.find_first_not_of("0123456789+-.,:/<") == kNowhere)
        return true;
    }
    return false;
  };
  std::map<uint32_t, int> counts, dataCounts;
  Evenness found{.all = static_cast<int>(cells.rowCount())};
  for (Index row = 0; row < cells.rowCount(); ++row) {
    const uint32_t size = cells.rows[row].size;
    if (size < 2) continue;
    if (++counts[size] > found.even) std::tie(found.even, found.cells) = std::pair(counts[size], size);
    if (isData(row)) found.evenData = std::max(found.evenData, ++dataCounts[size]);
    if (row > 0 && row + 1 == cells.rowCount())
      found.endsInTable = size > 2 && cells.rows[row - 1].size == size && isData(row);
  }
  return found;
}

}  // namespace

char findSeparator(std::string_view text) {
  if (text.starts_with('"')) text.remove_prefix(text.substr(1).starts_with("sep=") ? 1 : 0);
  if (text.size() > 4 && text.starts_with("sep=") && !isLineEnd(text[4])) return text[4];
  char best = ',';
  const std::string sample = sampleOf(text);
  Evenness most;
  for (const char separator : {'\t', ';', ',', '|'}) {
    const Evenness found = evenLines(sample, separator);
    // Above a short list, the commas of the prose may outnumber its rows.
    const bool outdoesProse = most.endsInTable && !found.endsInTable && found.evenData < most.evenData;
    if (found.even > most.even && !outdoesProse) std::tie(best, most) = std::pair(separator, found);
  }
  const Evenness bySpaces = evenLines(sample, ' ');
  // A list that is lined up with spaces may have a comma in each name.
  const bool isLinedUp = best == ',' && !most.endsInTable && most.cells == 2 && bySpaces.cells > 4 &&
                         sample.find("  ") != std::string::npos;
  const bool isSpaced = !most.endsInTable && 4 * most.even < bySpaces.all && bySpaces.even > most.even;
  return isLinedUp || isSpaced ? ' ' : best;
}

Cells splitCsv(std::string text, char separator, Feedback &feedback) {
  Cells cells{std::move(text)};
  const auto lines = std::ranges::count(cells.text, '\n') + 1;
  cells.rows.reserve(lines);
  cells.bounds.reserve(std::ranges::count(cells.text, separator) + lines + 1);
  Splitter splitter(cells, separator);
  for (double next = 0; !splitter.atEnd();) {
    if (splitter.share() >= next) {
      next = splitter.share() + 0.01;
      feedback.throwIfCancelled();
      feedback.progress(splitter.share());
    }
    splitter.readLine();
  }
  if (splitter.openQuote() >= 0) {
    refuse(tr("A quotation mark in row %1 is never closed. Close or remove it.").arg(splitter.openQuote()));
  }
  cells.text.resize(cells.bounds.back());
  return cells;
}

}  // namespace curvekrige::input
