#include "processing/prediction/modelfile/matrixcodec.h"

#include <gtest/gtest.h>

#include <QCborArray>
#include <atomic>
#include <bit>
#include <random>

#include "curvekrige/core/parallel.h"

namespace curvekrige::codec {

TEST(MatrixCodec, LosesNoBitAndShrinksDecimalsAndTheirAnomalies) {
  std::mt19937 random(1);
  const Matrix noise =
      Matrix::NullaryExpr(100, 80, [&] { return 30 * std::sin(static_cast<double>(random())); });
  const Matrix decimals =
      noise.unaryExpr([&](double value) { return random() % 9 == 0 ? kNoData : std::rint(10 * value) / 10; });
  const Matrix filled = decimals.array().isNaN().select(noise, decimals),
               anomalies = filled.rowwise() - filled.colwise().mean();
  for (const auto &[matrix, bytesEach] : {std::pair(noise, 8.1), {decimals, 2.5}, {anomalies, 4}}) {
    QCborValue stored = fromMatrix(matrix, matrix.hasNaN() ? Matrix() : decimals);
    const Matrix read = toMatrix(QCborValue::fromCbor(stored.toCbor()), decimals);
    EXPECT_TRUE((read.array() == matrix.array() || (read.array().isNaN() && matrix.array().isNaN())).all());
    EXPECT_LT(stored.toCbor().size(), bytesEach * 8000);
  }
}

TEST(MatrixCodec, HoldsOneByteOfEveryValueInEachPlaneEvenOfNoise) {
  std::mt19937_64 random(2);
  const Matrix noise =
      Matrix::NullaryExpr(603, 1001, [&] { return std::sin(static_cast<double>(random())); });
  const QCborValue stored = fromMatrix(noise);
  for (int plane = 0; plane < 8; ++plane) {
    QByteArray expected;
    for (const double value : noise.reshaped())
      expected.append(static_cast<char>(std::bit_cast<quint64>(value) >> (8 * plane)));
    EXPECT_TRUE(qUncompress(stored[2]["planes"][plane].toByteArray()) == expected) << plane;
  }
  EXPECT_TRUE(toMatrix(stored) == noise);
}

TEST(MatrixCodec, ReportsProgressAndStopsOnlyWhileItIsWatched) {
  struct StopsHalfway : Feedback {
    void progress(double share) override { done = std::max(done.load(), share); }
    bool isCancelled() const override { return done > 0.6; }
    std::atomic<double> done = 0;
  } feedback;
  const ThreadLimit one(1);
  const Matrix large = Matrix::Ones(100, 80);
  {
    const Watch watch(feedback, 16000);
    const QCborValue stored = fromMatrix(large);
    EXPECT_EQ(feedback.done, 0.5);
    EXPECT_THROW(toMatrix(stored), Cancelled);
  }
  EXPECT_TRUE(toMatrix(fromMatrix(large)) == large);
}

TEST(MatrixCodec, RefusesPlanesOfAnotherSize) {
  QCborArray stored = fromMatrix(Matrix::Ones(100, 80)).toArray();
  stored[0] = 101;
  EXPECT_THROW(toMatrix(stored), InputError);
}

}  // namespace curvekrige::codec
