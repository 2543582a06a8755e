package engine

import (
	"testing"

	"github.com/stretchr/testify/assert"
	"gonum.org/v1/gonum/floats"

	"github.com/trustwalk/trustwalk/algo"
	"github.com/trustwalk/trustwalk/algo/model"
	"github.com/trustwalk/trustwalk/algo/problem"
	"github.com/trustwalk/trustwalk/algo/subproblem"
	"github.com/trustwalk/trustwalk/algo/wide"
	"github.com/trustwalk/trustwalk/theory/claim"
)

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

func TestALedgerFollowsTheRecordsOfARun(t *testing.T) {
	s := sphereScenario(0.5, model.Zero{}).Setup
	from, to := problem.NewPoint(s.Problem, s.X0), problem.NewPoint(s.Problem, []float64{1})
	step := subproblem.Step{Direction: []float64{-1}, Length: wide.Of(1)}
	l := openLedger(s)
	l.Observe(&algo.Iteration{At: from, Next: from, Coin: model.Heads, Model: model.Model{G: []float64{0}}, Step: step})
	l.Observe(&algo.Iteration{
		At: from, Next: to, Coin: model.Heads, Model: model.Model{G: []float64{8}}, Step: step, NextRadius: wide.Of(3),
	})
	// The first model promised no decrease, so it cost no value of f.
	want := ledger{iterations: 2, evaluations: 2, walk: 2, radius: wide.Of(3), x: []float64{1}, before: []float64{2}}
	assert.Equal(t, want, *l)
}

// On ½‖x‖² the measure is ‖x‖. In two variables it is known to a relative 10⁻¹⁴, and in one exactly.
func TestAStatusGetsTheBenefitOfRoundingAndNoMore(t *testing.T) {
	const ulp = 0x1p-52
	zero, five := []float64{0}, []float64{3, 4}
	for name, end := range map[string]struct {
		status    algo.Status
		before, x []float64
		tol, eta2 float64
		wrong     bool
	}{
		"just outside": {status: algo.Converged, x: five, tol: 5 - 1e-14},
		"just inside":  {status: algo.Censored, x: five, tol: 5 + 1e-14},
		"just before":  {status: algo.Converged, before: five, x: []float64{0, 0}, tol: 5 + 1e-14},
		"well before":  {status: algo.Converged, before: zero, x: zero, tol: 0.01, wrong: true},
		"well inside":  {status: algo.Censored, x: zero, tol: 0.01, wrong: true},
		"no tolerance": {status: algo.Censored, before: zero, x: []float64{0}},
		"at 10⁻¹⁴⁰":    {status: algo.PrecisionExhausted, x: []float64{0.99e-140}},
		"above 10⁻¹⁴⁰": {status: algo.PrecisionExhausted, x: []float64{1.01e-140}, wrong: true},
		"at 8η₂ ulps":  {status: algo.PrecisionExhausted, x: []float64{2}, eta2: 1 / (8 * ulp)},
		"above that":   {status: algo.PrecisionExhausted, x: []float64{2}, eta2: 0.99 / (8 * ulp), wrong: true},
		"by rounding":  {status: algo.PrecisionExhausted, x: five, eta2: (1 - 4e-15) / (8 * ulp)},
	} {
		c := claim.Constants{Method: algo.Method{Eta2: end.eta2}, Constants: problem.Constants{Lg: 1}}
		l := ledger{before: end.before}
		r := algo.Result{Status: end.status, X: end.x, Measure: floats.Norm(end.x, 2)}
		fault := l.wrongStatus(&c, problem.Sphere(len(end.x)), end.tol, r)
		assert.Equal(t, end.wrong, fault != "", "%s: %s", name, fault)
	}
}

func TestTheStatusesHoldUnlessTheToleranceIsLoose(t *testing.T) {
	assert.Equal(t, claim.Holds, findingOf(t, claim.Options{Effort: 0.1}, checkStatuses).Verdict)
	few := findingOf(t, claim.Options{Effort: 0.001}, checkStatuses)
	assert.Equal(t, claim.Inconclusive, few.Verdict, "twenty runs cannot end ten times in each of three ways")
	loose := findingOf(t, tampering(0.01, func(s *algo.Setup) { s.Stop.Tol *= 100 }), checkStatuses)
	assert.Equal(t, claim.Violated, loose.Verdict)
	assert.Equal(t, "exceptions", loose.Measured)
}
