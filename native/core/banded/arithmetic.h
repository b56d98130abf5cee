#pragma once

// Real and complex numbers whose parts are scalars or vectors. Both give the same bits, and neither branches on data.

namespace cakesort::banded {

template <class Part>
struct Pair {
  Part re;
  Part im;

  Pair operator-(const Pair& other) const { return {re - other.re, im - other.im}; }
  Pair operator*(const Pair& other) const { return {re * other.re - im * other.im, re * other.im + im * other.re}; }
};

template <class Part>
Part magnitude(const Part& number) {
  return number < -number ? -number : number;
}

// As in LAPACK: it cannot underflow, and is near enough to the modulus to choose a pivot by.
template <class Part>
Part magnitude(const Pair<Part>& number) {
  return magnitude(number.re) + magnitude(number.im);
}

template <class Mask, class Part>
void swapWhere(const Mask& mask, Part& a, Part& b) {
  const Part first = mask ? b : a;
  b = mask ? a : b;
  a = first;
}

template <class Mask, class Part>
void swapWhere(const Mask& mask, Pair<Part>& a, Pair<Part>& b) {
  swapWhere(mask, a.re, b.re);
  swapWhere(mask, a.im, b.im);
}

template <class Part>
void setToOne(Part& number) {
  number = Part{} + 1;
}

template <class Part>
void setToOne(Pair<Part>& number) {
  number = {Part{} + 1, Part{}};
}

// It divides, because with a reciprocal two equal rows would not cancel exactly.
template <class Number>
class Divisor {
 public:
  explicit Divisor(const Number& number) : number_(number) {}
  Number into(const Number& dividend) const { return dividend / number_; }

 private:
  Number number_;
};

// It scales the number first, since its square may overflow or vanish.
template <class Part>
class Divisor<Pair<Part>> {
 public:
  explicit Divisor(const Pair<Part>& number)
      : conjugate_{number.re / magnitude(number), -number.im / magnitude(number)}, norm_((number * conjugate_).re) {}

  Pair<Part> into(const Pair<Part>& dividend) const {
    const Pair<Part> product = dividend * conjugate_;
    return {product.re / norm_, product.im / norm_};
  }

 private:
  Pair<Part> conjugate_;
  Part norm_;
};

}  // namespace cakesort::banded
