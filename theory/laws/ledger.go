package laws

import (
	"fmt"
	"math"

	"github.com/trustwalk/trustwalk/martingale"
	"github.com/trustwalk/trustwalk/theory/claim"
	"github.com/trustwalk/trustwalk/theory/figure"
	"github.com/trustwalk/trustwalk/theory/internal/stats"
)

// A ledger gathers the rows of one claim, and works out what they measured and had the power to find.
//
// Sampling alone finds an error of a few per cent. So a law is checked in three more ways that cost
// little: its formula against an exact calculation, each step of each run against the walk that
// the law is about, and the coin against its p.
type ledger struct {
	e *claim.Env
	// pass is the verdict of a row that stands.
	pass    claim.Verdict
	finding claim.Finding

	// These count the statistical tests that share the claim's false-alarm rate.
	tests, testsMade int

	// equalities has the rows that hold a formula against the runs, and deviation is the largest
	// relative difference in them.
	equalities []claim.Row
	deviation  float64
	// digits is the number of them to which the sharpest exact calculation fixes the formula.
	digits int
	// coinError is the largest error in p that the tosses of a scenario leave open.
	coinError float64
}

// newLedger returns the ledger of a claim that makes the given number of statistical tests.
func newLedger(e *claim.Env, pass claim.Verdict, tests int) *ledger {
	return &ledger{e: e, pass: pass, tests: tests}
}

// nextAlpha returns the false-alarm rate of one more test. It panics if there are more than were declared.
func (l *ledger) nextAlpha() float64 {
	l.testsMade++
	if l.testsMade > l.tests {
		panic(fmt.Sprintf("theory: %s makes more than the %d tests that it declares", l.e.ID(), l.tests))
	}
	return l.e.Alpha(l.tests)
}

// addEquality holds a formula against a measurement.
func (l *ledger) addEquality(q stats.Equality) {
	expected := q.Want + (q.Correction.Low+q.Correction.High)/2
	l.addMeasured((q.Got.Value-expected)/q.Want, q.Row(l.e, l.pass))
}

// addMeasured adds a row in which the measurement differs from the formula by the given share of it.
func (l *ledger) addMeasured(deviation float64, row claim.Row) {
	l.finding.Add(row)
	l.equalities = append(l.equalities, row)
	l.deviation = max(l.deviation, math.Abs(deviation))
}

// An exactValue pairs a value of the formula under test with an enclosure of the truth, which is
// positive and was found without the formula.
type exactValue struct {
	where   string
	formula float64
	truth   martingale.Interval
}

// exactTolerance is the relative error that rounding may cause in an exact calculation.
const exactTolerance = 4e-9

// addExact holds a formula against a calculation, which is described by how.
func (l *ledger) addExact(how, formula string, values []exactValue) {
	row := claim.Row{Scenario: "no runs: " + how, Predicted: formula, Checked: int64(len(values)), Verdict: l.pass}
	open := exactTolerance
	for _, v := range values {
		low := v.truth.Low * (1 - exactTolerance)
		high := v.truth.High * (1 + exactTolerance)
		if !(low <= v.formula && v.formula <= high) {
			row.Predicted = fmt.Sprintf("%s = %.10g at %s", formula, v.formula, v.where)
			row.Measured = fmt.Sprintf("between %.10g and %.10g", low, high)
			row.Verdict = claim.Violated
			l.finding.Add(row)
			return
		}
		if !math.IsInf(low, 1) {
			open = max(open, high/low-1)
		}
	}
	digits := int(-math.Log10(open))
	row.Measured = fmt.Sprintf("the same to %d digits", digits)
	if digits < 2 {
		row.Measured = "the same to within " + stats.Percent(open)
	}
	l.finding.Add(row)
	l.digits = max(l.digits, digits)
}

// addCoin checks that the tosses of a scenario have the chance of heads that it declares.
func (l *ledger) addCoin(s claim.Scenario, tosses martingale.Tally) {
	const widest = 0.05
	p := s.Setup.Guarantee().P
	got := stats.Estimate{Value: tosses.Share(), Interval: tosses.Interval(l.nextAlpha())}
	open := max(got.High-p, p-got.Low)
	l.finding.Add(claim.Row{
		Scenario:  s.Name,
		Predicted: fmt.Sprint("the share of good models is ", p),
		Measured:  fmt.Sprintf("%.4f [%.4f, %.4f]", got.Value, got.Low, got.High),
		Checked:   tosses.N(),
		Verdict:   stats.Judge(!got.Contains(p), got.Width()/2 <= widest, l.pass),
	})
	l.coinError = max(l.coinError, open)
}

// stepsPower says what the rules for each step and the tosses would have shown.
func (l *ledger) stepsPower() string {
	return fmt.Sprintf("a single step that broke its rule, or an error of more than %.2g in the chance of a good model",
		l.coinError)
}

// lawFinding returns the finding of a claim that is a formula.
func (l *ledger) lawFinding(figures ...figure.Figure) claim.Finding {
	f := l.finding
	f.Figures = figures
	f.Measured = "within " + stats.Percent(l.deviation)
	if f.Verdict == claim.Violated {
		f.Measured = stats.Agreeing(f.Rows)
	}
	f.Power = stats.EqualityPower(l.equalities)
	if l.digits > 0 {
		f.Power += fmt.Sprintf(" Besides, an exact calculation fixes the formula to %d digits", l.digits)
		if l.coinError > 0 {
			f.Power += ", and the runs would have shown " + l.stepsPower()
		}
		f.Power += "."
	}
	return f
}

// root returns the point between low and high at which f turns from negative to positive.
func root(f func(float64) float64, low, high float64) float64 {
	for range 100 {
		middle := (low + high) / 2
		if f(middle) < 0 {
			low = middle
		} else {
			high = middle
		}
	}
	return high
}
