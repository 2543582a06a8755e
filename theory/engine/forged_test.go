package engine

import (
	"math"
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"gonum.org/v1/gonum/stat/distuv"

	"github.com/trustwalk/trustwalk/algo"
	"github.com/trustwalk/trustwalk/algo/model"
	"github.com/trustwalk/trustwalk/algo/problem"
	"github.com/trustwalk/trustwalk/algo/subproblem"
	"github.com/trustwalk/trustwalk/algo/wide"
	"github.com/trustwalk/trustwalk/theory/claim"
)

func sphereScenario(p float64, bad model.Adversary) claim.Scenario {
	return claim.Scenario{Setup: algo.Setup{
		Problem: problem.Quadratic(1, 4),
		X0:      []float64{2},
		Method:  algo.NewMethod(algo.Alg31),
		Models:  model.Controlled{P: p, Good: model.Linear{}, Bad: bad},
		Stop:    algo.Stop{Iterations: 100, Tol: 2},
	}}
}

func TestAWrongStatusIsFoundOnePerCentOff(t *testing.T) {
	s := sphereScenario(0.5, model.Zero{}).Setup
	c := claim.ConstantsOf(s)
	// The measure is 4x and the tolerance 2.
	for _, end := range []struct {
		status     algo.Status
		iterations int64
		before, x  float64
		wrong      bool
	}{
		{algo.Converged, 5, 0.505, 0.5, false},
		{algo.Converged, 5, 1, 0.505, true},
		{algo.Converged, 5, 0.5, 0.1, true},
		{algo.Converged, 101, 1, 0.1, true},
		{algo.Censored, 100, 1, 0.505, false},
		{algo.Censored, 100, 1, 0.5, true},
		{algo.Censored, 99, 1, 1, true},
		{algo.PrecisionExhausted, 5, 1, 1, true},
	} {
		l := ledger{before: []float64{end.before}}
		r := algo.Result{Status: end.status, Iterations: end.iterations, X: []float64{end.x}, Measure: 4 * end.x}
		assert.Equal(t, end.wrong, l.wrongStatus(&c, s.Problem, 2, r) != "", end)
		r.Measure *= 1.01
		assert.NotEmpty(t, l.wrongStatus(&c, s.Problem, 2, r))
	}
}

func TestEveryFieldOfAResultIsCompared(t *testing.T) {
	s := sphereScenario(0.5, model.Zero{}).Setup
	right := algo.Result{Evaluations: 1, X: s.X0, F: 8, Radius: wide.Of(1)}
	assert.Empty(t, openLedger(s).disagreement(s.Problem, right))
	for i, change := range []func(*algo.Result){
		func(r *algo.Result) { r.Iterations++ },
		func(r *algo.Result) { r.Evaluations++ },
		func(r *algo.Result) { r.Walk++ },
		func(r *algo.Result) { r.Radius = wide.Of(1.01) },
		func(r *algo.Result) { r.X = []float64{2.01} },
		func(r *algo.Result) { r.F = 8.01 },
		func(r *algo.Result) { r.Measure = 1 },
		func(r *algo.Result) { r.Status = algo.Stalled },
	} {
		wrong := right
		change(&wrong)
		assert.False(t, sameResult(right, wrong), i)
		assert.Equal(t, i < 6, openLedger(s).disagreement(s.Problem, wrong) != "", i)
	}
}

func TestAJumpMustLandByItsHeadsAndStayWhereNoStepMatters(t *testing.T) {
	s := sphereScenario(0.5, model.Zero{}).Setup
	exceptions := func(change func(*claim.Constants, *algo.Iteration)) int64 {
		c := claim.ConstantsOf(s)
		// Half an ulp of 3 is 2⁻⁵², and the last of these 20 iterations could have a radius of 0.99 times that.
		at := problem.NewPoint(s.Problem, []float64{3})
		it := &algo.Iteration{Skipped: 20, Walk: 4, At: at, Next: at, Radius: wide.Of(0.99 * 0x1p-71), NextRadius: wide.Of(0.99 * 0x1p-67)}
		change(&c, it)
		w := jumpWatcher{c: &c}
		w.Observe(it)
		assert.Equal(t, []binomialDraw{{tosses: 20, heads: 12}}, w.draws)
		return w.landings.failed
	}
	assert.Zero(t, exceptions(func(*claim.Constants, *algo.Iteration) {}))
	for i, change := range []func(*claim.Constants, *algo.Iteration){
		func(_ *claim.Constants, it *algo.Iteration) { it.NextRadius = it.NextRadius.Scale(1.000001) },
		func(_ *claim.Constants, it *algo.Iteration) { it.Walk++ },
		func(_ *claim.Constants, it *algo.Iteration) { it.K++ },
		func(_ *claim.Constants, it *algo.Iteration) { it.Next = problem.NewPoint(s.Problem, []float64{2}) },
		func(c *claim.Constants, _ *algo.Iteration) { c.DeltaMax = 0.98 * 0x1p-51 },
		func(_ *claim.Constants, it *algo.Iteration) {
			it.Radius = it.Radius.Scale(1.02)
			it.NextRadius = it.NextRadius.Scale(1.02)
		},
	} {
		assert.EqualValues(t, 1, exceptions(change), i)
	}
}

