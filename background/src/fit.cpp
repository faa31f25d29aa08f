#include <selfforce/background/fit.hpp>

#include <complex>
#include <stdexcept>

#include <Eigen/QR>
#include <boost/multiprecision/eigen.hpp>

#include <selfforce/background/precision.hpp>

namespace selfforce {

template <class T>
LinearFit<T>::LinearFit(const std::vector<std::vector<T>>& basis, const std::vector<T>& row_weights) {
  using Matrix = Eigen::Matrix<T, Eigen::Dynamic, Eigen::Dynamic>;
  if (basis.empty() || basis.size() < basis[0].size()) {
    throw std::invalid_argument("a fit needs at least as many samples as basis functions");
  }
  const auto samples = static_cast<Eigen::Index>(basis.size());
  const auto functions = static_cast<Eigen::Index>(basis[0].size());
  const auto weight = [&](Eigen::Index i) { return row_weights.empty() ? T(1) : row_weights.at(i); };

  Matrix design(samples, functions);
  for (Eigen::Index i = 0; i < samples; ++i) {
    for (Eigen::Index k = 0; k < functions; ++k) design(i, k) = weight(i) * basis[i].at(k);
  }
  // The pseudo-inverse is R^-1 Q^H. Householder's QR does not care how the columns are scaled.
  const Eigen::HouseholderQR<Matrix> qr(design);
  const Matrix q = qr.householderQ() * Matrix::Identity(samples, functions);
  Matrix inverse = q.adjoint();
  qr.matrixQR().topRows(functions).template triangularView<Eigen::Upper>().solveInPlace(inverse);

  influence_.assign(functions, std::vector<T>(samples));
  for (Eigen::Index k = 0; k < functions; ++k) {
    for (Eigen::Index i = 0; i < samples; ++i) influence_[k][i] = inverse(k, i) * weight(i);
  }
}

template class LinearFit<double>;
template class LinearFit<std::complex<double>>;
template class LinearFit<Quad>;
template class LinearFit<Digits50>;

}  // namespace selfforce
