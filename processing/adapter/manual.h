// The HTML manual inside the package.
#pragma once

#include <QCoreApplication>
#include <QFileInfo>
#include <QUrl>

namespace curvekrige {

/// The application's property in which the loader leaves the plugin's folder.
inline constexpr const char *kFolderProperty = "curvekrigeFolder";

/// Of a page such as `index`. Empty where the manual was not built.
inline QUrl manualUrl(const QString &page, const QString &heading = {}) {
  const QString folder = QCoreApplication::instance()->property(kFolderProperty).toString(),
                path = folder + "/manual/" + page + ".html";
  if (folder.isEmpty() || !QFileInfo::exists(path)) return {};
  QUrl url = QUrl::fromLocalFile(path);
  url.setFragment(heading);
  return url;
}

}  // namespace curvekrige
