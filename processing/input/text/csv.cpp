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
    while (!atEnd() && !isSeparator(mText[mRead]) && !isLineEnd(mText[mRead]))
      mText[mWrite++] = mText[mRead++];
    while (mWrite > first && isBlank(mText[mWrite - 1])) --mWrite;
    // An apostrophe keeps a spreadsheet from evaluating what follows, and is no part of the text.
    if (mWrite > first + 2 && mText[first] == '\'' && std::strchr("=+-@", mText[first + 1])) {
      std::memmove(mText + first, mText + first + 1, --mWrite - first);
    }
    mCells.endCell(mWrite);
    return !atEnd() && isSeparator(mText[mRead]);
  }

  void readQuoted() {
    ++mRead;
    while (!atEnd() && isBlank(mText[mRead])) ++mRead;
    while (!atEnd()) {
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
  Index mOpenQuote = -1;
};

/// The number of lines that the separator splits into the commonest number of cells, and that of all lines.
std::pair<int, int> evenLines(std::string_view text, char separator) {
  constexpr size_t kSampleBytes = 1 << 20;
  constexpr Index kSampleRows = 300;
  Cells cells{std::string(text.substr(0, kSampleBytes))};
  Splitter splitter(cells, separator);
  while (!splitter.atEnd() && cells.rowCount() < kSampleRows) splitter.readLine();
  std::map<uint32_t, int> counts;
  int even = 0, all = 0;
  for (Index row = 0; row < cells.rowCount(); ++row) {
    if (cells.at(row, 0).starts_with('#')) continue;
    ++all;
    if (cells.rows[row].size > 1) even = std::max(even, ++counts[cells.rows[row].size]);
  }
  return {even, all};
}

}  // namespace

char findSeparator(std::string_view text) {
  if (text.starts_with('"')) text.remove_prefix(text.substr(1).starts_with("sep=") ? 1 : 0);
  if (text.size() > 4 && text.starts_with("sep=") && !isLineEnd(text[4])) return text[4];
  char best = ',';
  int most = 0;
  for (const char separator : {'\t', ';', ',', '|'}) {
    const int even = evenLines(text, separator).first;
    if (even > most) std::tie(best, most) = std::pair(separator, even);
  }
  const auto [bySpaces, all] = evenLines(text, ' ');
  return 4 * most < all && bySpaces > most ? ' ' : best;
}

Cells splitCsv(std::string text, char separator, Feedback &feedback) {
  Cells cells{std::move(text)};
  const auto lines = std::ranges::count(cells.text, '\n') + 1;
  cells.rows.reserve(lines);
  cells.bounds.reserve(std::ranges::count(cells.text, separator) + lines + 1);
  Splitter splitter(cells, separator);
  for (Index line = 0; !splitter.atEnd(); ++line) {
    if (line % 4096 == 0) {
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
