// Makes one table of many. Columns match by name.
#pragma once

#include "processing/input/formats/part.h"

namespace curvekrige::input {

/// A part, cut down to what must be kept. Any thread may make one.
struct Block {
  /// Its `file` is empty if there is only one.
  Block(Part part, QString file, const ReadSettings &settings);

  QString file;
  Table table;                        ///< Its cells are those of the `running` columns alone
  Columns running;                    ///< The columns whose cells differ
  std::map<int, std::string> shared;  ///< The others' one text
};

class Stack {
public:
  /// Refuses a CRS unlike that of the blocks before.
  void add(Block block);
  /// Refuses a file that is unlike the others, and warns of those with no rows.
  Table finish(Feedback &feedback);

private:
  int columnFor(const QString &name, int repeat);
  Cells::Slot share(std::string_view text);
  void checkAlike() const;

  Table mTable;
  QHash<QString, int> mColumns;
  QSet<int> mDropped;  ///< Some blocks have shed them as surplus
  QStringList mFiles, mEmptyFiles;
  std::vector<Columns> mHeaders;  ///< By block
};

}  // namespace curvekrige::input
