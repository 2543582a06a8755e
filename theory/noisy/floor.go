package noisy

import (
	"fmt"
	"math"
	"slices"

	"github.com/trustwalk/trustwalk/algo"
	"github.com/trustwalk/trustwalk/martingale"
	"github.com/trustwalk/trustwalk/theory/claim"
	"github.com/trustwalk/trustwalk/theory/figure"
	"github.com/trustwalk/trustwalk/theory/internal/check"
	"github.com/trustwalk/trustwalk/theory/internal/recompute"
	"github.com/trustwalk/trustwalk/theory/internal/stats"
	"github.com/trustwalk/trustwalk/theory/internal/suite"
)

func noiseFloor() claim.Claim {
	return claim.Claim{
		ID:        "noise-floor",
		Title:     "The gradient falls to a floor of the order √ε_f",
		Predicted: "floor ∝ √ε_f",
		Statement: `
			Take Algorithm 3.1 with errors of at most $ε_f$, $r ≥ 2ε_f$ and $p > ½$, and let the constants hold
			everywhere. Almost surely $‖∇f‖$ comes down to any $ε$ whose $b$ in Theorem 4.2 has
			$C(b/γ)² > 2p(2ε_f + r)/(2p−1)$, which is an $ε$ of the order $√ε_f$. Against errors that deceive, runs on
			the sphere can stay at that order. The order is that of Cao, Berahas and Scheinberg; the constant is ours.`,
		RestsOn: []string{"relaxed-success", "relaxed-decrease", "coupling"},
		Method: `
			The floor of a run is its least $‖∇f‖$ over iterations 400 to 599. The exponent is the median slope between
			independent runs at $ε_f = 4⁻¹⁰$ and $4⁻⁴⁰$. To show that the runs have stopped falling, the floor of the next
			200 iterations of one run must be below that of another as often as not. Nearly all runs must come down to the
			bound, which no finite run can refute.`,
		Check: func(e *claim.Env) claim.Finding { return checkFloor(e, 0.5) },
	}
}

// floorBound returns the ε of the statement. It takes b to be in proportion to ε, as it is for small ε.
func floorBound(c *claim.Constants) float64 {
	const small = 0x1p-100
	radius := math.Sqrt(2 * c.P * loss(c) / ((2*c.P - 1) * check.GrowthPrice(c)))
	return c.Grow * radius * small / c.B(small)
}

// The early window begins when the runs have settled, and the late one follows it.
const (
	settled = 400
	window  = 200
)

// lows has the least ‖∇f‖ of a run in each window.
type lows struct{ early, late float64 }

func newLows(claim.Constants) *lows { return &lows{early: math.Inf(1), late: math.Inf(1)} }

func (l *lows) Observe(it *algo.Iteration) {
	switch {
	case it.K >= settled+window:
		l.late = min(l.late, recompute.Norm(it.At.Grad))
	case it.K >= settled:
		l.early = min(l.early, recompute.Norm(it.At.Grad))
	}
}

// floors gathers the runs of one setup at several sizes of the noise.
type floors struct {
	name           string
	law            powerLaw
	fallen, within martingale.Tally
	bound          figure.Series
}

func (f *floors) measure(e *claim.Env, flags string, noise float64) {
	s := suite.Flags(e, "--estimates bounded --bad-estimates deceive --relax-factor 2 --noise 0.3 --tol 0", flags,
		fmt.Sprint("--iterations ", settled+2*window), fmt.Sprint("--estimate-error ", noise))
	c := claim.ConstantsOf(s.Setup)
	bound := floorBound(&c)
	var logs []float64
	var other float64
	claim.Watch(e, s, 240, newLows, func(run int, l *lows, _ algo.Result) {
		logs = append(logs, math.Log10(l.early))
		f.within.Observe(l.early <= bound)
		if run%2 == 1 {
			f.fallen.Observe(l.late < other)
		}
		other = l.early
	})
	f.name = s.Name + ", and larger errors"
	f.law.add(noise, logs)
	f.bound.Add(math.Log10(noise), math.Log10(bound))
}

func (f *floors) rows(e *claim.Env, exponent, alpha float64) []claim.Row {
	slope, pairs := f.law.exponent(alpha)
	within := stats.ShareOf(f.within, stats.EvidenceAlpha)
	sloped := stats.Equality{
		Scenario: f.name,
		Formula:  "the exponent of ε_f",
		Want:     exponent,
		Got:      slope,
		Cases:    pairs,
		Margin:   0.1,
	}
	level := stats.Equality{
		Scenario: f.name,
		Formula:  "the share with a lower floor later",
		Want:     0.5,
		Got:      stats.ShareOf(f.fallen, alpha),
		Cases:    f.fallen.N(),
		Margin:   0.25,
	}
	reached := claim.Row{
		Scenario:  f.name,
		Predicted: "every run comes down to the bound",
		Measured:  within.String(),
		Checked:   f.within.N(),
		Verdict:   stats.Judge(false, within.Low > 0.9, claim.Consistent),
	}
	return []claim.Row{sloped.Row(e, claim.Consistent), level.Row(e, claim.Consistent), reached}
}

func checkFloor(e *claim.Env, exponent float64) claim.Finding {
	setups := []struct{ flags, label string }{
		{flags: "--p 0.6", label: "p = 0.6"},
		{flags: "--p 0.75 --eta2 0.1", label: "p = 0.75, η₂ = 0.1"},
	}
	alpha := e.Alpha(2 * len(setups))
	plot := figure.Figure{
		Name:  e.ID(),
		Title: "The floor of the gradient against the size of the noise",
		Caption: "Median and middle 80 % of the least ‖∇f‖ in 200 iterations on the sphere, against errors that deceive, " +
			"with r = 2ε_f. The dashed lines have slope ½.",
		X: figure.Axis{Label: "bound on the errors", Scale: figure.Exponent},
		Y: figure.Axis{Label: "least ‖∇f‖", Scale: figure.Exponent},
	}
	var f claim.Finding
	var slopes []claim.Row
	for i, setup := range setups {
		found := floors{bound: figure.Series{Label: "the proved bound for " + setup.label, Kind: figure.Theory}}
		for level := 10; level <= 40; level += 10 {
			found.measure(e, setup.flags, math.Ldexp(1, -2*level))
		}
		rows := found.rows(e, exponent, alpha)
		for _, row := range rows {
			f.Add(row)
		}
		slopes = append(slopes, rows[0])
		plot.Series = append(plot.Series, found.law.series(setup.label, i+1, exponent)...)
		if i == 0 {
			plot.Series = slices.Insert(plot.Series, 0, found.bound)
		}
	}
	f.Measured = stats.Agreeing(f.Rows)
	f.Power = stats.EqualityPower(slopes) + " That is for the exponent. The constant of the bound is not tested."
	f.Figures = []figure.Figure{plot}
	return f
}
