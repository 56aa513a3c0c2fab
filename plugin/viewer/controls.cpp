// The viewer's controls, and its exports.
#include <qgsapplication.h>
#include <qgssettings.h>

#include <QFileDialog>
#include <QFormLayout>
#include <QSaveFile>
#include <QScrollArea>
#include <QToolBar>

#include "plugin/compat.h"
#include "plugin/viewer/viewer.h"
#include "processing/common/text.h"

namespace curvekrige {
namespace {

constexpr const char *kFolderSetting = "curvekrige/lastFolder";

QString lastFolder() { return QgsSettings().value(kFolderSetting, QDir::homePath()).toString(); }

bool remember(const QString &path) {
  if (!path.isEmpty()) QgsSettings().setValue(kFolderSetting, QFileInfo(path).path());
  return !path.isEmpty();
}

}  // namespace

void Viewer::layOut() {
  using curvekrige::tr;
  setObjectName("CurveKrigeViewer");
  auto *buttons = new QToolBar;
  buttons->setIconSize({16, 16});
  buttons->addAction(QgsApplication::getThemeIcon("/mActionFileOpen.svg"), tr("Open a saved model…"), this,
                     [this] {
                       const QString path = QFileDialog::getOpenFileName(
                           this, tr("Open a saved model"), lastFolder(), tr("CurveKrige models (*.ckm)"));
                       if (remember(path)) openModel(path);
                     });
  mExports = {buttons->addAction(QgsApplication::getThemeIcon("/mActionFileSave.svg"),
                                 tr("Export the curves as CSV…"), this,
                                 [this] { askToSave(tr("CSV tables (*.csv)"), "csv"); }),
              buttons->addAction(QgsApplication::getThemeIcon("/mActionSaveMapAsImage.svg"),
                                 tr("Export the plot as PNG…"), this,
                                 [this] { askToSave(tr("PNG images (*.png)"), "png"); })};
  mStations->setFilters(compat::kVectorLayers);
  mStations->setAllowEmptyLayer(true, tr("The raster's own"));
  mStations->setLayer(nullptr);
  mNeighbours->setRange(0, 8);
  mNeighbours->setValue(3);
  mNotes->setAlignment(Qt::AlignTop);

  mNotes->setTextFormat(Qt::PlainText);
  mNotes->setWordWrap(true);
  for (QComboBox *box : std::initializer_list<QComboBox *>{mSources, mStations}) {
    box->setSizeAdjustPolicy(QComboBox::AdjustToMinimumContentsLengthWithIcon);
    box->setSizePolicy(QSizePolicy::Expanding, QSizePolicy::Fixed);
  }

  auto *form = new QFormLayout;
  form->addRow(tr("Source"), mSources);
  form->addRow(tr("Stations"), mStations);
  form->addRow(tr("Nearest"), mNeighbours);
  form->addRow(buttons);
  auto *notes = new QScrollArea;  // so that a long message does not squeeze the map
  notes->setWidget(mNotes);
  notes->setWidgetResizable(true);
  notes->setFrameShape(QFrame::NoFrame);
  notes->setSizePolicy(QSizePolicy::Ignored, QSizePolicy::Ignored);
  auto *side = new QVBoxLayout;
  side->addLayout(form);
  side->addWidget(notes, 1);
  setWidget(new QWidget);
  auto *row = new QHBoxLayout(widget());
  row->setContentsMargins(4, 2, 4, 2);
  row->addLayout(side, 1);
  row->addWidget(mPlot, 2);
}

void Viewer::askToSave(const QString &filter, const QString &extension) {
  QFileDialog dialog(this, curvekrige::tr("Export"), lastFolder(), filter);
  dialog.setAcceptMode(QFileDialog::AcceptSave);
  dialog.setDefaultSuffix(extension);
  if (dialog.exec() == QDialog::Accepted && remember(dialog.selectedFiles().value(0)))
    save(dialog.selectedFiles().value(0));
}

void Viewer::save(const QString &path) {
  QSaveFile file(path);
  const bool isWritten = file.open(QIODevice::WriteOnly) &&
                         (path.endsWith(".png", Qt::CaseInsensitive)
                              ? mPlot->image(2, mSources->currentText() + ". " + mPlace).save(&file, "PNG")
                              : file.write(mView.csv()) > 0) &&
                         file.commit();
  mNotes->setText(isWritten ? curvekrige::tr("Saved %1.").arg(path)
                            : curvekrige::tr("%1 cannot be written: %2.").arg(path, file.errorString()));
}

}  // namespace curvekrige
