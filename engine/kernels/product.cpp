#include "curvekrige/kernels/product.h"

#include <algorithm>

#include "curvekrige/kernels/singles.h"
#include "curvekrige/kernels/targets.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "curvekrige/kernels/product.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace curvekrige::HWY_NAMESPACE {
namespace hn = hwy::HWY_NAMESPACE;

template <typename T>
struct Products {
  using In = Eigen::Ref<const Eigen::MatrixX<T>>;
  using Out = Eigen::Ref<Eigen::MatrixX<T>>;

  // A block of the result lives in registers: kVectors vectors down and kWidth columns across.
  static constexpr hn::ScalableTag<T> kTag{};
  static constexpr Index kLanes = hn::MaxLanes(kTag);
  static constexpr Index kVectors = 3;
  static constexpr Index kHeight = kVectors * kLanes;
  static constexpr Index kWidth = kLanes * sizeof(T) >= 64 ? 8 : 4;
  static constexpr Index kDepth = 160;  // keeps a packed strip of the left factor in the first-level cache
  static constexpr Index kPanel =
      160;  // columns of the right factor, which then stay in the second-level cache

  struct Strided {
    const T *data;
    Index down, across;
    const T *at(Index row, Index column) const { return data + row * down + column * across; }
  };

  static HWY_INLINE void packStrip(const Strided &left, Index height, Index depth, T *strip) {
    for (Index k = 0; k < depth; ++k, strip += kHeight) {
      for (Index v = 0; v < kHeight; v += kLanes) {
        if (v >= height) {
          hn::Store(hn::Zero(kTag), kTag, strip + v);
        } else if (v + kLanes <= height && left.down == 1) {
          hn::Store(hn::LoadU(kTag, left.at(v, k)), kTag, strip + v);
        } else {
          for (Index i = v; i < v + kLanes; ++i) strip[i] = i < height ? *left.at(i, k) : 0;
        }
      }
    }
  }

  /// Where a block's sums go, and how.
  struct Corner {
    T *data;
    Index across, height, width;
    T sign;
    bool overwrite;
  };

  template <Index Vectors>
  static HWY_INLINE void multiplyBlock(const T *strip, const Strided &right, Index depth, const Corner &to) {
    hn::Vec<decltype(kTag)> sums[kWidth][Vectors];
    const T *columns[kWidth];
#pragma GCC unroll 8
    for (Index j = 0; j < kWidth; ++j) {
      columns[j] = right.at(0, j < to.width ? j : 0);
#pragma GCC unroll 3
      for (Index v = 0; v < Vectors; ++v) sums[j][v] = hn::Zero(kTag);
    }
    for (Index k = 0, offset = 0; k < depth; ++k, strip += kHeight, offset += right.down) {
      hn::Vec<decltype(kTag)> left[Vectors];
#pragma GCC unroll 3
      for (Index v = 0; v < Vectors; ++v) left[v] = hn::Load(kTag, strip + v * kLanes);
#pragma GCC unroll 8
      for (Index j = 0; j < kWidth; ++j) {
        const auto factor = hn::Set(kTag, columns[j][offset]);
#pragma GCC unroll 3
        for (Index v = 0; v < Vectors; ++v) sums[j][v] = hn::MulAdd(left[v], factor, sums[j][v]);
      }
    }
    if (to.height == Vectors * kLanes && to.width == kWidth) {
#pragma GCC unroll 8
      for (Index j = 0; j < kWidth; ++j) {
#pragma GCC unroll 3
        for (Index v = 0; v < Vectors; ++v) {
          T *result = to.data + j * to.across + v * kLanes;
          const auto before = to.overwrite ? hn::Zero(kTag) : hn::LoadU(kTag, result);
          hn::StoreU(hn::MulAdd(hn::Set(kTag, to.sign), sums[j][v], before), kTag, result);
        }
      }
      return;
    }
    HWY_ALIGN T block[kHeight * kWidth];
#pragma GCC unroll 8
    for (Index j = 0; j < kWidth; ++j) {
#pragma GCC unroll 3
      for (Index v = 0; v < Vectors; ++v) hn::Store(sums[j][v], kTag, block + j * kHeight + v * kLanes);
    }
    for (Index j = 0; j < to.width; ++j) {
      T *result = to.data + j * to.across;
      for (Index i = 0; i < to.height; ++i)
        result[i] = to.sign * block[j * kHeight + i] + (to.overwrite ? 0 : result[i]);
    }
  }

