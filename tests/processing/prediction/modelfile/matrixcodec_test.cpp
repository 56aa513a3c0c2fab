#include "processing/prediction/modelfile/matrixcodec.h"

#include <gtest/gtest.h>

#include <QCborArray>
#include <random>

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

TEST(MatrixCodec, RefusesPlanesOfAnotherSize) {
  QCborArray stored = fromMatrix(Matrix::Ones(100, 80)).toArray();
  stored[0] = 101;
  EXPECT_THROW(toMatrix(stored), InputError);
}

}  // namespace curvekrige::codec
