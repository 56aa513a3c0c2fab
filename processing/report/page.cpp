#include "processing/report/page.h"

#include <QRegularExpression>
#include <cmath>

#include "processing/common/text.h"
#include "processing/report/canvas.h"

namespace curvekrige {
namespace {

constexpr int kMostRows = 500;
constexpr int kWideFigure = 700;

constexpr const char *kStyleSheet = R"(
body { font: 16px/1.5 system-ui, sans-serif; color: #1c1c1c; background: #fff; max-width: 70rem; margin: 2rem auto; padding: 0 1rem }
h1 { font-size: 1.7rem; margin-bottom: .6rem }
h2 { font-size: 1.25rem; margin-top: 2.2rem; padding-bottom: .2rem; border-bottom: 1px solid #d5d5d5 }
h1, p, li, figcaption { overflow-wrap: anywhere }
p, .cautions { max-width: 50rem }
.opening { font-size: 1.1rem }
.cautions { background: #fff7e6; border-left: 4px solid #e69f00; padding: .6rem 1rem }
.cautions ul { margin: .2rem 0; padding-left: 1.2rem }
.figures { display: grid; grid-template-columns: repeat(auto-fill, minmax(min(26rem, 100%), 1fr)); gap: 1.5rem 2rem; margin: 1rem 0 }
figure { margin: 0; break-inside: avoid }
figure.wide { grid-column: 1 / -1 }
svg { width: 100%; height: auto }
figcaption, .caption { font-size: .9rem; color: #484848 }
.table { overflow: auto; max-height: 36rem; margin-bottom: 1rem }
table { border-collapse: collapse; font-size: .92rem; font-variant-numeric: tabular-nums; border-bottom: 1px solid #555 }
th, td { padding: .25rem .8rem; text-align: left }
th { position: sticky; top: 0; background: #fff; box-shadow: inset 0 -1px #555 }
tbody tr:nth-child(even) { background: #f6f6f6 }
tbody tr.marked { background: #e3f0f8; font-weight: 600 }
.number { text-align: right; white-space: nowrap }
@media print { .table { max-height: none } }
)";

QString element(const QString &tag, const QString &text, const QString &kind = {}) {
  return '<' + tag + (kind.isEmpty() ? QString() : " class=\"" + kind + '"') + '>' + escapeMarkup(text) +
         "</" + tag + '>';
}

bool isNumberColumn(const QList<QStringList> &rows, int column) {
  static const QRegularExpression number(R"(^([-+−]?[\d.,]+(e[-+]?\d+)? ?%?|–|)$)");
  return std::all_of(rows.begin(), rows.end(),
                     [&](const QStringList &row) { return number.match(row.value(column)).hasMatch(); });
}

}  // namespace

QString formatNumber(double value, int digits) {
  if (std::isnan(value)) return QStringLiteral("–");
  if (value == 0) return QStringLiteral("0");
  const bool isLong = std::abs(value) >= std::pow(10, digits) - 0.5 && std::abs(value) < 1e9;
  return isLong ? QString::number(value, 'f', 0) : QString::number(value, 'g', digits);
}

Page &Page::opening(const QString &sentences) {
  mOpening << sentences;
  return *this;
}

Page &Page::cautions(const QStringList &sentences) {
  mCautions << sentences;
  mCautions.removeDuplicates();
  return *this;
}

void Page::append(const QString &html, bool isFigure) {
  if (isFigure != mIsInGrid) mBody += isFigure ? "<div class=\"figures\">\n" : "</div>\n";
  mIsInGrid = isFigure;
  mBody += html + '\n';
}

Page &Page::section(const QString &heading) {
  append(element("h2", heading));
  return *this;
}

Page &Page::paragraph(const QString &text) {
  append(element("p", text));
  return *this;
}

Page &Page::table(const QStringList &header, const QList<QStringList> &rows, const QString &caption,
                  int marked) {
  const QList<QStringList> shown = rows.mid(0, kMostRows);
  QStringList kinds;
  for (int column = 0; column < header.size(); ++column)
    kinds << (isNumberColumn(shown, column) ? "number" : "");
  const auto cells = [&](const QString &tag, const QStringList &row) {
    QString html;
    for (int column = 0; column < header.size(); ++column)
      html += element(tag, row.value(column), kinds[column]);
    return html + "</tr>\n";
  };
  QString note = caption;
  if (shown.size() < rows.size())
    note += ' ' + tr("The first %1 of %2 rows are shown.").arg(shown.size()).arg(rows.size());
  QString html = note.isEmpty() ? QString() : element("p", note.trimmed(), "caption");
  html += "<div class=\"table\"><table><thead><tr>" + cells("th", header) + "</thead><tbody>";
  for (int i = 0; i < shown.size(); ++i)
    html += (i == marked ? "<tr class=\"marked\">" : "<tr>") + cells("td", shown[i]);
  append(html + "</tbody></table></div>");
  return *this;
}

Page &Page::figure(const Plot &plot, const QString &caption) {
  append((plot.width() > kWideFigure ? "<figure class=\"wide\">" : "<figure>") + plot.svg() + "<figcaption>" +
             element("b", tr("Figure %1.").arg(++mFigures)) + ' ' + escapeMarkup(caption) +
             "</figcaption></figure>",
         true);
  return *this;
}

QByteArray Page::html() const {
  QString html =
      "<!DOCTYPE html>\n<html lang=\"en\">\n<head>\n<meta charset=\"utf-8\">\n"
      "<meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">\n"
      "<meta http-equiv=\"Content-Security-Policy\" content=\"default-src 'none'; style-src "
      "'unsafe-inline'\">\n";
  html += element("title", mTitle) + "\n<style>" + kStyleSheet + "</style>\n</head>\n<body>\n" +
          element("h1", mTitle);
  if (!mOpening.isEmpty()) html += element("p", mOpening.join(' '), "opening");
  if (!mCautions.isEmpty()) {
    html += "<div class=\"cautions\">" + element("b", tr("Take care")) + "<ul>";
    for (const QString &caution : mCautions) html += element("li", caution);
    html += "</ul></div>";
  }
  return QString(html + '\n' + mBody + (mIsInGrid ? "</div>\n" : "") + "</body>\n</html>\n").toUtf8();
}

}  // namespace curvekrige
