package theory

import (
	"fmt"
	"math"

	"gonum.org/v1/gonum/floats"

	"github.com/trustwalk/trustwalk/algo"
	"github.com/trustwalk/trustwalk/martingale"
	"github.com/trustwalk/trustwalk/montecarlo"
	"github.com/trustwalk/trustwalk/theory/figure"
)

func complexity() Claim {
	return Claim{
		ID: "complexity", Title: "O(ε⁻²) iterations above the threshold", Predicted: "k ≤ O(ε⁻²)",
		Statement: "For p > ½, ‖∇f‖ < ε is reached in O(ε⁻²) iterations with overwhelming probability (Gratton, Royer, Vicente and Zhang). With this " +
			"project's constants: at most M = S/b² iterations have δ ≥ b, where S is Lemma 3.1's bound on Σδ², so ε is reached before W climbs " +
			"2M + max{0, log_γ(b/δ₀)} + 2 levels. Azuma's inequality turns that into a deadline.",
		Method: "Each run's first iteration with ‖∇f‖ < ε, for ε = 1, ½, ¼, …, is held against the deadline. The horizon lies beyond the deadline " +
			"for the first ε, so a method that does not converge is refuted, and a pass needs every run to reach every ε. The bound is for the " +
			"worst problem, and loose by orders of magnitude on these: a pass does not show that the exponent 2 is attained.",
		Check: checkComplexity,
	}
}

const tolerances = 8

func tolerance(j int) float64 { return math.Exp2(-float64(j)) }

// deadline returns the iteration by which ‖∇f‖ < eps but for the given risk.
func deadline(s algo.Setup, eps, risk float64) float64 {
	c := ConstantsOf(s)
	b := c.B(eps)
	large := c.squares(s.Problem.Value(s.X0)-c.Lower) / (b * b)
	return martingale.ClimbDeadline(c.P, 2*large+max(0, math.Log(b/c.Delta0)/math.Log(c.Grow))+2, risk)
}

// hits notes when ‖∇f‖ first falls below each tolerance.
type hits struct{ times []float64 }

func (h *hits) Observe(it *algo.Iteration) {
	for !h.Finished() && it.Next.GradNorm < tolerance(len(h.times)) {
		h.times = append(h.times, float64(it.K+1))
	}
}

func (h *hits) Finished() bool { return len(h.times) == tolerances }

func checkComplexity(e *Env) Finding {
	const runs = 60
	var f Finding
	plot := figure.Figure{
		Name: e.claim, Title: "Iterations against the tolerance",
		Caption: "Mean and range of the first iteration with ‖∇f‖ < ε, at p = 0.75, under the deadline of the same colour. The hill has no minimizer, " +
			"and its count grows as a power of 1/ε; the sphere's grows as log(1/ε).",
		X: figure.Axis{Label: "1/ε", Scale: figure.Log}, Y: figure.Axis{Label: "iterations", Scale: figure.Log},
	}
	scenarios := e.cross("--eta1 0.5 --tol 0", []string{"--problem sphere --x0 1,1", "--problem hill --dim 4 --x0 0.6,0.6,0.6,0.6 --bad worst"}, 0.6, 0.75)
	closest := 0.0
	for _, s := range scenarios {
		deadlines := make([]float64, tolerances)
		for j := range deadlines {
			deadlines[j] = deadline(s.Setup, tolerance(j), e.Alpha(len(scenarios)*tolerances*e.batch(s, runs).Runs))
		}
		s.Setup.Stop.Iterations = int64(deadlines[0]) + 1
		times, late, unfinished := make([][]float64, tolerances), 0, 0
		Watch(e, s, runs, func(Constants) *hits { return &hits{} }, func(_ int, h *hits, r algo.Result) {
			for j, k := range h.times {
				times[j], closest = append(times[j], k), max(closest, k/deadlines[j])
				if k > deadlines[j] {
					late++
				}
			}
			if !h.Finished() {
				if unfinished++; float64(r.Iterations) > deadlines[len(h.times)] {
					late++
				}
			}
		})
		f.Add(Row{s.Name, fmt.Sprintf("within %.3g iterations at ε = 1, and %.3g at 1/128", deadlines[0], deadlines[tolerances-1]),
			fmt.Sprintf("%d late; %d runs unfinished", late, unfinished), int64(len(times[0])) * tolerances, judge(late > 0, unfinished == 0, Consistent)})
		if s.Setup.Guarantee().P == 0.75 {
			drawHits(&plot, []string{"sphere", "hill"}[len(plot.Series)/2], times, deadlines)
		}
	}
	f.Measured, f.Figures = fmt.Sprintf("≤ %.0e of it", closest), []figure.Figure{plot}
	return f
}

