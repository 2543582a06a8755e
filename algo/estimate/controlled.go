package estimate

import (
	"cmp"
	"errors"
	"math"

	"github.com/trustwalk/trustwalk/algo/model"
	"github.com/trustwalk/trustwalk/algo/wide"
)

// Controlled estimates are accurate when an independent coin shows heads. Each error then has a random sign and
// the largest size that the guarantee allows, Accuracy·δ². On tails the adversary makes ρ̃ = 1 or −1.
type Controlled struct {
	Beta     float64 // β in [0, 1], the chance of heads
	Accuracy float64 // ε_F ≥ 0
	Bad      Adversary
}

// Validate reports the first field that is out of range.
func (c Controlled) Validate() error {
	if c.Bad == nil {
		return errors.New("controlled estimates need an adversary")
	}
	return cmp.Or(checkBeta(c.Beta), checkError(c.Accuracy))
}

// Estimate implements [Source].
func (c Controlled) Estimate(at *Site) Estimate {
	if at.Rand().Float64() >= c.Beta {
		rho := -1.0
		if c.Bad.Favours(at) {
			rho = 1
		}
		e := at.Staged(rho)
		e.Coin = model.Tails
		return e
	}
	e := Estimate{Coin: model.Heads, Samples: oneSampleEach}
	if c.Accuracy > 0 {
		size := at.Radius.Mul(at.Radius).Scale(c.Accuracy)
		e.AtIterate = withRandomSign(size, at)
		e.AtTrial = withRandomSign(size, at)
	}
	return e
}

func withRandomSign(size wide.Float, at *Site) wide.Float {
	if at.Rand().IntN(2) == 0 {
		return size.Neg()
	}
	return size
}

// Guarantee implements [Guaranteed].
func (c Controlled) Guarantee() Guarantee {
	return Guarantee{Beta: c.Beta, Accuracy: c.Accuracy, Bound: math.Inf(1)}
}
