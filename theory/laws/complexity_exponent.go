package laws

import (
	"fmt"
	"math"

	"github.com/trustwalk/trustwalk/algo"
	"github.com/trustwalk/trustwalk/algo/problem"
	"github.com/trustwalk/trustwalk/martingale"
	"github.com/trustwalk/trustwalk/theory/claim"
	"github.com/trustwalk/trustwalk/theory/figure"
	"github.com/trustwalk/trustwalk/theory/internal/stats"
	"github.com/trustwalk/trustwalk/theory/internal/suite"
)

func complexityExponent() claim.Claim {
	return claim.Claim{
		ID:        "complexity-exponent",
		Title:     "The count can grow almost as fast as ε⁻²",
		Predicted: "power (2+a)/(1+a)",
		Statement: `
			Take Algorithm 3.1 with exact linear good models, rejected bad ones and an independent coin with $p > ½$, on
			an $f$ of one variable that falls as $x^(−a)$. The radius test keeps the steps in proportion to $‖∇f‖$, so the
			count of iterations to $‖∇f‖ < ε$ grows as $1/ε$ to the power $(2+a)/(1+a)$. That tends to 2 as $a → 0$, so no
			smaller exponent serves for all problems.`,
		RestsOn: []string{"algorithm-3.1", "coupling"},
		Method: `
			While $‖∇f‖$ falls from $2ε$ to $ε$, $δ/ε$ follows the same chain for every $ε = 2⁻ʲ$, so the count of that
			stage is in proportion to its length over $ε$. The formula is compared with the exponent of that quotient far
			out. It is also compared with the median over runs of the exponent between two stages, for $a = 2$ and
			$a = 1/10$. That allows for how far the quotient is from its limit there, and 0.02 for the noise at the ends of
			a stage.`,
		Check: func(e *claim.Env) claim.Finding {
			return checkComplexityExponent(e, func(a float64) float64 { return (2 + a) / (1 + a) })
		},
	}
}

// Stage j is the part of a run between tolerances j−1 and j. An exponent is taken between stages this far apart.
const stagesApart = 2

// stageEnds allows for the bias of the median exponent. A stage of some hundreds of iterations begins and ends
// at a random place in a step, and at a random radius. Over 1,920 runs the bias was 0.006 ± 0.003 for the tail,
// and half that for the hill.
const stageEnds = 0.02

// exponentOf returns the power of 1/ε at which the counts of the stages grow on the way to stage j, given
// the count of each.
func exponentOf(count func(j int) float64, j int) float64 {
	return math.Log2(count(j)/count(j-stagesApart)) / stagesApart
}

// idealExponent returns that of counts in proportion to the length of a stage over ε. It uses only the gradient of f.
func idealExponent(f problem.Function, j int) float64 {
	place := func(j int) float64 {
		below := func(logX float64) float64 {
			return tolerance(j) - problem.NewPoint(f, []float64{math.Exp(logX)}).GradNorm
		}
		return math.Exp(root(below, 0, 60))
	}
	return exponentOf(func(j int) float64 { return (place(j) - place(j-1)) / tolerance(j) }, j)
}

// watchStages returns the exponent of each run on the way to the finest tolerance, and draws the times.
func watchStages(e *claim.Env, s claim.Scenario, finest int, points *figure.Series) (exponents []float64) {
	times := make([][]float64, finest+1)
	newObserver := func(claim.Constants) *hits { return &hits{finest: finest} }
	claim.Watch(e, s, 160, newObserver, func(_ int, h *hits, r algo.Result) {
		count := func(j int) float64 {
			begin, _ := h.at(j-1, r)
			end, _ := h.at(j, r)
			return max(end-begin, 1)
		}
		exponents = append(exponents, exponentOf(count, finest))
		for j, k := range h.times {
			times[j] = append(times[j], k)
		}
	})
	for j := 2; j <= finest; j++ { // The runs start below the first two tolerances.
		drawHits(points, j, times[j])
	}
	return exponents
}

// exponentEquality holds a value of the formula against the exponents of a scenario's runs. The offset is how far
// their ideal exponent is from its limit.
func exponentEquality(s claim.Scenario, want, offset float64, exponents []float64, alpha float64) stats.Equality {
	return stats.Equality{
		Scenario:   s.Name,
		Formula:    "(2+a)/(1+a)",
		Want:       want,
		Correction: martingale.Interval{Low: offset - stageEnds, High: offset + stageEnds},
		Got:        stats.MedianOf(exponents, alpha),
		Cases:      int64(len(exponents)),
		Margin:     0.08,
	}
}

func checkComplexityExponent(e *claim.Env, formula func(a float64) float64) claim.Finding {
	const farOut = 60
	tails := []struct {
		problem string
		a       float64
		finest  int
	}{
		{problem: "hill", a: 2, finest: 10},
		{problem: "tail", a: 0.1, finest: 7},
	}
	l := newLedger(e, claim.Consistent, len(tails))
	plot := figure.Figure{
		Name:    e.ID(),
		Title:   "Counts that grow as a power of 1/ε",
		Caption: "Mean and range of the first iteration with ‖∇f‖ < ε, at p = 0.75. Each line has the predicted slope.",
		X:       figure.Axis{Label: "1/ε", Scale: figure.Log},
		Y:       figure.Axis{Label: "iterations", Scale: figure.Log},
	}
	var values []exactValue
	for i, tail := range tails {
		s := suite.Flags(e, "--dim 1 --x0 1 --bad zero --p 0.75 --tol 0 --iterations 40000 --problem", tail.problem)
		want := formula(tail.a)
		limit := idealExponent(s.Setup.Problem, farOut)
		values = append(values, exactValue{where: fmt.Sprint("a = ", tail.a), formula: want, truth: stats.Exactly(limit)})

		points := figure.Series{Label: fmt.Sprintf("%s, a = %g", tail.problem, tail.a), Kind: figure.Points, Color: i + 1}
		exponents := watchStages(e, s, tail.finest, &points)
		offset := idealExponent(s.Setup.Problem, tail.finest) - limit
		l.addEquality(exponentEquality(s, want, offset, exponents, l.nextAlpha()))
		last := len(points.X) - 1
		line := func(x float64) float64 { return points.Y[last] * math.Pow(x/points.X[last], want) }
		plot.Series = append(plot.Series, points, figure.Curve(fmt.Sprintf("slope %.2f", want), i+1, points.X, line))
	}
	l.addExact("the length of a stage over ε, far out", "(2+a)/(1+a)", values)
	return l.lawFinding(plot)
}
