package rare_test

import (
	"context"
	"math"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/trustwalk/trustwalk/algo"
	"github.com/trustwalk/trustwalk/algo/model"
	"github.com/trustwalk/trustwalk/algo/subproblem"
	"github.com/trustwalk/trustwalk/montecarlo"
	"github.com/trustwalk/trustwalk/montecarlo/rare"
)

func TestIntervalsCoverExactLaws(t *testing.T) {
	for _, c := range exactCases() {
		t.Run(c.name, func(t *testing.T) {
			got := c.cover(t, 8, 1200)
			assert.GreaterOrEqual(t, got.covered, 5)
			assert.Less(t, got.halfWidth, 0.25)
			assert.Less(t, math.Abs(got.bias), got.halfWidth)
		})
	}
}

// A few paths land within the tolerance by luck, and the swarms agree more closely than those paths allow. The chance
// is from a separate program that follows every path.
func TestAnIntervalAllowsForPathsThatAllSwarmsMiss(t *testing.T) {
	setup := setupOf(t, "--dim 1 --x0 14.773468 --p 0.03 --gamma-inc 1.7 --gamma-dec 0.7 --tol 1e-4 --iterations 26")
	e := estimate(t, setup, rare.Converged, 1, 100_000)
	require.Equal(t, rare.Estimated, e.Verdict)
	assert.Less(t, e.Log10Low, math.Log10(2.182e-11))
	assert.Greater(t, e.Log10High, math.Log10(2.182e-11))
}

func TestFewPathsGiveTheExactLaw(t *testing.T) {
	setup := setupOf(t, line+"--tol 0.5 --p 0.3 --iterations 7")
	for event, want := range lineLaw(0.3, 0.5, 7) {
		e := estimate(t, setup, event, 1, 40*64)
		assert.Equal(t, rare.Exact, e.Verdict)
		assert.InDelta(t, math.Log10(want), e.Log10, 1e-12)
	}
	assert.Equal(t, rare.Estimated, estimate(t, setup, rare.Censored, 1, 40*32).Verdict)
}

func TestImpossibleAndCertainEvents(t *testing.T) {
	for flags, certain := range map[string]rare.Event{
		"--iterations 0":                     rare.Censored,
		"--tol 0":                            rare.Censored,
		"--x0 0,0":                           rare.Converged,
		"--p 1 --iterations 25":              rare.Converged,
		"--p 1 --iterations 24":              rare.Censored,
		"--p 1 --coin bursty":                rare.Converged,
		"--p 0 --iterations 100":             rare.Censored,
		"--delta0 1e-30 --iterations 100":    rare.Censored,
		"--delta-max 1 --iterations 14":      rare.Censored,
		"--noise 1 --iterations 3":           rare.Censored,
		"--algorithm 5.1 --iterations 3":     rare.Censored,
		"--problem slope --iterations 20000": rare.Censored,
	} {
		for _, event := range []rare.Event{rare.Converged, rare.Censored} {
			want := math.Inf(-1)
			if event == certain {
				want = 0
			}
			e := estimate(t, setupOf(t, flags), event, 1, 400)
			assert.Equal(t, rare.Exact, e.Verdict, flags)
			assert.Equal(t, []float64{want, want, want}, []float64{e.Log10Low, e.Log10, e.Log10High}, flags)
		}
	}
}

func TestAnEventAtTheEdgeOfReachIsFound(t *testing.T) {
	setup := setupOf(t, "--dim 1 --x0 15 --p 0.5 --iterations 4") // The steps are 1, 2, 4 and 8.
	assert.InDelta(t, math.Log10(1.0/16), estimate(t, setup, rare.Converged, 1, 400).Log10, 1e-12)
}

func TestAStatedConstantThatIsTooSmallGivesNoFalseZero(t *testing.T) {
	// The steps are 1, 2, 4 and 8, and the true constant is 1.
	setup := setupOf(t, "--objective x^2/2 --x0 15 --kappa-lg 0.01 --p 0.5 --iterations 4")
	assert.InDelta(t, math.Log10(1.0/16), estimate(t, setup, rare.Converged, 1, 400).Log10, 1e-12)
}

func TestAnEventThatIsNotFoundIsNotCalledImpossible(t *testing.T) {
	e := estimate(t, setupOf(t, "--problem rosenbrock --iterations 20"), rare.Converged, 1, 400)
	assert.Equal(t, rare.Inconclusive, e.Verdict)
	assert.Zero(t, e.Log10High)
}

func TestChancesBeyondFloat64(t *testing.T) {
	// From k = 300 on, the law is extended by its asymptote k^(−3/2)·(2√(pq))ᵏ.
	want := math.Log10(ladderLaw(0.99, 0.99, 3, 300)[rare.Censored]) + 100*math.Log10(4*0.99*0.01) - 1.5*math.Log10(5.0/3)
	e := estimate(t, setupOf(t, ladder+"--delta0 2e-8 --p 0.99 --iterations 500"), rare.Censored, 1, 800)
	assert.Less(t, want, -330.0)
	assert.InDelta(t, want, e.Log10, 0.2)
}

