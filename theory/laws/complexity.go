package laws

import (
	"fmt"
	"math"

	"gonum.org/v1/gonum/floats"

	"github.com/trustwalk/trustwalk/algo"
	"github.com/trustwalk/trustwalk/martingale"
	"github.com/trustwalk/trustwalk/theory/claim"
	"github.com/trustwalk/trustwalk/theory/figure"
	"github.com/trustwalk/trustwalk/theory/internal/check"
	"github.com/trustwalk/trustwalk/theory/internal/stats"
	"github.com/trustwalk/trustwalk/theory/internal/suite"
)

func complexity() claim.Claim {
	return claim.Claim{
		ID:        "complexity",
		Title:     "O(ε⁻²) iterations above the threshold",
		Predicted: "k ≤ O(ε⁻²)",
		Statement: `
			For $p > ½$, $‖∇f‖ < ε$ is reached in $O(ε⁻²)$ iterations with overwhelming probability (Gratton, Royer,
			Vicente and Zhang). With this project's constants: at most $M = S/b²$ iterations have $δ ≥ b$, where $S$ is
			Lemma 3.1's bound on $Σδ²$, so $ε$ is reached before $W$ climbs $2M + max{0, log_γ(b/δ₀)} + 2$ levels.
			Azuma's inequality turns that into a deadline.`,
		RestsOn: []string{"definition-3.2", "lemma-3.1", "coupling"},
		Method: `
			Each run's first iteration with $‖∇f‖ < ε$, for $ε = 1, ½, ¼, …$, is held against the deadline. The horizon
			lies beyond the deadline for the first $ε$, so a method that does not converge is refuted, and a pass needs
			every run to reach every $ε$. The bound is for the worst problem, and loose by orders of magnitude on
			these: a pass does not show that the exponent 2 is attained.`,
		Check: checkComplexity,
	}
}

const tolerances = 8

func tolerance(j int) float64 { return math.Exp2(-float64(j)) }

// deadline returns the iteration by which ‖∇f‖ < eps but for the given risk.
func deadline(s algo.Setup, eps, risk float64) float64 {
	c := claim.ConstantsOf(s)
	b := c.B(eps)
	large := check.SquaredRadii(&c, s.Problem.Value(s.X0)-c.Lower) / (b * b)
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

func checkComplexity(e *claim.Env) claim.Finding {
	const runs = 60
	var f claim.Finding
	plot := figure.Figure{
		Name:  e.ID(),
		Title: "Iterations against the tolerance",
		Caption: "Mean and range of the first iteration with ‖∇f‖ < ε, at p = 0.75, under the deadline of the same " +
			"colour. The hill has no minimizer, and its count grows as a power of 1/ε; the sphere's grows as log(1/ε).",
		X: figure.Axis{Label: "1/ε", Scale: figure.Log},
		Y: figure.Axis{Label: "iterations", Scale: figure.Log},
	}
	scenarios := suite.Cross(e, "--eta1 0.5 --tol 0", []string{
		"--problem sphere --x0 1,1",
		"--problem hill --dim 4 --x0 0.6,0.6,0.6,0.6 --bad worst",
	}, 0.6, 0.75)
	closest := 0.0
	for _, s := range scenarios {
		risk := e.Alpha(len(scenarios) * tolerances * e.Batch(s, runs).Runs)
		deadlines := make([]float64, tolerances)
		for j := range deadlines {
			deadlines[j] = deadline(s.Setup, tolerance(j), risk)
		}
		s.Setup.Stop.Iterations = int64(deadlines[0]) + 1
		times := make([][]float64, tolerances)
		var late, unfinished int
		claim.Watch(e, s, runs, func(claim.Constants) *hits { return &hits{} }, func(_ int, h *hits, r algo.Result) {
			for j, k := range h.times {
				times[j] = append(times[j], k)
				closest = max(closest, k/deadlines[j])
				if k > deadlines[j] {
					late++
				}
			}
			if !h.Finished() {
				unfinished++
				if float64(r.Iterations) > deadlines[len(h.times)] {
					late++
				}
			}
		})
		f.Add(claim.Row{
			Scenario:  s.Name,
			Predicted: fmt.Sprintf("within %.3g iterations at ε = 1, and %.3g at 1/128", deadlines[0], deadlines[tolerances-1]),
			Measured:  fmt.Sprintf("%d late; %d runs unfinished", late, unfinished),
			Checked:   int64(len(times[0])) * tolerances,
			Verdict:   stats.Judge(late > 0, unfinished == 0, claim.Consistent),
		})
		if s.Setup.Guarantee().P == 0.75 {
			drawHits(&plot, []string{"sphere", "hill"}[len(plot.Series)/2], times, deadlines)
		}
	}
	f.Measured = fmt.Sprintf("≤ %.0e of it", closest)
	f.Figures = []figure.Figure{plot}
	return f
}

func drawHits(f *figure.Figure, label string, times [][]float64, deadlines []float64) {
	color := 1 + len(f.Series)/2
	points := figure.Series{Label: label, Kind: figure.Points, Color: color}
	bound := figure.Series{Label: "its deadline", Kind: figure.Theory, Color: color}
	for j, ks := range times {
		bound.Add(1/tolerance(j), deadlines[j])
		if len(ks) > 0 {
			points.AddRange(1/tolerance(j), floats.Sum(ks)/float64(len(ks)), floats.Min(ks), floats.Max(ks))
		}
	}
	f.Series = append(f.Series, points, bound)
}
