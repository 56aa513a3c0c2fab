// Matrices as CBOR, without loss. docs/model-file.md gives the layout.
#pragma once

#include <QCborValue>

#include "curvekrige/core/feedback.h"
#include "curvekrige/core/types.h"

namespace curvekrige::codec {

inline void expect(bool holds) {
  if (!holds) throw InputError("The model is inconsistent.");
}

/// While one lives, the large matrices that this thread writes or reads can be cancelled, and count as
/// progress.
class Watch {
public:
  /// About so many `values` are to come.
  Watch(Feedback &feedback, double values);
  ~Watch();
  Watch(const Watch &) = delete;
  Watch &operator=(const Watch &) = delete;

  /// For a loop over a matrix of so many values.
  static Phase next(Index values);

private:
  Feedback &mFeedback;
  double mValues, mDone = 0;
  Watch *mOuter;
};

/// A large one is compressed. It is smaller still if it is `like` another but for a number in each column,
/// and that other must then be given to read it.
QCborValue fromMatrix(const ConstMatrixRef &matrix, const Matrix &like = {});
Matrix toMatrix(const QCborValue &value, const Matrix &like = {});
Vector toVector(const QCborValue &value);

}  // namespace curvekrige::codec
