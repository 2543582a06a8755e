package noisy

import (
	"fmt"
	"math"

	"github.com/trustwalk/trustwalk/algo"
	"github.com/trustwalk/trustwalk/algo/wide"
	"github.com/trustwalk/trustwalk/martingale"
	"github.com/trustwalk/trustwalk/theory/claim"
	"github.com/trustwalk/trustwalk/theory/figure"
	"github.com/trustwalk/trustwalk/theory/internal/stats"
	"github.com/trustwalk/trustwalk/theory/internal/suite"
)

func stormSamples() claim.Claim {
	return claim.Claim{
		ID:        "storm-samples",
		Title:     "Averaging buys accuracy, at a cost of ε⁻⁴ samples",
		Predicted: "samples ∝ ε⁻⁴",
		Statement: `
			Let each estimate be the mean of $n = ⌈(zσ/(ε_F·δ²))²⌉$ samples with normal noise $σ$, where a standard
			normal number lies within $±z$ with probability $√β$. Both errors are then at most $ε_F·δ²$ with probability
			at least $β$, and exactly $β$ as $δ → 0$. On the sphere $δ$ keeps in proportion to $‖∇f‖$, so the median
			number of samples until $‖∇f‖ ≤ ε$ grows as $ε⁻⁴$.`,
		RestsOn: []string{"storm-coupling"},
		Method: `
			At tiny radii the share of accurate estimates is held against $β$. The exponent is the median slope between
			independent runs to $ε = 2⁻¹⁰$ and to $2⁻⁴⁰$, whose samples are summed from their records. It may be off by
			0.01 for the start of a run. The median is used because a radius that dips $j$ levels costs $γ⁴ʲ$ times as much,
			which can make the mean infinite.`,
		Check: func(e *claim.Env) claim.Finding { return checkSamples(e, -4) },
	}
}

const averaged = "--algorithm storm --estimates gaussian"

// startEffect is allowed in the exponent, since a run to the largest ε has not wholly forgotten where it started.
const startEffect = 0.01

// accuracies counts the iterations with accurate estimates as heads.
type accuracies struct {
	c     claim.Constants
	tally martingale.Tally
}

func (a *accuracies) Observe(it *algo.Iteration) { a.tally.Observe(accurate(&a.c, it)) }

// spending sums the samples of a run until it arrives.
type spending struct {
	arrival
	samples wide.Float
}

func (s *spending) Observe(it *algo.Iteration) {
	s.samples = s.samples.Add(it.Estimate.Samples)
	s.arrival.Observe(it)
}

func checkSamples(e *claim.Env, exponent float64) claim.Finding {
	tiny := scenarios(e, averaged+" --delta0 1e-200 --tol 0 --iterations 400 --p 0.5",
		"--beta 0.5 --estimate-error 3",
		"--beta 0.9 --estimate-error 0.01 --estimate-accuracy 0.2",
	)
	ps := []float64{0.65, 0.8}
	alpha := e.Alpha(len(tiny) + len(ps))
	var f claim.Finding
	for _, s := range tiny {
		f.Add(shareAccurate(e, s, alpha))
	}
	plot := figure.Figure{
		Name:    "noise-samples",
		Title:   "The samples that a small gradient costs",
		Caption: "Median and middle 80 % of the runs on the sphere, with σ = 1 and β = 0.9. The dashed lines have slope −4.",
		X:       figure.Axis{Label: "tolerance ε", Scale: figure.Exponent},
		Y:       figure.Axis{Label: "samples until ‖∇f‖ ≤ ε", Scale: figure.Exponent},
	}
	for i, p := range ps {
		var law powerLaw
		var name string
		for level := 10; level <= 40; level += 10 {
			// The error of the models makes a run forget where it started.
			s := suite.Flags(e, averaged, "--estimate-error 1 --beta 0.9 --noise 0.3 --tol 0", suite.AtP(p))
			name = s.Name
			eps := math.Ldexp(1, -level)
			law.add(eps, samplesUntil(e, s, eps))
		}
		got, pairs := law.exponent(alpha)
		f.Add(stats.Equality{
			Scenario:   name,
			Formula:    "the exponent of ε",
			Want:       exponent,
			Correction: martingale.Interval{Low: -startEffect, High: startEffect},
			Got:        got,
			Cases:      pairs,
			Margin:     0.04,
		}.Row(e, claim.Consistent))
		plot.Series = append(plot.Series, law.series(fmt.Sprint("p = ", p), i+1, exponent)...)
	}
	f.Measured = stats.Agreeing(f.Rows)
	f.Power = stats.EqualityPower(f.Rows)
	f.Figures = []figure.Figure{plot}
	return f
}

func shareAccurate(e *claim.Env, s claim.Scenario, alpha float64) claim.Row {
	var sum martingale.Tally
	newObserver := func(c claim.Constants) *accuracies { return &accuracies{c: c} }
	claim.Watch(e, s, 500, newObserver, func(_ int, run *accuracies, _ algo.Result) { sum.Add(run.tally) })
	return stats.Equality{
		Scenario: s.Name,
		Formula:  "β",
		Want:     claim.ConstantsOf(s.Setup).Estimates.Beta,
		Got:      stats.ShareOf(sum, alpha),
		Cases:    sum.N(),
		Margin:   0.015,
	}.Row(e, claim.Consistent)
}

// samplesUntil returns the decimal logarithm of the samples that each run spends until ‖∇f‖ ≤ ε.
func samplesUntil(e *claim.Env, s claim.Scenario, eps float64) (logs []float64) {
	newObserver := func(claim.Constants) *spending { return &spending{arrival: arrival{eps: eps}} }
	claim.Watch(e, s, 600, newObserver, func(_ int, run *spending, _ algo.Result) {
		logs = append(logs, run.samples.Log10())
	})
	return logs
}
