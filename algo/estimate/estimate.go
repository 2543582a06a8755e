// Package estimate is where a trust-region method gets its values of f, if they are not exact.
//
// At each iteration the method sees fresh estimates F⁰ of f(x) and Fˢ of f(x+s), and judges the step by
//
//	ρ̃ = (F⁰ − Fˢ + r) / (m(x) − m(x+s)),
//
// where r ≥ 0 is the method's relaxation. The true f belongs to the simulator. A [Source] therefore gives the
// errors of the two estimates and not their values, so that ρ̃ is right even where the decrease of f lies far
// below the last digit of f.
//
// [Controlled] estimates are accurate with a chosen probability, [Bounded] ones have errors that do not shrink,
// and [Gaussian] ones are means of noisy samples. [Oracle] takes values from a function of your own, and [Func]
// takes errors from one.
package estimate

import (
	"fmt"
	"math"

	"github.com/trustwalk/trustwalk/algo/model"
	"github.com/trustwalk/trustwalk/algo/wide"
)

// Estimate describes the two estimates of one iteration. The zero value stands for exact values.
type Estimate struct {
	// AtIterate is the error F⁰ − f(x), and AtTrial is the error Fˢ − f(x+s).
	AtIterate, AtTrial wide.Float
	// Coin is heads if both are accurate by construction, and tails if an adversary chose them. It is
	// [model.NoToss] if the source has no coin.
	Coin model.Side
	// Samples is the number of noisy values that the two have cost together.
	Samples wide.Float

	// If staged is set, the errors were chosen to give ρ̃ = rho. They may be too coarse to give it back.
	staged bool
	rho    float64
}

// A Source makes the estimates of each iteration. One value serves all runs at once, so it takes its randomness
// from the [Site]. It is not asked if the model predicts no decrease, or if f has no finite value at x+s.
type Source interface {
	Estimate(at *Site) Estimate
}

// Func adapts a function to [Source].
type Func func(at *Site) Estimate

// Estimate implements [Source].
func (f Func) Estimate(at *Site) Estimate { return f(at) }

// Exact gives the true values. A setup without a source has them too, and runs faster.
type Exact struct{}

// Estimate implements [Source].
func (Exact) Estimate(*Site) Estimate { return Estimate{} }

// Guarantee implements [Guaranteed].
func (Exact) Guarantee() Guarantee { return Guarantee{Beta: 1} }

// Guaranteed is a source that states how accurate its estimates are. The claims of package theory take their
// constants from it.
type Guaranteed interface {
	Guarantee() Guarantee
}

// Guarantee is what a source promises. An infinite constant promises nothing.
type Guarantee struct {
	// Whatever the past and the model, both errors are at most Accuracy·δ² with probability at least Beta. In the
	// literature these are ε_F and β, and the event is J_k.
	Beta, Accuracy float64
	// Bound is ε_f: no error is ever larger.
	Bound float64
}

// GuaranteeOf returns the guarantee of s if it is [Guaranteed], that of exact values if it is nil, and otherwise
// one that promises nothing.
func GuaranteeOf(s Source) Guarantee {
	switch s := s.(type) {
	case nil:
		return Exact{}.Guarantee()
	case Guaranteed:
		return s.Guarantee()
	}
	return Guarantee{Accuracy: math.Inf(1), Bound: math.Inf(1)}
}

func checkBeta(beta float64) error {
	if !(beta >= 0 && beta <= 1) {
		return fmt.Errorf("beta must be in [0, 1], not %g", beta)
	}
	return nil
}

func checkError(size float64) error {
	if !(size >= 0) || math.IsInf(size, 0) {
		return fmt.Errorf("estimate-error must be finite and 0 or more, not %g", size)
	}
	return nil
}

// oneSampleEach is the cost of two estimates that are not means.
var oneSampleEach = wide.Of(2)
