#include "processing/prediction/modelfile/matrixcodec.h"

#include <cpl_conv.h>

#include <QCborArray>
#include <QCborMap>
#include <QtEndian>
#include <bit>
#include <cstring>
#include <utility>

#include "curvekrige/core/parallel.h"

namespace curvekrige::codec {
namespace {

constexpr Index kMostValues = 100'000'000, kFewestCompressed = 4096, kPlanes = 8, kLengthBytes = 4,
                kValuesAtOnce = 100'000;

thread_local Watch *currentWatch = nullptr;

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

/// The bits of a value's guess, by which its own are flipped.
quint64 guessAt(const Matrix &like, const Vector &shifts, Index row, Index column) {
  return shifts.size() > 0 && std::isfinite(like(row, column)) ? bitsOf(like(row, column) - shifts[column])
                                                               : 0;
}

/// On all cores, for runs of columns that hold about kValuesAtOnce values: `visit(column)`.
template <typename Visit>
void forColumns(Index rows, Index columns, const Visit &visit) {
  Phase watched = Watch::next(0);
  parallelChunks(columns, 1 + kValuesAtOnce / std::max<Index>(1, rows), watched,
                 [&](Index first, Index count) {
                   for (Index column = first; column < first + count; ++column) visit(column);
                 });
}

template <size_t Step>
void swapBytes(std::array<quint64, kPlanes> &words, quint64 mask) {
  for (size_t first = 0; first < words.size(); first += 2 * Step) {
    for (size_t k = first; k < first + Step; ++k) {
      const quint64 differing = ((words[k] >> (8 * Step)) ^ words[k + Step]) & mask;
      words[k + Step] ^= differing;
      words[k] ^= differing << (8 * Step);
    }
  }
}

/// Swaps the rows and the columns of 8 × 8 bytes, so eight values become a word of each plane, and back.
void transposeBytes(std::array<quint64, kPlanes> &words) {
  swapBytes<1>(words, 0x00FF00FF00FF00FF);
  swapBytes<2>(words, 0x0000FFFF0000FFFF);
  swapBytes<4>(words, 0x00000000FFFFFFFF);
}

std::vector<QByteArray> planesOf(const ConstMatrixRef &matrix, double factor, const Matrix &like,
                                 const Vector &shifts) {
  std::vector<QByteArray> planes(kPlanes);
  std::array<char *, kPlanes> bytes{};
  for (Index plane = 0; plane < kPlanes; ++plane) {
    planes[plane] = QByteArray(static_cast<int>(matrix.size()), Qt::Uninitialized);
    bytes[plane] = planes[plane].data();
  }
  const Index rows = matrix.rows();
  forColumns(rows, matrix.cols(), [&](Index column) {
    for (Index first = 0; first < rows; first += kPlanes) {
      const Index count = std::min(kPlanes, rows - first);
      std::array<quint64, kPlanes> words{};
      for (Index k = 0; k < count; ++k) {
        const double value = matrix(first + k, column);
        words[k] =
            bitsOf(factor > 0 ? std::rint(value * factor) : value) ^ guessAt(like, shifts, first + k, column);
      }
      transposeBytes(words);
      for (Index plane = 0; plane < kPlanes; ++plane) {
        const quint64 word = qToLittleEndian(words[plane]);
        char *const place = bytes[plane] + column * rows + first;
        count == kPlanes ? std::memcpy(place, &word, kPlanes) : std::memcpy(place, &word, count);
      }
    }
  });
  return planes;
}

// The layout of qCompress, but by GDAL, which has the faster libdeflate. Empty if it lacks the level.
QByteArray deflated(const char *bytes, size_t length, int level) {
  size_t size = length + length / 100 + 100;
  QByteArray packed(static_cast<int>(kLengthBytes + size), Qt::Uninitialized);
  qToBigEndian(static_cast<quint32>(length), packed.data());
  if (!CPLZLibDeflate(bytes, length, level, packed.data() + kLengthBytes, size, &size)) return {};
  return packed.left(static_cast<int>(kLengthBytes + size));
}

// The last digits of computed values are noise, which is stored as it is.
QByteArray packedPlane(const QByteArray &bytes) {
  constexpr Index kProbes = 8, kProbeBytes = 16384;
  bool isNoise = bytes.size() > 4 * kProbes * kProbeBytes;
  for (Index k = 0; k < kProbes && isNoise; ++k)
    isNoise = deflated(bytes.data() + k * (bytes.size() / kProbes), kProbeBytes, 1).size() >= kProbeBytes;
  QByteArray packed = deflated(bytes.data(), bytes.size(), isNoise ? 0 : 1);
  if (packed.isEmpty() && isNoise) packed = deflated(bytes.data(), bytes.size(), 1);
  if (packed.isEmpty()) throw std::bad_alloc();
  return packed;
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

Watch::Watch(Feedback &feedback, double values)
    : mFeedback(feedback), mValues(std::max(1.0, values)), mOuter(std::exchange(currentWatch, this)) {}

Watch::~Watch() { currentWatch = mOuter; }

Phase Watch::next(Index values) {
  static Feedback unwatched;
  if (!currentWatch) return {unwatched, 0, 0};
  Watch &watch = *currentWatch;
  const double first = watch.mDone;
  watch.mDone = std::min(1.0, first + static_cast<double>(values) / watch.mValues);
  return {watch.mFeedback, first, watch.mDone};
}

QCborValue fromMatrix(const ConstMatrixRef &matrix, const Matrix &like) {
  if (matrix.size() > kMostValues)
    throw InputError(concat("A saved model holds at most ", kMostValues, " values. Unset OUTPUT_MODEL."));
  QCborArray item{qint64{matrix.rows()}, qint64{matrix.cols()}};
  if (matrix.size() < kFewestCompressed) {
    const Matrix values = matrix;
    QByteArray bytes(static_cast<int>(8 * matrix.size()), Qt::Uninitialized);
    qToLittleEndian<quint64>(values.data(), values.size(), bytes.data());
    return item << bytes;
  }
  const Vector shifts = shiftsFrom(like, matrix);
  const double factor = shifts.size() > 0 ? 0 : decimalFactor(matrix);
  std::vector<QByteArray> planes = planesOf(matrix, factor, like, shifts);
  Phase watched = Watch::next(matrix.size());
  parallelFor(kPlanes, watched, [&](Index plane) { planes[plane] = packedPlane(planes[plane]); });
  QCborArray packed;
  for (QByteArray &plane : planes) packed << std::exchange(plane, {});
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
  Phase watched = Watch::next(rows * columns);
  parallelFor(kPlanes, watched,
              [&](Index plane) { planes[plane] = inflated(planes[plane], rows * columns); });
  const Vector shifts = toVector(body["shifts"]);
  expect(shifts.size() == 0 || (shifts.size() == columns && like.rows() == rows && like.cols() == columns));
  const double factor = body["factor"].toDouble();
  Matrix matrix(rows, columns);
  forColumns(rows, columns, [&](Index column) {
    for (Index first = 0; first < rows; first += kPlanes) {
      const Index count = std::min(kPlanes, rows - first);
      std::array<quint64, kPlanes> words{};
      for (Index plane = 0; plane < kPlanes; ++plane) {
        quint64 word = 0;
        const char *const place = planes[plane].constData() + column * rows + first;
        count == kPlanes ? std::memcpy(&word, place, kPlanes) : std::memcpy(&word, place, count);
        words[plane] = qFromLittleEndian(word);
      }
      transposeBytes(words);
      for (Index k = 0; k < count; ++k) {
        const auto value = std::bit_cast<double>(words[k] ^ guessAt(like, shifts, first + k, column));
        matrix(first + k, column) = factor > 0 ? value / factor : value;
      }
    }
  });
  return matrix;
}

Vector toVector(const QCborValue &value) { return toMatrix(value).reshaped(); }

}  // namespace curvekrige::codec
