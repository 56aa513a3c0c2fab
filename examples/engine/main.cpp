// Fits a model to curves at 25 stations, and predicts the curve between them.
#include <curvekrige/curvekrige.h>

#include <iomanip>
#include <iostream>

int main() {
  using namespace curvekrige;
  Sample sample{"example", Matrix(25, 2), Vector::LinSpaced(4, 1, 4), Matrix(25, 4)};
  for (int row = 0; row < 5; ++row) {
    for (int column = 0; column < 5; ++column) {
      sample.xy.row(5 * row + column) << column, row;
      sample.values.row(5 * row + column) = (column * sample.times).array() + row;
    }
  }
  try {
    Feedback silent;
    const Fit fit = fitModel({Space::planar(sample.xy), sample}, {}, silent);
    const Prediction prediction = Predictor(fit.model, sample.times).predict(Matrix{{1.5, 2.5}});
    std::cout << std::fixed << std::setprecision(1)
              << prediction.values.format(Eigen::IOFormat(Eigen::StreamPrecision, Eigen::DontAlignCols))
              << '\n';
  } catch (const InputError &error) {
    std::cerr << error.what() << '\n';
    return 1;
  }
}
