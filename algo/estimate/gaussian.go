package estimate

import (
	"cmp"
	"fmt"
	"math"

	"github.com/trustwalk/trustwalk/algo/wide"
)

// surest is the largest chance that Gaussian estimates promise. No mean of finitely many samples is certain.
const surest = 1 - 1e-9

// Gaussian estimates are means of independent samples, each of which is f plus normal noise. Each estimate takes the
// fewest samples with which both errors are at most Accuracy·δ² with probability Beta. That number grows like δ⁻⁴,
// so the mean is drawn at once, from its exact law.
type Gaussian struct {
	Sigma    float64 // σ ≥ 0, the standard deviation of one sample
	Beta     float64 // β in [0, 1]; a value above 1 − 10⁻⁹ counts as that
	Accuracy float64 // ε_F > 0
}

// Validate reports the first field that is out of range.
func (g Gaussian) Validate() error {
	if !(g.Accuracy > 0) || math.IsInf(g.Accuracy, 0) {
		return fmt.Errorf("estimate-accuracy must be positive and finite, not %g", g.Accuracy)
	}
	return cmp.Or(checkBeta(g.Beta), checkError(g.Sigma))
}

// Samples returns the number of samples in one estimate at this radius: ⌈(zσ/(ε_F δ²))²⌉ and at least 1, where a
// standard normal number lies in [−z, z] with probability √β.
func (g Gaussian) Samples(radius wide.Float) wide.Float {
	z := math.Sqrt2 * math.Erfinv(math.Sqrt(min(g.Beta, surest)))
	root := wide.Of(g.Sigma).Scale(z).Div(radius.Mul(radius).Scale(g.Accuracy))
	samples := root.Mul(root)
	if samples.Exceeds(0x1p53) { // It is a whole number already.
		return samples
	}
	return wide.Of(max(math.Ceil(samples.Float64()), 1))
}

// Estimate implements [Source].
func (g Gaussian) Estimate(at *Site) Estimate {
	samples := g.Samples(at.Radius)
	deviation := wide.Of(g.Sigma).Mul(wide.Exp(-samples.Log() / 2))
	return Estimate{
		AtIterate: deviation.Scale(at.Rand().NormFloat64()),
		AtTrial:   deviation.Scale(at.Rand().NormFloat64()),
		Samples:   samples.Scale(2),
	}
}

// Guarantee implements [Guaranteed].
func (g Gaussian) Guarantee() Guarantee {
	return Guarantee{Beta: min(g.Beta, surest), Accuracy: g.Accuracy, Bound: math.Inf(1)}
}
