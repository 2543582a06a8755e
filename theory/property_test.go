package theory_test

import (
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	"github.com/trustwalk/trustwalk/algo"
	"github.com/trustwalk/trustwalk/algo/model"
	"github.com/trustwalk/trustwalk/montecarlo/experiment"
	"github.com/trustwalk/trustwalk/theory"
)

// script is a coin that follows a drawn sequence, over and over. Statements about steps and
// paths must hold for any sequence at all.
type script []bool

func (s script) Chance(_ float64, at *model.Site) float64 {
	if s[at.K%int64(len(s))] {
		return 1
	}
	return 0
}

// motley picks another adversary at each iteration.
type motley []model.Adversary

func (m motley) Mislead(good model.Model, at *model.Site) model.Model {
	return m[at.Rand().IntN(len(m))].Mislead(good, at)
}

// drawSetup draws a problem, a start, the parameters and a sequence of models.
// The two claims whose hypotheses need a saddle or a summit mostly start at one.
func drawSetup(t *rapid.T, claim theory.Claim) algo.Setup {
	// rapid favours small and round numbers, which is right for shrinking but seldom far from a minimizer.
	rng := rand.New(rand.NewPCG(rapid.Uint64().Draw(t, "numbers"), 0))
	between := func(low, high float64) float64 { return low * math.Pow(high/low, rng.Float64()) }
	s := experiment.Default()
	s.Algorithm = string(rapid.SampledFrom(claim.Algorithms).Draw(t, "algorithm"))
	s.Solver = rapid.SampledFrom([]string{"cauchy", "cg", "exact"}).Draw(t, "solver")
	s.Model = rapid.SampledFrom([]string{"taylor", "linear"}).Draw(t, "model")
	bad := motley{model.Flip{}, model.Zero{}, model.Random{}, model.Orthogonal{}, model.Stale{}, model.Worst{}, model.Hide{}}
	if s.Algorithm == "5.1" {
		s.Model, bad = "taylor", append(bad, model.Invent{}, model.Huge{}, model.Sideways{})
	}
	dims := map[string]int{"saddle": 2, "monkey": 2, "valley": 3, "staircase": 5}
	s.Problem = rapid.SampledFrom([]string{
		"saddle", "pendulums", "rastrigin", "rosenbrock", "monkey", "valley", "hill", "well", "staircase", "quadratic", "sphere",
	}).Draw(t, "problem")
	spread := 1.5
	if special := rng.IntN(4) > 0; special && claim.ID == "saddle" {
		s.Problem, spread = "saddle", 0
	} else if special && claim.ID == "ascent-pairs" {
		s.Problem, spread = []string{"hill", "monkey", "saddle"}[rng.IntN(3)], 0.03
	}
	n, fixed := dims[s.Problem]
	if !fixed {
		n = rapid.IntRange(1, 4).Draw(t, "n")
	}
	if s.Problem == "rosenbrock" {
		n = max(n, 2)
	}
	s.X0 = make([]float64, n)
	for i := range s.X0 {
		s.X0[i] = spread * rng.NormFloat64()
	}
	s.Noise = rapid.SampledFrom([]float64{0, 0.1, 3}).Draw(t, "noise")
	s.Gamma, s.Eta1, s.Eta2, s.DeltaMax = 1+between(0.1, 5), between(0.01, 0.95), between(0.01, 10), between(0.1, 20)
	s.Eta3, s.Delta0 = s.Eta2*between(0.05, 1), s.DeltaMax*between(1e-5, 1)
	if rapid.Bool().Draw(t, "two thresholds") {
		s.Eta0 = s.Eta1 * between(0.1, 1)
	}
	if rapid.Bool().Draw(t, "unequal factors") {
		s.GammaDec = between(0.2, 0.95)
	}
	if claim.AllowsNoise {
		drawEstimates(t, &s, claim.ID, between)
	}
	s.Tol, s.Iterations, s.NoSkip = 0, 300, true
	t.Log(strings.Join(s.Flags(), " "))
	setup, err := s.Setup()
	require.NoError(t, err)
	models, _ := setup.Models.(model.Controlled)
	models.Coin = script(rapid.SliceOfN(rapid.SampledFrom([]bool{true, true, false}), 1, 300).Draw(t, "coin"))
	models.Bad = motley(rapid.SliceOfN(rapid.SampledFrom(bad), 1, 3).Draw(t, "adversaries"))
	setup.Models = models
	return setup
}

// drawEstimates draws estimates of the kind that the claim is about, if it is about one kind.
func drawEstimates(t *rapid.T, s *experiment.Spec, id string, between func(low, high float64) float64) {
	kinds := []string{"controlled", "gaussian", "bounded"}
	factors := []float64{2, 3, 0, 1.5}
	switch {
	case strings.HasPrefix(id, "storm-"):
		kinds = kinds[:2]
	case id == "relaxed-success":
		kinds = kinds[2:]
		factors = factors[:2]
	case id == "relaxed-decrease":
		kinds = kinds[2:]
	case id == "noise-collapse":
		kinds = kinds[2:]
		factors = factors[2:]
	}
	beta := between(0.3, 1)
	s.Beta = &beta
	s.Estimates = rapid.SampledFrom(kinds).Draw(t, "estimates")
	s.BadEstimates = rapid.SampledFrom([]string{"reject", "deceive", "random"}).Draw(t, "bad estimates")
	s.EstimateError = between(1e-12, 10)
	s.EstimateAccuracy = between(1e-12, 10)
	s.RelaxFactor = rapid.SampledFrom(factors).Draw(t, "relaxation")
	if s.Estimates != "bounded" && id != "storm-potential" {
		s.Relax = rapid.SampledFrom([]float64{0, 0, 1e-6}).Draw(t, "r")
	}
	if s.Algorithm == string(algo.Storm) {
		s.Eta0 = 0
	}
}

func TestEveryStatementAboutStepsAndPaths(t *testing.T) {
	claims := slices.DeleteFunc(theory.Claims(), func(c theory.Claim) bool { return c.Monitor == nil })
	require.NotEmpty(t, claims)
	for _, claim := range claims {
		t.Run(claim.ID, func(t *testing.T) {
			var examples, met, cases int64
			rapid.Check(t, func(t *rapid.T) {
				setup := drawSetup(t, claim)
				runner, err := algo.NewRunner(setup)
				require.NoError(t, err)
				tally := theory.NewTally(claim.Monitor(theory.ConstantsOf(setup)))
				result, err := runner.Run(t.Context(), rapid.Uint64().Draw(t, "seed"), 0, tally.Observe)
				require.NoError(t, err)
				require.NoError(t, result.Err)
				require.Zero(t, tally.Violations, "at iteration %d, %v", tally.FirstK, tally.First)
				examples, met, cases = examples+1, met+min(tally.Checked, 1), cases+tally.Checked
			})
			// A property whose hypothesis is seldom met has tested nothing.
			t.Logf("%d cases in %d of %d examples", cases, met, examples)
			require.GreaterOrEqual(t, 4*met, examples)
		})
	}
}