func drawHits(f *figure.Figure, label string, times [][]float64, deadlines []float64) {
	color := 1 + len(f.Series)/2
	points, bound := figure.Series{Label: label, Kind: figure.Points, Color: color}, figure.Series{Label: "its deadline", Kind: figure.Theory, Color: color}
	for j, ks := range times {
		if bound.Add(1/tolerance(j), deadlines[j]); len(ks) > 0 {
			points.AddRange(1/tolerance(j), floats.Sum(ks)/float64(len(ks)), floats.Min(ks), floats.Max(ks))
		}
	}
	f.Series = append(f.Series, points, bound)
}

func blowUp() Claim {
	// The minimizer is 14 away, and 40,000 steps of 2⁶⁰δ₀ = 1.2·10⁻⁴ or less do not get there.
	const flags, levels = "--problem sphere --delta0 1e-22", 60
	return Claim{
		ID: "blow-up", Title: "The cost grows as 1/(2p − 1) when p falls to ½", Predicted: "k ≳ m/(2p−1)",
		Statement: walkSetting + "If the radius must climb m levels before the iterate can get anywhere, the mean number of iterations is at least m/(2p − 1).",
		Method: "Runs on the sphere start 60 levels below any useful radius. The mean of their length, cut off at a horizon, is tested against the exact " +
			"mean of the climb with the same cut. A pass needs the mean to lie within 2.5 times that bound at every p, so that the cost is shown " +
			"to follow 1/(2p − 1), not only to exceed it.",
		Check: func(e *Env) Finding {
			var f Finding
			ps, most := []float64{0.52, 0.55, 0.6, 0.7, 0.9}, 0.0
			points := figure.Series{Label: "iterations to ‖∇f‖ ≤ 10⁻⁶", Kind: figure.Points, Color: 1}
			for _, p := range ps {
				cut := int(5 * martingale.MeanClimbTime(p, levels))
				least := floats.Sum(martingale.ClimbSurvival(p, levels, cut)[:cut])
				s, mean := e.flags(flags, fmt.Sprint("--iterations ", cut), atP(p)), newBoundedMean(1.4*least, float64(cut))
				e.summarize(s, 1000, montecarlo.Options{Each: func(_ int, r algo.Result) { mean.observe(float64(r.Iterations)) }})
				got := mean.estimate(e.Alpha(len(ps)))
				f.Add(Row{s.Name, fmt.Sprintf("at least %.4g", least), got.String(), mean.test.N(), judge(got.High < least, got.High < 2.5*least, Consistent)})
				shown := mean.estimate(0.05)
				points.AddRange(2*p-1, shown.value, shown.Low, shown.High)
				most = max(most, got.value/least)
			}
			f.Measured, f.Figures = fmt.Sprintf("≤ %.1f × that", most), []figure.Figure{{
				Name: e.claim, Title: "The cost of a run as p falls to ½", Caption: "Means with 95 % confidence sequences, for " + flags + ".",
				X: figure.Axis{Label: "drift 2p − 1", Scale: figure.Log}, Y: figure.Axis{Label: "iterations", Scale: figure.Log},
				Series: []figure.Series{points, figure.Curve("60/(2p − 1)", 0, points.X, func(drift float64) float64 { return levels / drift })},
			}}
			return f
		},
	}
}
