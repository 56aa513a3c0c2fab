#include "processing/output/tables/stationtable.h"

namespace curvekrige {

StationTable::StationTable(const Destination &destination, const Sites &sites, const QList<Field> &ours,
                           const Style &style, Feedback &feedback)
    : mSites(sites),
      mTable(destination,
             {joinFields(sites.fields.isEmpty() ? makeFields({textField("id")}) : sites.fields, ours),
              Shape::Point, sites.crs, style},
             feedback) {
  mTable.expect(sites.size());
}

void StationTable::write(const std::function<Attributes(Index)> &valuesOf) {
  for (int i = 0; i < mSites.size() && mTable.isWanted(); ++i) {
    std::vector<Attributes> rows(1);
    mSites.fields.isEmpty() ? rows[0] << mSites.ids[i] : rows[0] << mSites.attributes[i];
    if (const auto twins = mSites.twins.find(i); twins != mSites.twins.end() && !mSites.fields.isEmpty())
      rows.insert(rows.end(), twins->second.begin(), twins->second.end());
    for (Attributes &row : rows) mTable.add(row << valuesOf(i), mSites.xy(i, 0), mSites.xy(i, 1));
  }
  mTable.finish();
}

}  // namespace curvekrige
