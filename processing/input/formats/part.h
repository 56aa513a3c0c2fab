// What every format yields.
#pragma once

#include "processing/input/table/table.h"

namespace curvekrige::input {

/// A name and a text that hold for every row, as a station's id does where it stands above the header.
using Fact = std::pair<QString, QString>;

/// A file, or that stretch of one which has its own header or station.
struct Part {
  Table table;
  std::vector<Fact> facts;
};

}  // namespace curvekrige::input
