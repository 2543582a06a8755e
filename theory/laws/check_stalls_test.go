package laws

import (
	"math"
	"testing"

	"github.com/stretchr/testify/assert"
	"gonum.org/v1/gonum/floats"

	"github.com/trustwalk/trustwalk/algo"
	"github.com/trustwalk/trustwalk/algo/model"
	"github.com/trustwalk/trustwalk/algo/problem"
	"github.com/trustwalk/trustwalk/algo/subproblem"
	"github.com/trustwalk/trustwalk/algo/wide"
	"github.com/trustwalk/trustwalk/martingale"
	"github.com/trustwalk/trustwalk/theory/claim"
	"github.com/trustwalk/trustwalk/theory/internal/suite"
)

func TestConvergenceIsJudgedByTheMeasureOfTheAlgorithmAtTheLastIterate(t *testing.T) {
	s := scenarioOf(t, "--dim 1 --tol 0.5")
	assert.True(t, converged(s, algo.Result{X: []float64{-0.5}, Status: algo.Censored}))
	assert.False(t, converged(s, algo.Result{X: []float64{0.51}, Status: algo.Converged}))

	atSaddle := algo.Result{X: []float64{0, 0}}
	assert.True(t, converged(scenarioOf(t, "--problem saddle"), atSaddle))
	assert.False(t, converged(scenarioOf(t, "--problem saddle --algorithm 5.1"), atSaddle))
}

func TestAControlMustShowThatMostRunsConverge(t *testing.T) {
	control := func(runs int, tol float64) claim.Row {
		o := claim.Options{Effort: (float64(runs) - 0.5) / 160, Tamper: func(s algo.Setup) algo.Setup {
			s.Stop.Tol = tol
			return s
		}}
		return filled(t, o, 0, func(l *ledger) { addControl(l, suite.Flags(l.e, "--p 1 --tol 0.01")) }).finding.Rows[0]
	}
	// If n runs of n converge, the 99.9 % interval begins at 0.0005^(1/n). That passes ½ at n = 11.
	assert.Equal(t, claim.Inconclusive, control(10, 0.01).Verdict)
	enough := control(11, 0.01)
	assert.Equal(t, claim.Consistent, enough.Verdict)
	assert.Equal(t, "11 of 11 converged", enough.Measured)

	loose := control(1, 10)
	assert.Equal(t, claim.Violated, loose.Verdict)
	assert.Equal(t, "0 of 1 converged; the status of 1 does not fit their last iterate", loose.Measured)
}

func TestARunHasStalledOnceItsReachCannotCloseTheGapToTheTolerance(t *testing.T) {
	// From a radius δ the measure can still change by 2·8δ, and it is 4 above the tolerance.
	w := noReturn{tol: 1, reach: 8, lipschitz: 2}
	w.Observe(&algo.Iteration{Next: onParabola(5), NextRadius: wide.Of(0.25)})
	assert.False(t, w.stalled)
	w.Observe(&algo.Iteration{Next: onParabola(5), NextRadius: wide.Of(0.24), Coin: model.Heads, Radius: wide.Of(1)})
	assert.True(t, w.stalled)

	// Only good models use up the reach, and the run is watched for 300 more iterations.
	w.Observe(&algo.Iteration{Coin: model.Heads, Radius: wide.Of(0.5)})
	for range 299 {
		assert.False(t, w.Finished())
		w.Observe(&algo.Iteration{Coin: model.Tails, Radius: wide.Of(0.25)})
	}
	assert.True(t, w.Finished())
	assert.InDelta(t, 8*0.24-0.5, w.left.Float64(), 1e-12)
}

func TestAStallIsProvedWithTheLipschitzConstantOfTheMeasure(t *testing.T) {
	everyStall := stalls{counts: func(*problem.Point) bool { return true }}
	for _, algorithm := range []string{"3.1", "5.1"} {
		s := scenarioOf(t, "--problem rosenbrock --bad zero --no-stall --p 0.25 --algorithm", algorithm)
		c := claim.ConstantsOf(s.Setup)
		lipschitz := map[string]float64{"3.1": c.Lg, "5.1": c.Ltau()}[algorithm]
		// On tails alone the iterate stays, and the radius halves from 1 until it is small enough.
		gap := c.Measure(problem.NewPoint(s.Setup.Problem, s.Setup.X0)) - s.Setup.Stop.Tol
		reach := martingale.Travel{P: 0.25, Gamma: 2}.Beyond(1e-9)
		halvings := math.Ceil(math.Log2(reach * lipschitz / gap))

		f := filled(t, tossing("T", oneRun), 1, func(l *ledger) { everyStall.count(l, s) }).finding
		assert.EqualValues(t, halvings+300, f.Rows[0].Checked, algorithm)
	}
}

