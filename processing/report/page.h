// A report: one HTML page that needs no other file and no network.
#pragma once

#include <QStringList>

#include "processing/report/plot.h"

namespace curvekrige {

/// All text is plain, and is escaped here. The opening and the cautions stand first, whenever they are added.
class Page {
public:
  explicit Page(QString title) : mTitle(std::move(title)) {}

  /// A sentence or two on what was chosen and how good it is.
  Page &opening(const QString &sentences);
  /// What to beware of, such as Log::warnings().
  Page &cautions(const QStringList &sentences);
  Page &section(const QString &heading);
  Page &paragraph(const QString &text);
  /// Columns of numbers are aligned right. The row `marked` stands out. Very long tables are cut, and say so.
  Page &table(const QStringList &header, const QList<QStringList> &rows, const QString &caption = {},
              int marked = -1);
  /// Consecutive figures share a grid. One wider than 700 pixels takes a whole row.
  Page &figure(const Plot &plot, const QString &caption);

  QByteArray html() const;

private:
  void append(const QString &html, bool isFigure = false);

  QString mTitle, mBody;
  QStringList mOpening, mCautions;
  int mFigures = 0;
  bool mIsInGrid = false;
};

/// A number for people, with that many significant digits; a dash for NaN.
QString formatNumber(double value, int digits = 4);

}  // namespace curvekrige
