#pragma once

#include <array>
#include <cstddef>

namespace beltrace {

/// The normal equations of a weighted linear fit with N terms.
template <class T, size_t N>
class LeastSquares {
 public:
  using Terms = std::array<T, N>;

  LeastSquares() { sums_.fill(0.0); }

  void add(const Terms& x, const T& y, const T& weight) {
#pragma GCC unroll 8
    for (size_t i = 0; i < N; ++i) {
      const T weighted = x[i] * weight;
#pragma GCC unroll 8
      for (size_t j = 0; j <= i; ++j) at(i, j) = at(i, j) + weighted * x[j];
      at(N, i) = at(N, i) + weighted * y;
    }
  }
  void add(const LeastSquares& more, double share) {
    for (size_t i = 0; i < sums_.size(); ++i) sums_[i] = sums_[i] + more.sums_[i] * share;
  }

  /// Σ weight · x[i]². Adding to it pulls that term's coefficient towards 0.
  T& diagonal(size_t i) { return at(i, i); }

  struct Fit {
    T value;      ///< At `x`.
    T leverage;   ///< How much of that an observation of weight 1 at `x` has given.
    T elsewhere;  ///< The value at `other`.
  };

  /// By elimination, which uses the sums up. The matrix must be positive definite.
  Fit solve(Terms x, Terms other) {
    Fit fit{0.0, 0.0, 0.0};
#pragma GCC unroll 8
    for (size_t k = 0; k < N; ++k) {
      const T pivot = reciprocal(at(k, k));
      fit.value = fit.value + x[k] * pivot * at(N, k);
      fit.leverage = fit.leverage + x[k] * pivot * x[k];
      fit.elsewhere = fit.elsewhere + other[k] * pivot * at(N, k);
      for (size_t i = k + 1; i < N; ++i) {
        const T factor = at(i, k) * pivot;
        for (size_t j = k + 1; j <= i; ++j) at(i, j) = at(i, j) - factor * at(j, k);
        at(N, i) = at(N, i) - factor * at(N, k);
        x[i] = x[i] - factor * x[k];
        other[i] = other[i] - factor * other[k];
      }
    }
    return fit;
  }

 private:
  /// The matrix's lower triangle, with the right-hand side as one more row.
  T& at(size_t row, size_t column) { return sums_[row * (row + 1) / 2 + column]; }

  std::array<T, N*(N + 3) / 2> sums_;
};

}  // namespace beltrace
