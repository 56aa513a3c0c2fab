#include "processing/prediction/modelfile/waterscodec.h"

#include <QCborMap>

#include "curvekrige/space/waters.h"
#include "processing/prediction/modelfile/matrixcodec.h"

namespace curvekrige::codec {
namespace {

Index toWhole(double value) {
  expect(std::abs(value) < 1e15);
  return static_cast<Index>(value);
}

}  // namespace

QCborValue fromWaters(const Waters &waters) {
  const Waters::Parts &parts = waters.parts();
  const WaterMesh &mesh = parts.mesh;
  Eigen::Matrix<Index, Eigen::Dynamic, 5> pieces(mesh.pieces.size(), 5);
  for (Index k = 0; const auto &[cell, nodes] : mesh.pieces)
    pieces.row(k++) << cell, nodes[0], nodes[1], nodes[2], nodes[3];
  Matrix shore(mesh.shore.size(), 3);
  for (Index k = 0; const auto &[place, piece] : mesh.shore)
    shore.row(k++) << place[0], place[1], static_cast<double>(piece);
  return QCborMap{{"xs", fromMatrix(mesh.xs)},
                  {"ys", fromMatrix(mesh.ys)},
                  {"pieces", fromMatrix(pieces.cast<double>())},
                  {"shore", fromMatrix(shore)},
                  {"nodes", fromMatrix(parts.nodes)},
                  {"cells", fromMatrix(parts.cells)},
                  {"unit", fromMatrix(parts.unit.matrix())},
                  {"turn", parts.turn},
                  {"tolerance", parts.tolerance},
                  {"reach", parts.reach}};
}

std::shared_ptr<const Waters> toWaters(const QCborValue &value) {
  const Matrix pieces = toMatrix(value["pieces"]), shore = toMatrix(value["shore"]),
               nodes = toMatrix(value["nodes"]), cells = toMatrix(value["cells"]);
  const Vector unit = toVector(value["unit"]);
  expect(pieces.cols() == 5 && shore.cols() == 3 && nodes.cols() == 3 && cells.cols() == 3 &&
         unit.size() == 2);
  Waters::Parts parts;
  parts.mesh.xs = toVector(value["xs"]);
  parts.mesh.ys = toVector(value["ys"]);
  for (const auto &row : pieces.rowwise())
    parts.mesh.pieces.push_back(
        {toWhole(row[0]), {toWhole(row[1]), toWhole(row[2]), toWhole(row[3]), toWhole(row[4])}});
  for (const auto &row : shore.rowwise()) parts.mesh.shore.push_back({{row[0], row[1]}, toWhole(row[2])});
  parts.nodes = nodes;
  parts.cells = cells;
  parts.unit = unit;
  parts.turn = value["turn"].toDouble();
  parts.tolerance = value["tolerance"].toDouble();
  parts.reach = value["reach"].toDouble();
  return std::make_shared<Waters>(std::move(parts));
}

std::shared_ptr<const Model> withWaters(const std::shared_ptr<const Model> &model,
                                        const std::shared_ptr<const Waters> &waters) {
  if (!model) return model;
  const auto changed = std::make_shared<Model>(*model);
  changed->space.waters = waters;
  changed->direction.along = withWaters(model->direction.along, waters);
  return changed;
}

}  // namespace curvekrige::codec
