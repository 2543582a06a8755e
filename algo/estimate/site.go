package estimate

import (
	"encoding/binary"
	"math/rand/v2"

	"github.com/trustwalk/trustwalk/algo/model"
	"github.com/trustwalk/trustwalk/algo/problem"
	"github.com/trustwalk/trustwalk/algo/subproblem"
	"github.com/trustwalk/trustwalk/algo/wide"
)

// Site is what a [Source] may know at iteration k: the step, the truth about it, and the random stream of the
// estimates. The loop fills it; a source only reads the fields.
type Site struct {
	K         int64
	Point     *problem.Point // x_k
	Radius    wide.Float     // δ_k
	ModelCoin model.Side     // the toss that decided the model
	Step      subproblem.Step

	// Actual is the true decrease f(x) − f(x+s), and Predicted > 0 is that of the model. Rho is their ratio.
	Actual, Predicted wide.Float
	Rho               float64
	// Eta1 and Relax are the η₁ and r of the method.
	Eta1, Relax float64

	stream          rand.ChaCha8
	rand            *rand.Rand
	trial, argument []float64
}

// Begin starts run number run of the experiment with the given seed. The stream depends on these two numbers alone,
// and has nothing in common with the streams of the models.
func (s *Site) Begin(seed uint64, run int) {
	var key [32]byte
	binary.LittleEndian.PutUint64(key[:], seed)
	binary.LittleEndian.PutUint64(key[8:], uint64(run))
	s.stream.Seed(key)
	if s.rand == nil {
		s.rand = rand.New(&s.stream)
	}
}

// Rand returns the stream of the estimates.
func (s *Site) Rand() *rand.Rand { return s.rand }

// Ratio returns the ρ̃ that the estimates give. It is ±Inf if that is beyond the range of float64.
func (s *Site) Ratio(e Estimate) float64 {
	if e.staged {
		return e.rho
	}
	// The terms that need not shrink with the radius come first. Where they cancel, the true decrease survives.
	distortion := e.AtIterate.Sub(e.AtTrial).Add(wide.Of(s.Relax))
	if distortion == (wide.Float{}) {
		return s.Rho
	}
	return distortion.Add(s.Actual).Div(s.Predicted).Float64()
}

// Staged returns estimates that give exactly this ρ̃. The whole error is in Fˢ.
func (s *Site) Staged(rho float64) Estimate {
	return Estimate{
		AtTrial: s.Actual.Sub(s.Predicted.Scale(rho)).Add(wide.Of(s.Relax)),
		Samples: oneSampleEach,
		staged:  true,
		rho:     rho,
	}
}
