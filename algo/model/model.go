// Package model is where a trust-region method gets its models.
//
// [Controlled] makes models that are accurate with a chosen probability p: a [Coin]
// decides between a good model ([Linear], [Taylor] or [FullyQuadratic]) and the work
// of an [Adversary]. A source of your own implements [Source].
//
// The coin is not the paper's event S_k. Heads implies that the model is accurate, but
// a bad model can be accurate by accident. Every result of the paper holds with the
// coin in place of S_k, and the coin is what records and summaries report.
package model

import (
	"math"

	"github.com/trustwalk/trustwalk/algo/problem"
	"github.com/trustwalk/trustwalk/algo/subproblem"
)

// Model is the quadratic m(x+s) = f(x) + gᵀs + ½sᵀHs. Whoever receives one must not
// change its slices, which may be shared with the iterate.
type Model = subproblem.Model

// A Source builds the model of each iteration. One value serves all runs at once, so
// it takes randomness, history and scratch space from the [Site]. A source that needs
// more state implements [Stateful].
type Source interface {
	Model(at *Site) Model
}

// Func adapts a function to [Source].
type Func func(at *Site) Model

// Model implements [Source].
func (f Func) Model(at *Site) Model { return f(at) }

// Stateful is a source with a memory, such as a store of earlier sample points.
type Stateful interface {
	Source
	// Fresh returns the source that serves one run in n variables.
	Fresh(n int) Source
}

// Learner is a source that wants the value of f at each trial point, which the method has
// paid for anyway. It is told after the step is computed and before it is judged.
type Learner interface {
	Source
	// Learn must copy x if it keeps it.
	Learn(x []float64, f float64)
}

// Guaranteed is a source that states how accurate its models are. The claims of
// package theory take their constants from it.
type Guaranteed interface {
	Guarantee(c problem.Constants, deltaMax float64) Guarantee
}

// Guarantee says that, whatever the past, the model is accurate with probability at
// least P. An infinite constant promises nothing.
type Guarantee struct {
	P         float64
	Bhm       float64  // κ_bhm, a bound on ‖H‖ for every model, good or bad
	Linear    Accuracy // Definition 3.1
	Quadratic Accuracy // Definition 5.1
}

// Accuracy holds the constants of a fully linear or fully quadratic model.
type Accuracy struct {
	Ef float64 // κ_ef, for the value
	Eg float64 // κ_eg, for the gradient
	Eh float64 // κ_eh, for the Hessian; Definition 3.1 does not use it
}

// GuaranteeOf returns the guarantee of s if it is [Guaranteed], and an empty one if not.
func GuaranteeOf(s Source, c problem.Constants, deltaMax float64) Guarantee {
	if g, ok := s.(Guaranteed); ok {
		return g.Guarantee(c, deltaMax)
	}
	return Guarantee{Bhm: math.Inf(1), Linear: noAccuracy(), Quadratic: noAccuracy()}
}

func noAccuracy() Accuracy { return Accuracy{math.Inf(1), math.Inf(1), math.Inf(1)} }
