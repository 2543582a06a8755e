package logistic

import "math"

// softplus is φ(z) = ln(1 + eᶻ).
func softplus(z float64) float64 { return max(z, 0) + math.Log1p(math.Exp(-math.Abs(z))) }

// sigmoid is φ′(z).
func sigmoid(z float64) float64 { return 1 / (1 + math.Exp(-z)) }

// remainder returns (φ(z+h) − φ(z) − hφ′(z))/h² to rounding, and ½φ″(z) at h = 0.
func remainder(z, h float64) float64 {
	if z > 0 {
		z, h = -z, -h // φ(z) − φ(−z) is linear
	}
	s := sigmoid(z)
	if math.Abs(h) > 1 {
		return (softplus(z+h) - softplus(z) - h*s) / h / h
	}
	// The numerator is ln(1 + m) with m = (1−s)·E(−sh) + s·E((1−s)h), where E(u) = eᵘ − 1 − u ≥ 0.
	ratio := s * (1 - s) * (s*expRemainder(-s*h) + (1-s)*expRemainder((1-s)*h)) // m/h²
	if m := ratio * h * h; m > 0x1p-60 {
		return ratio * math.Log1p(m) / m
	}
	return ratio
}

// expRemainder sums the series of (eᵘ − 1 − u)/u², for |u| ≤ 1.
func expRemainder(u float64) float64 {
	sum := 0.5
	for k, term := 3.0, 0.5; math.Abs(term) > 0x1p-55; k++ {
		term *= u / k
		sum += term
	}
	return sum
}