  static void multiply(const In &a, const In &b, Out &result, const ProductOptions &options) {
    const auto view = [](const In &m, bool transposed) {
      return transposed ? Strided{m.data(), m.outerStride(), 1} : Strided{m.data(), 1, m.outerStride()};
    };
    const Strided left = view(a, options.transposeLeft), right = view(b, options.transposeRight);
    const Index inner = options.transposeLeft ? a.rows() : a.cols();
    const T sign = options.update == ProductOptions::Update::Subtract ? -1 : 1;
    HWY_ALIGN T strip[kHeight * kDepth];
    for (Index start = 0; start < result.cols(); start += kPanel) {
      const Index end = std::min(start + kPanel, result.cols());
      for (Index k = 0; k < (options.upperRight ? std::min(inner, end) : inner); k += kDepth) {
        const Index depth = std::min(kDepth, inner - k);
        const bool overwrite = k == 0 && options.update == ProductOptions::Update::Assign;
        for (Index i = 0; i < result.rows(); i += kHeight) {
          const Index height = std::min(kHeight, result.rows() - i);
          packStrip({left.at(i, k), left.down, left.across}, height, depth, strip);
          for (Index j = options.upperRight ? std::max(k, start) : start; j < end; j += kWidth) {
            const Index width = std::min(kWidth, result.cols() - j);
            const Index used = options.upperRight ? std::min(depth, j + width - k) : depth;
            const Strided from{right.at(k, j), right.down, right.across};
            const Corner to{&result(i, j), result.outerStride(), height, width, sign, overwrite};
            if (height > 2 * kLanes)
              multiplyBlock<kVectors>(strip, from, used, to);
            else if (height > kLanes)
              multiplyBlock<2>(strip, from, used, to);
            else
              multiplyBlock<1>(strip, from, used, to);
          }
        }
      }
    }
  }
};

void multiplyKernel(const ConstMatrixRef &a, const ConstMatrixRef &b, MatrixRef &result,
                    const ProductOptions &options) {
  Products<double>::multiply(a, b, result, options);
}

void singleKernel(const ConstSinglesRef &a, const ConstSinglesRef &b, SinglesRef &result,
                  const ProductOptions &options) {
  Products<float>::multiply(a, b, result, options);
}

constexpr hn::ScalableTag<double> kTag;
constexpr Index kLanes = hn::MaxLanes(kTag);

void combineKernel(const double *columns, Index rows, const Index *chosen, const double *weights, Index count,
                   double *result) {
  if (rows < kLanes) {
    std::fill_n(result, rows, 0.0);
    for (Index k = 0; k < count; ++k)
      for (Index i = 0; i < rows; ++i) result[i] += weights[k] * columns[chosen[k] * rows + i];
    return;
  }
  for (Index i = 0; i < rows; i += 4 * kLanes) {
    Index starts[4];  // the last vectors overlap instead of running past the end
    hn::Vec<decltype(kTag)> sums[4];
#pragma GCC unroll 4
    for (Index v = 0; v < 4; ++v) {
      starts[v] = std::min(i + v * kLanes, rows - kLanes);
      sums[v] = hn::Zero(kTag);
    }
    for (Index k = 0; k < count; ++k) {
      const double *column = columns + chosen[k] * rows;
#pragma GCC unroll 4
      for (Index v = 0; v < 4; ++v)
        sums[v] = hn::MulAdd(hn::Set(kTag, weights[k]), hn::LoadU(kTag, column + starts[v]), sums[v]);
    }
#pragma GCC unroll 4
    for (Index v = 0; v < 4; ++v) hn::StoreU(sums[v], kTag, result + starts[v]);
  }
}

}  // namespace curvekrige::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
#include "curvekrige/core/require.h"
namespace curvekrige {

HWY_EXPORT(multiplyKernel);
HWY_EXPORT(singleKernel);
HWY_EXPORT(combineKernel);

namespace {

template <typename Factor, typename Result>
void prepareProduct(const Factor &left, const Factor &right, Result &result, const ProductOptions &options) {
  if (left.size() > 0 && result.size() > 0) {
    const bool flipLeft = options.transposeLeft, flipRight = options.transposeRight;
    requireCount(flipRight ? right.cols() : right.rows(), flipLeft ? left.rows() : left.cols(),
                 "The factors of a product need the same inner size");
    requireCount(result.rows(), flipLeft ? left.cols() : left.rows(),
                 "A product needs the left factor's rows");
    requireCount(result.cols(), flipRight ? right.rows() : right.cols(),
                 "A product needs the right factor's columns");
  }
  if (left.size() == 0 && options.update == ProductOptions::Update::Assign) result.setZero();
}

}  // namespace

void multiply(const ConstMatrixRef &left, const ConstMatrixRef &right, MatrixRef result,
              const ProductOptions &options) {
  prepareProduct(left, right, result, options);
  HWY_DYNAMIC_DISPATCH(multiplyKernel)(left, right, result, options);
}

Matrix product(const ConstMatrixRef &left, const ConstMatrixRef &right, const ProductOptions &options) {
  Matrix result(options.transposeLeft ? left.cols() : left.rows(),
                options.transposeRight ? right.rows() : right.cols());
  multiply(left, right, result, options);
  return result;
}

void multiplySingles(const ConstSinglesRef &left, const ConstSinglesRef &right, SinglesRef result,
                     const ProductOptions &options) {
  prepareProduct(left, right, result, options);
  HWY_DYNAMIC_DISPATCH(singleKernel)(left, right, result, options);
}

Singles singleProduct(const ConstSinglesRef &left, const ConstSinglesRef &right) {
  Singles result(left.rows(), right.cols());
  multiplySingles(left, right, result);
  return result;
}

void combineColumns(const Matrix &columns, const Index *chosen, const double *weights, Index count,
                    double *result) {
  HWY_DYNAMIC_DISPATCH(combineKernel)(columns.data(), columns.rows(), chosen, weights, count, result);
}

}  // namespace curvekrige
#endif
