// Rows of text, stored compactly.
#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

#include "curvekrige/core/types.h"

namespace curvekrige::input {

/// All cells lie end to end in one string, so a cell costs its text and four bytes.
struct Cells {
  struct Row {
    uint32_t first;  ///< The position of its first cell in `bounds`
    uint32_t size;   ///< In a stacked table, the row's block instead
  };
  /// Where a block's rows have a column: `cell` counts from the row's first if it is their own, and is the
  /// position of one that they share if not.
  struct Slot {
    uint32_t cell = 0, isOwn = 0;
  };

  std::string text;
  std::vector<uint32_t> bounds{0};  ///< Cell i spans bounds[i] to bounds[i + 1]
  std::vector<Row> rows;
  std::vector<std::vector<Slot>> blocks;  ///< Of a table stacked from several, by column. Else empty

  Index rowCount() const { return static_cast<Index>(rows.size()); }
  /// Empty beyond the end of the row.
  std::string_view at(Index row, Index column) const {
    const auto [first, size] = rows[row];
    if (blocks.empty()) return column < size ? cell(first + column) : std::string_view();
    if (column >= std::ssize(blocks[size])) return {};
    const Slot slot = blocks[size][column];
    return cell(slot.cell + slot.isOwn * first);
  }
  std::string_view cell(Index position) const {
    const uint32_t *bound = &bounds[position];
    return {text.data() + bound[0], bound[1] - bound[0]};
  }

  void beginRow() { rows.push_back({static_cast<uint32_t>(bounds.size() - 1), 0}); }
  void append(std::string_view cell) {
    text += cell;
    endCell(text.size());
  }
  /// Adds the text between the last cell and `end` to the last row.
  void endCell(size_t end) {
    bounds.push_back(static_cast<uint32_t>(end));
    ++rows.back().size;
  }
};

}  // namespace curvekrige::input
