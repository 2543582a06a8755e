package laws

import (
	"fmt"
	"math"

	"gonum.org/v1/gonum/floats"

	"github.com/trustwalk/trustwalk/algo"
	"github.com/trustwalk/trustwalk/martingale"
	"github.com/trustwalk/trustwalk/theory/claim"
	"github.com/trustwalk/trustwalk/theory/figure"
	"github.com/trustwalk/trustwalk/theory/internal/stats"
)

// The proof. A path of k tosses that ends at W has the chance (2√(pq))ᵏ·(p/q)^(W/2) times that under a fair coin.
// By reflection a fair walk stays below m and ends at m − j with a chance of about 2√(2/π)·m·j·k^(−3/2), if the parity
// allows it, and never more than a constant times that. The sum of j·(q/p)^(j/2) over j is finite.

func tailRate() claim.Claim {
	return claim.Claim{
		ID:        "tail-rate",
		Title:     "The exact rate at which slow runs become rare",
		Predicted: "tail (2√(pq))ᵏ",
		Statement: `
			Take an independent coin with $p > ½$, $q = 1 − p$, bad models that are rejected, and $γ_inc·γ_dec = 1$. Let a
			run converge when its radius has climbed $m$ levels. The chance that it has not converged by iteration $k$
			then lies between two constant multiples of $k^(−3/2)·(2√(pq))ᵏ$.`,
		RestsOn: []string{"coupling"},
		Method: `
			The rate is compared with the exact law of the first passage at $k = 10⁶$, and with the $k$-th root of the
			chance that runs show at $k = 136$, allowing for how far the exact law is from its limit there.` + ladderMethod + `
			They toss a fair coin, and each has the weight $(2p)^heads·(2q)^tails$. That is bounded because $W < m$, so the
			intervals need no normal approximation.`,
		Check: func(e *claim.Env) claim.Finding { return checkTailRate(e, exactRate) },
	}
}

func exactRate(p float64) float64 { return 2 * math.Sqrt(p*(1-p)) }

// rateOfLaw encloses the rate, from two values of the exact law with the power of k taken out.
func rateOfLaw(p float64) martingale.Interval {
	const k, rounding = 1_000_000, 2e-8
	fall := logUnclimbed(p, ladderLevels, k+2) - logUnclimbed(p, ladderLevels, k)
	rate := math.Exp((fall + 1.5*math.Log1p(2.0/k)) / 2)
	return martingale.Interval{Low: rate * (1 - rounding), High: rate * (1 + rounding)}
}

// Runs are looked at after every lookEvery iterations, which is even, looks times in all.
const (
	lookEvery = 8
	looks     = 17
	lastLook  = looks * lookEvery
)

// heights notes W at each look that a run reaches without having converged.
type heights struct {
	walk [looks]int64
	seen int
}

func (h *heights) Observe(it *algo.Iteration) {
	if (it.K+1)%lookEvery == 0 {
		h.walk[h.seen] = it.Walk
		h.seen++
	}
}

// reweighed estimates, from runs with a fair coin, the chance of not having converged at each look with another p.
type reweighed struct {
	p float64
	// means are those of the weights, as shares of the greatest one.
	means [looks]*stats.BoundedMean
}

// highestWalk is the greatest W of a run that has not converged at a look.
const highestWalk = ladderLevels - 1

func newReweighed(p float64) *reweighed {
	w := &reweighed{p: p}
	for j := range w.means {
		w.means[j] = stats.NewBoundedMean(0, 1)
	}
	return w
}

func (w *reweighed) observe(h *heights, r algo.Result) {
	for j, mean := range w.means {
		weight := 0.0
		if j < h.seen && (r.Status != algo.Converged || r.Iterations > int64(j+1)*lookEvery) {
			weight = math.Pow(w.p/(1-w.p), float64(h.walk[j]-highestWalk)/2)
		}
		mean.Observe(weight)
	}
}

// chance returns the estimate at look j.
func (w *reweighed) chance(j int, alpha float64) stats.Estimate {
	k := float64((j + 1) * lookEvery)
	greatest := math.Pow(2*w.p, (k+highestWalk)/2) * math.Pow(2*(1-w.p), (k-highestWalk)/2)
	got := w.means[j].Estimate(alpha).Affine(0, greatest)
	got.Low = max(got.Low, 0)
	return got
}

