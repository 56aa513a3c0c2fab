#include "processing/prediction/modelfile/matrixcodec.h"

#include <cpl_conv.h>

#include <QCborArray>
#include <QCborMap>
#include <QtEndian>
#include <bit>
#include <utility>

#include "curvekrige/core/parallel.h"

namespace curvekrige::codec {
namespace {

constexpr Index kMostValues = 100'000'000, kFewestCompressed = 4096, kPlanes = 8, kLengthBytes = 4;

quint64 bitsOf(double value) { return std::bit_cast<quint64>(value); }

/// The least power of ten that makes whole numbers of all the values, from which they come back exactly; else
/// 0.
double decimalFactor(const ConstMatrixRef &matrix) {
  for (const double factor : {1.0, 1e1, 1e2, 1e3, 1e4}) {
    const auto isWhole = [&](double value) {
      return std::isnan(value) || std::rint(value * factor) / factor == value;
    };
    if (matrix.unaryExpr(isWhole).all()) return factor;
  }
  return 0;
}

/// By column, the difference at the first row that `like` has. Empty unless most of such rows share it.
Vector shiftsFrom(const Matrix &like, const ConstMatrixRef &matrix) {
  if (like.rows() != matrix.rows() || like.cols() != matrix.cols()) return {};
  Vector shifts = Vector::Zero(like.cols());
  Index close = 0;
  for (Index j = 0; j < like.cols(); ++j) {
    Index first = 0;
    while (first + 1 < like.rows() && std::isnan(like(first, j))) ++first;
    if (!std::isnan(like(first, j))) shifts[j] = like(first, j) - matrix(first, j);
    close +=
        (((like.col(j) - matrix.col(j)).array() - shifts[j]).abs() <= 1e-12 * std::abs(shifts[j])).count();
  }
  return 4 * close > like.size() ? shifts : Vector();
}

/// Flips each value's bits by those of its guess, which a second call undoes.
void flip(Matrix &values, const Matrix &like, const Vector &shifts) {
  for (Index j = 0; j < shifts.size(); ++j)
    for (Index i = 0; i < values.rows(); ++i)
      if (std::isfinite(like(i, j)))
        values(i, j) = std::bit_cast<double>(bitsOf(values(i, j)) ^ bitsOf(like(i, j) - shifts[j]));
}

// The layout of qCompress, but by GDAL, which has the faster libdeflate.
QByteArray deflated(const QByteArray &bytes) {
  size_t size = bytes.size() + bytes.size() / 100 + 100;
  QByteArray packed(static_cast<int>(kLengthBytes + size), Qt::Uninitialized);
  qToBigEndian(static_cast<quint32>(bytes.size()), packed.data());
  if (!CPLZLibDeflate(bytes.data(), bytes.size(), 1, packed.data() + kLengthBytes, size, &size))
    throw std::bad_alloc();
  return packed.left(static_cast<int>(kLengthBytes + size));
}

QByteArray inflated(const QByteArray &packed, Index length) {
  expect(packed.size() > kLengthBytes && qFromBigEndian<quint32>(packed.data()) == length);
  QByteArray bytes(static_cast<int>(length), Qt::Uninitialized);
  size_t size = 0;
  CPLZLibInflate(packed.data() + kLengthBytes, packed.size() - kLengthBytes, bytes.data(), length, &size);
  expect(std::cmp_equal(size, length));
  return bytes;
}

}  // namespace

QCborValue fromMatrix(const ConstMatrixRef &matrix, const Matrix &like) {
  if (matrix.size() > kMostValues)
    throw InputError(concat("A saved model holds at most ", kMostValues, " values. Unset OUTPUT_MODEL."));
  QCborArray item{qint64{matrix.rows()}, qint64{matrix.cols()}};
  Matrix values = matrix;
  if (matrix.size() < kFewestCompressed) {
    QByteArray bytes(static_cast<int>(8 * matrix.size()), Qt::Uninitialized);
    qToLittleEndian<quint64>(values.data(), values.size(), bytes.data());
    return item << bytes;
  }
  const Vector shifts = shiftsFrom(like, matrix);
  const double factor = shifts.size() > 0 ? 0 : decimalFactor(matrix);
  if (factor > 0) values = values.unaryExpr([&](double value) { return std::rint(value * factor); });
  flip(values, like, shifts);
  std::vector<QByteArray> planes(kPlanes);
  Feedback silent;
  parallelFor(kPlanes, silent, [&](Index plane) {
    QByteArray bytes(static_cast<int>(values.size()), Qt::Uninitialized);
    std::transform(values.data(), values.data() + values.size(), bytes.data(),
                   [&](double value) { return static_cast<char>(bitsOf(value) >> (8 * plane)); });
    planes[plane] = deflated(bytes);
  });
  QCborArray packed;
  for (const QByteArray &plane : planes) packed << plane;
  return item << QCborMap{{"planes", packed}, {"factor", factor}, {"shifts", fromMatrix(shifts)}};
}

Matrix toMatrix(const QCborValue &value, const Matrix &like) {
  const Index rows = value[0].toInteger(-1), columns = value[1].toInteger(-1);
  expect(std::min(rows, columns) >= 0 && std::max(rows, columns) < 1 << 28 && rows * columns <= kMostValues);
  const QCborValue body = value[2];
  if (!body.isMap()) {
    const QByteArray bytes = body.toByteArray();
    expect(8 * rows * columns == bytes.size());
    Matrix matrix(rows, columns);
    qFromLittleEndian<quint64>(bytes.data(), matrix.size(), matrix.data());
    return matrix;
  }
  std::vector<QByteArray> planes;
  for (const QCborValue plane : body["planes"].toArray()) planes.push_back(plane.toByteArray());
  expect(std::ssize(planes) == kPlanes);
  Feedback silent;
  parallelFor(kPlanes, silent, [&](Index plane) { planes[plane] = inflated(planes[plane], rows * columns); });
  Matrix matrix(rows, columns);
  std::array<const char *, kPlanes> bytes{};
  std::ranges::transform(planes, bytes.begin(), [](const QByteArray &plane) { return plane.constData(); });
  for (Index k = 0; k < matrix.size(); ++k) {
    quint64 bits = 0;
    for (Index plane = 0; plane < kPlanes; ++plane)
      bits |= quint64{static_cast<quint8>(bytes[plane][k])} << (8 * plane);
    matrix(k) = std::bit_cast<double>(bits);
  }
  const Vector shifts = toVector(body["shifts"]);
  expect(shifts.size() == 0 || (shifts.size() == columns && like.rows() == rows && like.cols() == columns));
  flip(matrix, like, shifts);
  if (const double factor = body["factor"].toDouble(); factor > 0) matrix /= factor;
  return matrix;
}

Vector toVector(const QCborValue &value) { return toMatrix(value).reshaped(); }

}  // namespace curvekrige::codec
