package conjecture

import (
	"cmp"
	"context"
	"errors"
	"math"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/optimize"

	"github.com/trustwalk/trustwalk/algo"
	"github.com/trustwalk/trustwalk/montecarlo"
	"github.com/trustwalk/trustwalk/montecarlo/experiment"
)

// Goal is what a hunt looks for.
type Goal string

// The goals.
const (
	Latest       Goal = "latest"        // the greatest [Evidence.Lateness]
	MostFrequent Goal = "most frequent" // the greatest [Evidence.Crossings]
)

// Score returns the quantity that the goal maximizes.
func (g Goal) Score(e Evidence) float64 {
	if g == Latest {
		return e.Lateness
	}
	return e.Crossings
}

// Hunt searches a family of setups with CMA-ES.
type Hunt struct {
	// Family returns the setup for a point of the open unit cube in Dim dimensions. The
	// search starts at its centre.
	Family func(point []float64) (algo.Setup, error)
	Dim    int

	Goal    Goal
	Epsilon float64
	// Candidates is the number of setups tried besides the centre, each on the same Runs runs. The best is then
	// judged on FreshRuns others, because its score on the first ones is flattered by the choice.
	Candidates, Runs, FreshRuns int
	Seed                        uint64

	Workers  int            // see [montecarlo.Batch]
	Progress func(runs int) // see [montecarlo.Batch]
}

// Catch is the outcome of a [Hunt].
type Catch struct {
	Point []float64
	// Found is the best setup's score during the search.
	Found float64
	// Best and Start are the evidence on the fresh runs, for the best setup and for the centre.
	Best, Start Evidence
}

// Run carries out the hunt.
func (h Hunt) Run(ctx context.Context) (Catch, error) {
	if h.Family == nil || h.Dim < 1 || h.Candidates < 1 {
		return Catch{}, errors.New("a hunt needs a family, its dimension and at least one candidate")
	}
	gather := func(point []float64, first, runs int) (Evidence, error) {
		setup, err := h.Family(point)
		if err != nil {
			return Evidence{}, err
		}
		return Gather(ctx, montecarlo.Batch{Setup: setup, Seed: h.Seed, First: first, Runs: runs, Workers: h.Workers, Progress: h.Progress}, h.Epsilon)
	}
	catch, start := Catch{Found: -1}, make([]float64, h.Dim)
	var failure error
	score := func(z []float64) float64 {
		if failure != nil {
			return 0
		}
		var e Evidence
		if e, failure = gather(squash(z), 0, h.Runs); h.Goal.Score(e) > catch.Found {
			catch.Point, catch.Found = squash(z), h.Goal.Score(e)
		}
		return -h.Goal.Score(e)
	}
	score(start)
	_, err := optimize.Minimize(optimize.Problem{Func: score}, start,
		&optimize.Settings{FuncEvaluations: h.Candidates, Converger: optimize.NeverTerminate{}},
		&optimize.CmaEsChol{InitStepSize: 1, Src: rand.NewPCG(h.Seed, 0)})
	if err = cmp.Or(failure, err); err == nil {
		catch.Best, err = gather(catch.Point, h.Runs, h.FreshRuns)
	}
	if err == nil {
		catch.Start, err = gather(squash(start), h.Runs, h.FreshRuns)
	}
	return catch, err
}

// squash maps ℝⁿ into the unit cube.
func squash(z []float64) []float64 {
	point := make([]float64, len(z))
	for i, v := range z {
		point[i] = 1 / (1 + math.Exp(-min(max(v, -10), 10)))
	}
	return point
}

// Vary returns a member of the family around a spec, for a point with 5 more coordinates than
// its start. The centre of the cube is the spec itself. Towards the faces δ₀, η₂ and each
// coordinate of x₀ change by a factor of up to 16, the odds of η₁ and of the adversary's tilt
// by up to 8, and γ − 1 by up to 4. A coordinate that is 0, on the floor of a valley, stays 0.
//
// Against the throttle, its number of levels changes by a factor of up to 4 in place of the tilt.
// γ then stays, so that the whole family lies on one side of p = 1/(1+γ).
func Vary(s experiment.Spec, point []float64) experiment.Spec {
	factor := func(i int, most float64) float64 { return math.Pow(most, 2*point[i]-1) }
	odds := func(x float64, i int) float64 { return min(short(1/(1+(1-x)/x/factor(i, 8))), 0.9999) }
	if s.Uses("throttle") {
		resolved, _ := s.Resolved() // An invalid spec stays as it is, and fails when it is run.
		s.Throttle = short(resolved.Throttle * factor(3, 4))
	} else {
		s.Tilt = odds(s.Tilt, 3)
		s.Gamma = max(short(1+(s.Gamma-1)*factor(4, 4)), 1.001)
	}
	s.Delta0 = min(short(s.Delta0*factor(0, 16)), s.DeltaMax)
	s.Eta2 = short(s.Eta2 * factor(1, 16))
	s.Eta1 = odds(s.Eta1, 2)
	s.Eta0 = 0
	s.Eta3 = 0
	s.X0 = slices.Clone(s.X0)
	for i := range s.X0 {
		s.X0[i] = short(s.X0[i] * factor(5+i, 16))
	}
	return s
}