// equality holds the rate against the k-th root of the chance at the last look.
func (w *reweighed) equality(s claim.Scenario, rate func(p float64) float64, alpha float64) stats.Equality {
	root := func(chance float64) float64 { return math.Pow(chance, 1.0/lastLook) }
	got := w.chance(looks-1, alpha)
	finite := math.Exp(logUnclimbed(w.p, ladderLevels, lastLook) / lastLook)
	limit := rateOfLaw(w.p)
	return stats.Equality{
		Scenario:   fmt.Sprintf("%s, weighted to p = %g, where the chance is %v", s.Name, w.p, got),
		Formula:    "2√(pq)",
		Want:       rate(w.p),
		Correction: martingale.Interval{Low: finite - limit.High, High: finite - limit.Low},
		Got: stats.Estimate{
			Value:    root(got.Value),
			Interval: martingale.Interval{Low: root(got.Low), High: root(got.High)},
		},
		Cases:  w.means[looks-1].N(),
		Margin: 0.01,
	}
}

func checkTailRate(e *claim.Env, rate func(p float64) float64) claim.Finding {
	// Fewer than fewestRuns would leave the lower end of an interval at 0.
	const usualRuns, fewestRuns = 80_000, 30_000
	series := []*reweighed{newReweighed(0.75), newReweighed(0.9)}
	l := newLedger(e, claim.Consistent, len(series))
	var values []exactValue
	for _, p := range []float64{0.6, 0.75, 0.9, 0.99} {
		values = append(values, exactValue{where: fmt.Sprint("p = ", p), formula: rate(p), truth: rateOfLaw(p)})
	}
	l.addExact("the law of the first passage", "2√(pq)", values)

	s := ladder(e, 0.5, lastLook)
	runs := int(max(usualRuns, fewestRuns/e.Effort()))
	claim.Watch(e, s, runs, func(claim.Constants) *heights { return &heights{} }, func(_ int, h *heights, r algo.Result) {
		for _, w := range series {
			w.observe(h, r)
		}
	})
	for _, w := range series {
		l.addEquality(w.equality(s, rate, l.nextAlpha()))
	}
	return l.lawFinding(tailFigure(e, series, rate))
}

// tailFigure sets the measured chances against the exact rate and the exponential bound.
func tailFigure(e *claim.Env, series []*reweighed, rate func(p float64) float64) figure.Figure {
	const decades = 32
	plot := figure.Figure{
		Name:  e.ID(),
		Title: "The chance of not having converged, over thirty decades",
		Caption: "Weighted runs with 95 % intervals, and the rate (2√(pq))ᵏ in their colour. The bound " +
			"exp(−(p − ½)²k/(8p)) of Gratton, Royer, Vicente and Zhang holds, but needs many times the iterations.",
		X: figure.Axis{Label: "iteration k", Scale: figure.Log},
		Y: figure.Axis{Label: "chance of not having converged", Scale: figure.Exponent, Min: -decades, Max: 1},
	}
	// falling returns a curve whose logarithm falls by the given amount in each iteration.
	falling := func(label string, color int, from, fall float64) figure.Series {
		ks := floats.LogSpan(make([]float64, 80), from, decades*math.Ln10/fall)
		return figure.Curve(label, color, ks, func(k float64) float64 { return -fall * k / math.Ln10 })
	}
	for i, w := range series {
		points := figure.Series{Label: fmt.Sprint("p = ", w.p), Kind: figure.Points, Color: i + 1}
		for j := range looks {
			got := w.chance(j, 0.05)
			if got.Low > 0 {
				points.AddRange(float64((j+1)*lookEvery), math.Log10(got.Value), math.Log10(got.Low), math.Log10(got.High))
			}
		}
		plot.Series = append(plot.Series, points,
			falling(fmt.Sprint("rate at ", w.p), i+1, lookEvery, -math.Log(rate(w.p))),
			falling(fmt.Sprint("bound at ", w.p), i+1+len(series), ladderLevels/(w.p-0.5), boundExponent(w.p, 0.5)))
	}
	return plot
}
