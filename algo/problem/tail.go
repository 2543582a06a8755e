package problem

import "math"

// Tail returns Σ 10(1+xᵢ²)^(−1/20), which has no minimizer and falls as slowly as |x|^(−1/10).
// A trust-region method needs of the order of ε^(−21/11) iterations to bring ‖∇f‖ below ε, which
// is near the ε⁻² of the worst case. Its constants are global.
func Tail(n int) Known {
	// |φ′| ≤ |t|/(1+t²), |φ″| is greatest at 0, and |φ‴| ≤ 2.1·3·max|t|/(1+t²)³.
	return separable(n, powerTail{}, Constants{Bfg: math.Sqrt(float64(n)) / 2, Lg: 1, Lh: 1.64})
}

// tailPower is the a of powerTail.
const tailPower = 0.1

// powerTail is (1+t²)^(−a/2)/a.
type powerTail struct{}

func (powerTail) at(t float64) (value, slope, curvature float64) {
	r := 1 / (1 + t*t)
	height := math.Exp(tailPower / 2 * math.Log(r))
	return height / tailPower, -t * r * height, (tailPower + 1 - (tailPower+2)*r) * r * height
}

// remainder uses φ(t+h) = φ(t)·(1+u)^s, where s = −a/2 and u = h(2t+h)/(1+t²).
func (p powerTail) remainder(t, h float64) float64 {
	const s = -tailPower / 2
	value, slope, _ := p.at(t)
	base := 1 + t*t
	rate := (2*t + h) / base
	u := h * rate
	if math.Abs(u) > 1./8 {
		change := value * math.Expm1(s*math.Log((1+(t+h)*(t+h))/base))
		return (change - h*slope) / (h * h)
	}
	// Sum the binomial series of ((1+u)^s − 1 − su)/u², to rounding.
	series := 0.0
	term := s * (s - 1) / 2
	for k := 2.0; math.Abs(term) > 1e-19; k++ {
		series += term
		term *= u * (s - k) / (k + 1)
	}
	return value * (s/base + rate*rate*series)
}