// leaping steps to the minimizer of the sphere, whatever the radius.
type leaping struct{ subproblem.Cauchy }

func (s leaping) Solve(p *subproblem.Instance) subproblem.Step {
	step := s.Cauchy.Solve(p)
	step.Length = wide.Of(1)
	return step
}

func TestAStalledRunEscapesByExceedingItsReachOrByConverging(t *testing.T) {
	for name, c := range map[string]struct {
		delta0, tosses   string
		solver           subproblem.Solver
		ignored          bool
		stalled, escaped int
	}{
		"it falls for ever":         {delta0: "1e-200", tosses: "T", stalled: 1},
		"its stall does not count":  {delta0: "1e-200", tosses: "T", ignored: true},
		"it converges, not stalled": {delta0: "1", tosses: "H"},
		"it climbs 300 levels":      {delta0: "1e-200", tosses: "TH", stalled: 1, escaped: 1},
		"it leaps to the minimizer": {delta0: "1e-200", tosses: "TH", solver: leaping{}, stalled: 1, escaped: 1},
	} {
		filled(t, tossing(c.tosses, oneRun), 1, func(l *ledger) {
			s := suite.Flags(l.e, "--dim 1 --x0 1 --bad zero --no-stall --p 0.25 --delta0", c.delta0)
			s.Setup.Method.Solver = c.solver
			stalled, escaped := stalls{counts: func(*problem.Point) bool { return !c.ignored }}.count(l, s)
			assert.Equal(t, martingale.Tally{Heads: int64(c.stalled), Tails: int64(1 - c.stalled)}, stalled, name)
			assert.Equal(t, c.escaped, escaped, name)
		})
	}
}

func TestStallsMustBeShownToExceedOneInAHundredWithNoEscape(t *testing.T) {
	// Markov's inequality refutes an escape among fewer than testAlpha/10⁻⁹ = 20,000 runs.
	for _, c := range []struct {
		stalled, runs int64
		escaped       int
		want          claim.Verdict
	}{
		{stalled: 10_200, runs: 1_000_000, want: claim.Inconclusive}, // The interval reaches 330 runs to either side.
		{stalled: 10_400, runs: 1_000_000, want: claim.Consistent},
		{stalled: 10_000, runs: 19_900, escaped: 1, want: claim.Violated},
		{stalled: 10_000, runs: 20_100, escaped: 1, want: claim.Inconclusive},
		{stalled: 10_000, runs: 20_100, escaped: 2, want: claim.Violated},
	} {
		stalled := martingale.Tally{Heads: c.stalled, Tails: c.runs - c.stalled}
		row := rowOf(t, func(l *ledger) { stalls{}.addRow(l, claim.Scenario{}, stalled, c.escaped) })
		assert.Equal(t, c.want, row.Verdict, "%+v", c)
	}
}

func TestAClaimOfStallsReportsTheirShareAndTheHighestPThatItTried(t *testing.T) {
	f := find(t, tossing("T", oneRun), func(e *claim.Env) claim.Finding {
		return stalls{
			failing:  suite.Cross(e, "--no-stall", []string{"--dim 1", "--dim 2"}, 0.05, 0.02),
			controls: suite.Cross(e, "--iterations 5", []string{"--dim 1"}, 0.8),
			counts:   func(last *problem.Point) bool { return len(last.X) == 1 },
		}.check(e)
	})
	assert.Equal(t, "50 % stalled", f.Measured)
	assert.Contains(t, f.Power, "up to p = 0.05,")
	assert.Contains(t, f.Power, "among the 2 that stalled")
	assert.Len(t, rowsWhere(f, predicts("the share of good models")), 4)
	assert.Len(t, rowsWhere(f, predicts("most runs converge")), 1)
	assert.Len(t, f.Rows, 3*4+1)
}

// bowl is a function whose Hessian is diagonal, with these entries.
type bowl [2]float64

func (b bowl) Dim() int                  { return 2 }
func (b bowl) Value(x []float64) float64 { return (b[0]*x[0]*x[0] + b[1]*x[1]*x[1]) / 2 }
func (b bowl) Gradient(g, x []float64)   { floats.MulTo(g, b[:], x) }
func (b bowl) Hessian(h, _ []float64)    { copy(h, []float64{b[0], 0, 0, b[1]}) }

func TestCurvatureIsNegativeOnlyBeyondTheRoundingOfTheHessian(t *testing.T) {
	for f, want := range map[bowl]bool{{100, -1.1e-7}: true, {100, -0.9e-7}: false, {0, 0}: false, {1, 1}: false} {
		assert.Equal(t, want, hasNegativeCurvature(problem.NewPoint(f, []float64{0, 0})), f)
	}
}