// Where the ending is common, plain runs are the reference for the parts that have no exact law.
func TestSwarmsAgreeWithPlainRuns(t *testing.T) {
	for _, flags := range []string{
		"--bad stale --p 0.3 --tol 1e-2",
		"--coin adaptive --p 0.5 --tol 1e-2",
		"--noise 0.5 --p 1 --tol 3e-4",
		"--gamma-inc 3 --gamma-dec 0.6 --algorithm 4.1 --p 0.5 --tol 1e-2",
		"--problem saddle --algorithm 5.1 --bad hide --solver exact --delta0 1e-3 --p 0.3 --tol 1e-4",
	} {
		setup := setupOf(t, flags+" --iterations 25")
		plain, err := montecarlo.Summarize(t.Context(), montecarlo.Batch{Setup: setup, Runs: 4000}, montecarlo.Options{})
		require.NoError(t, err)
		share, interval := plain.Share(algo.Converged, 1e-4, false)
		e := estimate(t, setup, rare.Converged, 1, 2000)
		require.Equal(t, rare.Estimated, e.Verdict, flags)
		slack := interval.Width()/2 + math.Pow(10, e.Log10High) - math.Pow(10, e.Log10Low)
		assert.InDelta(t, share, math.Pow(10, e.Log10), slack, flags)
		assert.Less(t, slack, 0.15, flags)
	}
}

func TestASwarmDependsOnItsSeedAndStreamAlone(t *testing.T) {
	setup := setupOf(t, "--bad random --tol 0.1 --iterations 30")
	fly := func(seed uint64, streams ...int) (last rare.Swarm) {
		sampler, err := rare.NewSampler(t.Context(), setup, rare.Censored, seed)
		require.NoError(t, err)
		for _, stream := range streams {
			last, err = sampler.Swarm(t.Context(), stream, 20)
			require.NoError(t, err)
		}
		return last
	}
	first := fly(1, 3)
	assert.Equal(t, first, fly(1, 0, 3))
	assert.NotEqual(t, first, fly(1, 4))
	assert.NotEqual(t, first, fly(2, 3))
	assert.LessOrEqual(t, first.Iterations, int64(2*20*30))
}

func TestASwarmDwindlesOnceLittleIsLeftToFind(t *testing.T) {
	e := estimate(t, setupOf(t, ladder+"--delta0 2e-8 --p 0.1 --iterations 2000"), rare.Converged, 1, 800)
	assert.InDelta(t, 3*math.Log10(1.0/9), e.Log10, 0.05)
	assert.Less(t, e.Iterations, int64(800*100))
}

func TestAFailedRunHasNotConverged(t *testing.T) {
	e := estimate(t, setupOf(t, "--objective -exp(x) --x0 200 --p 1"), rare.Censored, 1, 40)
	assert.Zero(t, e.Log10)
	assert.Contains(t, e.FirstError, "unbounded")
}

func TestBadArgumentsAndCancellation(t *testing.T) {
	setup := setupOf(t, "--iterations 20 --tol 1")
	_, err := rare.NewSampler(t.Context(), setup, "stalled", 1)
	require.ErrorContains(t, err, `converged or censored, not "stalled"`)
	_, err = rare.NewSampler(t.Context(), algo.Setup{}, rare.Censored, 1)
	require.ErrorContains(t, err, "no problem")

	sampler, err := rare.NewSampler(t.Context(), setup, rare.Censored, 1)
	require.NoError(t, err)
	_, err = sampler.Swarm(t.Context(), -1, 1)
	require.Error(t, err)
	_, err = sampler.Swarm(t.Context(), 0, 0)
	require.Error(t, err)

	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	_, err = sampler.Swarm(ctx, 0, 1)
	require.ErrorIs(t, err, context.Canceled)
	_, err = rare.NewSampler(ctx, setup, rare.Censored, 1)
	require.ErrorIs(t, err, context.Canceled)
}

func TestOnlyKnownPartsAreServed(t *testing.T) {
	for flags, cause := range map[string]string{
		"--model interpolation":             "no coin",
		"--coin unconditional":              "independent, bursty or adaptive",
		"--iterations 100001":               "at most 100000",
		"--algorithm storm":                 "3.1, 4.1 or 5.1",
		"--estimates controlled --beta 0.9": "only exact values",
		"--accept rho>0":                    "a rule of your own",
		"--model subspace":                  "no coin",
		"--model subspace --toss":           "the good model",
		"--dim 1001":                        "at most 1000,",
	} {
		assert.ErrorContains(t, rare.Check(setupOf(t, flags)), cause)
	}
	assert.NoError(t, rare.Check(setupOf(t, "--iterations 100000 --dim 1000 --no-stall --past-floor --solver cg")))

	type ownBad struct{ model.Flip }
	type ownGood struct{ model.Linear }
	type ownSolver struct{ subproblem.Cauchy }
	for cause, change := range map[string]func(*algo.Setup){
		"a rule of your own": func(s *algo.Setup) { s.Method.Rule = s.Method.PaperRule() },
		"the solver":         func(s *algo.Setup) { s.Method.Solver = subproblem.Eigenstep{Or: ownSolver{}} },
		`"evaluations"`:      func(s *algo.Setup) { s.Stop.Evaluations = 10 },
		"the bad model":      func(s *algo.Setup) { s.Models = model.Controlled{Good: model.Linear{}, Bad: ownBad{}} },
		"the good model":     func(s *algo.Setup) { s.Models = model.Controlled{Good: ownGood{}, Bad: model.Flip{}} },
	} {
		setup := setupOf(t, "")
		change(&setup)
		assert.ErrorContains(t, rare.Check(setup), cause)
	}
}