func TestTheBinomialLawIsRightOnBothSidesOfItsShortcut(t *testing.T) {
	for _, n := range []float64{12, 500, 0.99e6, 1.01e6} {
		for _, z := range quantiles {
			most := math.Floor(0.1*n + z*0.3*math.Sqrt(n))
			want := 0.0
			for h := max(0, most-4000); h <= most; h++ {
				want += distuv.Binomial{N: n, P: 0.1}.Prob(h)
			}
			assert.InDelta(t, want, binomialCDF(n, 0.1, most), 2e-6, "n = %g, z = %g", n, z)
		}
	}
}

func TestDrawsWithAWrongMeanOrVarianceAreFound(t *testing.T) {
	for name, c := range map[string]struct {
		shift, spread float64
		want          claim.Verdict
	}{
		"right":            {0, 1, claim.Consistent},
		"one toss is lost": {-0.4, 1, claim.Violated},
		"too narrow":       {0, 0.9, claim.Violated},
	} {
		draws := newBinomialDraws(0.4)
		rng := rand.New(rand.NewPCG(1, 2))
		for range 40_000 {
			heads := distuv.Binomial{N: 100, P: 0.4, Src: rng}.Rand()
			changed := math.Floor(40 + c.shift + c.spread*(heads-40) + rng.Float64())
			draws.observe(binomialDraw{tosses: 100, heads: int64(changed)})
		}
		reports, err := claim.Verify(t.Context(), []claim.Claim{{Check: func(e *claim.Env) (f claim.Finding) {
			for _, row := range draws.rows(e, "", 1e-5) {
				f.Add(row)
			}
			return f
		}}}, 1, claim.Options{})
		require.NoError(t, err)
		assert.Equal(t, c.want, reports[0].Verdict, name)
	}
}

// At x = 2 the measure is 8, so L is (8 − 2)/8 against zero models. Flipped ones are rejected while δ ≤ μ/8, so it is ½.
func TestTheRecoveryBoundIsTheLeastOverAllExponents(t *testing.T) {
	for _, c := range []struct {
		p, room, radius float64
		bad             model.Adversary
	}{{0.45, 0.75, 1e-30, model.Zero{}}, {0.1, 0.75, 1e-4, model.Worst{}}, {0.3, 0.5, 1e-9, model.Flip{}}} {
		want := 1.0
		for alpha := 0.001; alpha < 5; alpha += 0.001 {
			phi, a := c.p*math.Exp2(alpha)+(1-c.p)*math.Exp2(-alpha), max(1, alpha)
			if phi < 1 {
				want = min(want, math.Pow(c.radius/c.room, alpha)/math.Pow(1-math.Pow(phi, 1/a), a))
			}
		}
		r := algo.Result{X: []float64{2}, Radius: wide.Of(c.radius)}
		assert.InEpsilon(t, want, newRecoveryBound(sphereScenario(c.p, c.bad)).at(r), 1e-3, c)
		assert.InDelta(t, 1, newRecoveryBound(sphereScenario(0.5, c.bad)).at(r), 0)
		assert.InDelta(t, 1, newRecoveryBound(sphereScenario(c.p, model.Random{})).at(r), 0)
	}
}

func TestAStepIsHeldToItsOwnSolversDecrease(t *testing.T) {
	// On this model the four solvers differ. The Cauchy step has the length ‖g‖³/gᵀHg = √2/5.
	m := model.Model{G: []float64{1, 1, 0}, H: []float64{9, 0, 0, 0, 1, 0, 0, 0, -0.4}}
	var p subproblem.Instance
	all := []subproblem.Solver{subproblem.Cauchy{}, subproblem.CG{}, subproblem.Eigenstep{}, subproblem.Exact{}}
	for i, declared := range all {
		for j, real := range all {
			for _, factor := range []float64{1, 0.99} {
				p.Set(m, wide.Of(1.5))
				it := &algo.Iteration{Model: m, Radius: p.Radius, Step: real.Solve(&p)}
				it.Step.Length = it.Step.Length.Scale(factor)
				outcome := definedSteps(claim.Constants{Method: algo.Method{Solver: declared}}).Check(it)
				assert.Equal(t, i != j || factor != 1, outcome.Violated(), "%T for %T, times %g", real, declared, factor)
			}
		}
	}
}

func TestAStreamThatRepeatsAStretchOfAnotherIsFound(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 2))
	for shared, want := range map[int]bool{50: false, 64: true} {
		a, b := &runBits{}, &runBits{}
		for k := range bitCount {
			a.coin[k], a.other[k], b.coin[k], b.other[k] = rng.IntN(2) == 0, rng.IntN(2) == 0, rng.IntN(2) == 0, rng.IntN(2) == 0
		}
		copy(b.other[:shared], a.coin[bitCount-shared:])
		assert.Equal(t, want, checkDistinct([]*runBits{a, b}).failed > 0, shared)
	}
}

func TestCasesAndBranchesPassOnlyOnEvidence(t *testing.T) {
	var all, more cases
	assert.Empty(t, all.row("", "").Verdict)
	all.expect(true, nil)
	assert.Equal(t, claim.Holds, all.row("", "").Verdict)
	more.expect(false, func() string { return "the cause" })
	all.add(more)
	assert.Equal(t, claim.Row{Measured: "1 failed; the first: the cause", Checked: 2, Verdict: claim.Violated}, all.row("", ""))

	met := branches{"a": 10, "b": 5}
	met.add(branches{"b": 4})
	assert.Equal(t, claim.Holds, met.row("a").Verdict)
	assert.Equal(t, claim.Inconclusive, met.row("b", "a").Verdict)
}
