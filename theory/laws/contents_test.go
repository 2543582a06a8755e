package laws

import (
	"cmp"
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/trustwalk/trustwalk/internal/claimtest"
	"github.com/trustwalk/trustwalk/internal/recorded"
	"github.com/trustwalk/trustwalk/martingale"
	"github.com/trustwalk/trustwalk/theory/claim"
)

func TestRecordedClaims(t *testing.T) {
	// These claims make so few runs that less effort would hide a change in their number.
	efforts := map[string]float64{
		"failure-below-half":  0.05,
		"unconditional-coin":  0.05,
		"complexity":          0.05,
		"complexity-exponent": 0.125,
		"tail-bound":          0.05,
	}
	for _, c := range append(Failures().Claims, Walk().Claims...) {
		o := claim.Options{Seed: 1, Effort: cmp.Or(efforts[c.ID], 0.02)}
		t.Run(c.ID, func(t *testing.T) { claimtest.Record(t, c, o) })
	}
}

// arguments notes those with which a formula is called: for each value of the first, the values of the second.
type arguments struct {
	firsts  []float64
	seconds map[float64][]float64
}

func (a *arguments) note(first, second float64) {
	if a.seconds[first] == nil {
		a.firsts = append(a.firsts, first)
	}
	if !slices.Contains(a.seconds[first], second) {
		a.seconds[first] = append(a.seconds[first], second)
	}
}

// A finding names the points of an exact calculation only where the formula is wrong, so they have their own record.
func TestRecordedExactPoints(t *testing.T) {
	var seen arguments
	climb := func(p float64, m int) float64 {
		seen.note(p, float64(m))
		return 1
	}
	travel := func(at martingale.Travel) float64 {
		seen.note(at.Gamma, at.P)
		return 1
	}
	tail := func(m int, k float64) float64 {
		seen.note(float64(m), k)
		return 1
	}
	exponent := func(p, threshold float64) float64 {
		seen.note(threshold, p)
		return 1
	}
	rate := func(p float64) float64 { return exponent(p, 0.5) }
	var text strings.Builder
	for _, c := range []struct {
		name, first, second string
		check               func(*ledger)
	}{
		{name: "ruin", first: "p", second: "m", check: func(l *ledger) { addExactReach(l, climb) }},
		{name: "climb-tail", first: "m", second: "k", check: func(l *ledger) { checkClimbTail(l.e, tail) }},
		{name: "travel-mean", first: "γ", second: "p", check: func(l *ledger) { addExactTravelMeans(l, travel) }},
		{name: "travel-tail", first: "γ", second: "p", check: func(l *ledger) { addExactExponents(l, travel) }},
		{name: "tail-bound", first: "p₀", second: "p", check: func(l *ledger) { addBinomialTails(l, exponent) }},
		{name: "tail-rate", first: "p₀", second: "p", check: func(l *ledger) { checkTailRate(l.e, rate) }},
		{name: "climb-time", first: "p", second: "m", check: func(l *ledger) { checkClimbTime(l.e, climb) }},
		{name: "blow-up", first: "p", second: "m", check: func(l *ledger) { checkBlowUp(l.e, climb) }},
	} {
		seen = arguments{seconds: map[float64][]float64{}}
		filled(t, tossing("H", oneRun), 0, c.check)
		for _, first := range seen.firsts {
			if c.name != "climb-time" || len(seen.seconds[first]) > 1 { // The other points are those of its curve.
				fmt.Fprintf(&text, "%s: %s = %.6g, %s = %.6g\n", c.name, c.first, first, c.second, seen.seconds[first])
			}
		}
	}
	recorded.Check(t, text.String())
}

// A finding shows too few digits of these to tell where the law is looked at.
func TestRecordedSlopesOfTheLaw(t *testing.T) {
	law := martingale.Travel{P: 0.4, Gamma: 2}.Law()
	ofRuns := lawSlope(law, nearMark, farMark)
	recorded.Check(t, fmt.Sprintf("of the runs: %.6g\nfar out: %.6g", ofRuns, limitSlope(law)))
}
