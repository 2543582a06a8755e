package laws

import (
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/trustwalk/trustwalk/algo"
	"github.com/trustwalk/trustwalk/algo/model"
	"github.com/trustwalk/trustwalk/algo/problem"
	"github.com/trustwalk/trustwalk/martingale"
	"github.com/trustwalk/trustwalk/theory/claim"
	"github.com/trustwalk/trustwalk/theory/internal/stats"
	"github.com/trustwalk/trustwalk/theory/internal/suite"
)

// testAlpha is the false-alarm rate of a check that find carries out: a fiftieth of the default.
const testAlpha = 0.001 / 50

// find carries out one check.
func find(t *testing.T, o claim.Options, check func(*claim.Env) claim.Finding) claim.Finding {
	t.Helper()
	o.Seed = 1
	reports, err := claim.Verify(t.Context(), []claim.Claim{{ID: t.Name(), Check: check}}, 50, o)
	require.NoError(t, err)
	return reports[0].Finding
}

// filled returns a ledger for the given number of statistical tests, after fill has made its entries.
func filled(t *testing.T, o claim.Options, tests int, fill func(*ledger)) *ledger {
	t.Helper()
	var l *ledger
	find(t, o, func(e *claim.Env) claim.Finding {
		l = newLedger(e, claim.Consistent, tests)
		fill(l)
		return l.finding
	})
	return l
}

// rowOf returns the row that add enters in a ledger for one statistical test.
func rowOf(t *testing.T, add func(*ledger)) claim.Row {
	t.Helper()
	rows := filled(t, claim.Options{}, 1, add).finding.Rows
	require.Len(t, rows, 1)
	return rows[0]
}

// scenarioOf returns the scenario that the flags describe.
func scenarioOf(t *testing.T, flags ...string) (s claim.Scenario) {
	t.Helper()
	filled(t, claim.Options{}, 0, func(l *ledger) { s = suite.Flags(l.e, flags...) })
	return s
}

func rowsWhere(f claim.Finding, wanted func(claim.Row) bool) []claim.Row {
	return slices.DeleteFunc(slices.Clone(f.Rows), func(r claim.Row) bool { return !wanted(r) })
}

func isViolated(r claim.Row) bool { return r.Verdict == claim.Violated }
func isSampled(r claim.Row) bool  { return r.Resolution > 0 }
func isExact(r claim.Row) bool    { return strings.HasPrefix(r.Scenario, "no runs") }

func predicts(text string) func(claim.Row) bool {
	return func(r claim.Row) bool { return strings.Contains(r.Predicted, text) }
}

// oneRun is an effort that makes a single run of each scenario.
const oneRun = 1e-6

// script is a coin that shows the given tosses, H for heads and T for tails, and then the last one for ever.
type script string

func (s script) Chance(_ float64, at *model.Site) float64 {
	if s[min(int(at.K), len(s)-1)] == 'H' {
		return 1
	}
	return 0
}

func withCoin(s algo.Setup, coin model.Coin) algo.Setup {
	models, _ := s.Models.(model.Controlled)
	models.Coin = coin
	s.Models = models
	return s
}

// tossing returns options under which every run tosses the script, whatever coin it declares.
func tossing(tosses string, effort float64) claim.Options {
	return claim.Options{Effort: effort, Tamper: func(s algo.Setup) algo.Setup { return withCoin(s, script(tosses)) }}
}

// onParabola returns a point of ½x², where ‖∇f‖ = |x|.
func onParabola(x float64) *problem.Point { return problem.NewPoint(problem.Sphere(1), []float64{x}) }

// between returns an estimate that lies in the middle of its interval.
func between(low, high float64) stats.Estimate {
	return stats.Estimate{Value: (low + high) / 2, Interval: martingale.Interval{Low: low, High: high}}
}

func assertInterval(t *testing.T, low, high float64, got martingale.Interval) {
	t.Helper()
	assert.InDelta(t, low, got.Low, 1e-9, "the lower end")
	assert.InDelta(t, high, got.High, 1e-9, "the upper end")
}

// assertMargin wants a pass if a measurement leaves the formula open by just under the given share of it on either
// side, and none if it leaves a little more. What the correction leaves open counts too.
func assertMargin(t *testing.T, margin float64, q stats.Equality) {
	t.Helper()
	for share, want := range map[float64]claim.Verdict{0.99: claim.Consistent, 1.01: claim.Inconclusive} {
		open := share * margin * q.Want
		q.Got = between(q.Want+q.Correction.High-open, q.Want+q.Correction.Low+open)
		assert.Equal(t, want, rowOf(t, func(l *ledger) { l.addEquality(q) }).Verdict, "%g of the margin", share)
	}
}
