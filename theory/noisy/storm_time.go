package noisy

import (
	"fmt"
	"math"

	"gonum.org/v1/gonum/floats"

	"github.com/trustwalk/trustwalk/algo"
	"github.com/trustwalk/trustwalk/algo/wide"
	"github.com/trustwalk/trustwalk/martingale"
	"github.com/trustwalk/trustwalk/theory/claim"
	"github.com/trustwalk/trustwalk/theory/figure"
	"github.com/trustwalk/trustwalk/theory/internal/recompute"
	"github.com/trustwalk/trustwalk/theory/internal/stats"
	"github.com/trustwalk/trustwalk/theory/internal/suite"
)

func stormTime() claim.Claim {
	return claim.Claim{
		ID:        "storm-time",
		Title:     "The mean time to a small gradient",
		Predicted: "E[T] bounded",
		Statement: `
			Under the conditions of the supermartingale, let $pβ > ½$, and let $T$ be the first $k$ with
			$‖∇f(xₖ)‖ ≤ ε$. Let $d$ be the largest radius $δ₀γ⁻ʲ$ that is at most $min{δ₀, ε/ζ, δ_max/γ}$. Before $T$, a
			radius of $d$ or more is followed by the next such within $pβ/(2pβ−1)$ iterations in the mean, and exactly that
			from $d$ if all that is bad is rejected. Hence $E[T] ≤ pβ/(2pβ−1)·Φ₀/(Θd²) + 1$. The form of the bound is that
			of Blanchet, Cartis, Menickelly and Scheinberg.`,
		RestsOn: []string{"storm-coupling", "storm-drift"},
		Method: `
			The factor $pβ/(2pβ−1)$ is tested as an equality, on the times in which a tiny radius comes back to where it
			was. The whole bound is held against the mean of $T$, with a horizon of twice the bound so that it could fail.
			It is hundreds of times too large on these problems.`,
		Check: func(e *claim.Env) claim.Finding { return checkTime(e, returnTime) },
	}
}

func returnTime(q float64) float64 { return q / (2*q - 1) }

// timeBound returns the bound on E[T] for a run that starts with f − f_* = gap, or +Inf if there is none.
func timeBound(c *claim.Constants, gap, eps float64) float64 {
	p, _ := potentialOf(c)
	theta, holds := meanFall(c)
	q := c.P * c.Estimates.Beta
	if !holds || q <= 0.5 {
		return math.Inf(1)
	}
	d := c.Delta0
	for d > min(eps/p.zeta, c.DeltaMax/c.Grow) {
		d /= c.Grow
	}
	return returnTime(q)*(gap+p.weight*c.Delta0*c.Delta0)/(theta*d*d) + 1
}

const (
	longestReturn = 150 // A longer time is cut to this.
	returnsInRun  = 100
)

// returns collects the times in which the radius comes back to, or passes, the one that it started from.
type returns struct {
	times []float64
	from  wide.Float
	taken float64
}

func (r *returns) Finished() bool { return len(r.times) == returnsInRun }

func (r *returns) Observe(it *algo.Iteration) {
	if r.taken == 0 {
		r.from = it.Radius
	}
	r.taken++
	if !it.NextRadius.Less(r.from) || r.taken == longestReturn {
		r.times = append(r.times, r.taken)
		r.taken = 0
	}
}

// cutOff encloses what the cut takes from the mean. By Chernoff's bound a time exceeds n with probability at most λⁿ.
func cutOff(q float64) martingale.Interval {
	lambda := 2 * math.Sqrt(q*(1-q))
	return martingale.Interval{Low: -math.Pow(lambda, longestReturn) / (1 - lambda)}
}

// arrival ends a run at the first iterate with ‖∇f‖ ≤ ε.
type arrival struct {
	eps     float64
	arrived bool
}

func (a *arrival) Finished() bool { return a.arrived }

func (a *arrival) Observe(it *algo.Iteration) { a.arrived = recompute.Norm(it.Next.Grad) <= a.eps }

func checkTime(e *claim.Env, formula func(q float64) float64) claim.Finding {
	walks := scenarios(e, controlled+" --delta0 1e-200 --tol 0 --iterations 15000",
		"--p 0.8 --beta 0.9",
		"--p 0.95 --beta 0.8 --problem pendulums --bad zero --estimate-error 1",
		"--p 0.9 --beta 0.996 --problem rosenbrock --model taylor",
	)
	alpha := e.Alpha(len(walks) + 1)
	var f claim.Finding
	points := figure.Series{Label: "measured", Kind: figure.Points, Color: 1}
	for _, s := range walks {
		c := claim.ConstantsOf(s.Setup)
		q := c.P * c.Estimates.Beta
		mean := stats.NewBoundedMean(1.5, longestReturn)
		claim.Watch(e, s, 4000, func(claim.Constants) *returns { return &returns{} }, func(_ int, run *returns, _ algo.Result) {
			for _, time := range run.times {
				mean.Observe(time)
			}
		})
		got := mean.Estimate(alpha)
		got.Draw(&points, q)
		f.Add(stats.Equality{
			Scenario:   s.Name,
			Formula:    "pβ/(2pβ−1)",
			Want:       formula(q),
			Correction: cutOff(q),
			Got:        got,
			Cases:      mean.N(),
			Margin:     0.04,
		}.Row(e, claim.Consistent))
	}
	whole, slack := wholeBound(e, alpha)
	f.Add(whole)
	f.Measured = stats.Agreeing(f.Rows)
	f.Power = stats.EqualityPower(f.Rows) + fmt.Sprintf(" That is for the factor pβ/(2pβ−1). The whole bound was %.0f times "+
		"the mean, so only a gross error in it could have shown.", slack)
	f.Figures = []figure.Figure{{
		Name:    e.ID(),
		Title:   "The mean time in which a tiny radius comes back",
		Caption: "Bad models and bad estimates are rejected. The intervals are narrower than the marks.",
		X:       figure.Axis{Label: "pβ"},
		Y:       figure.Axis{Label: "iterations"},
		Series:  []figure.Series{points, figure.Curve("pβ/(2pβ−1)", 0, floats.Span(make([]float64, 60), 0.6, 1), formula)},
	}}
	return f
}

// wholeBound holds the mean of T against its bound, and also returns their quotient.
func wholeBound(e *claim.Env, alpha float64) (row claim.Row, slack float64) {
	const eps = 0.7
	s := suite.Flags(e, nearlySure, "--p 0.75 --x0 0.6,0.8 --delta0 0.125")
	c := claim.ConstantsOf(s.Setup)
	bound := timeBound(&c, s.Setup.Problem.Value(s.Setup.X0)-c.Lower, eps)
	s.Setup.Stop.Iterations = int64(2 * bound)
	mean := stats.NewBoundedMean(0, float64(s.Setup.Stop.Iterations))
	claim.Watch(e, s, 800, func(claim.Constants) *arrival { return &arrival{eps: eps} }, func(_ int, _ *arrival, r algo.Result) {
		mean.Observe(float64(r.Iterations))
	})
	got := mean.Estimate(alpha)
	got.Low = max(got.Low, 0)
	return claim.Row{
		Scenario:  fmt.Sprintf("%s, to ε = %g", s.Name, eps),
		Predicted: fmt.Sprintf("at most pβ/(2pβ−1)·Φ₀/(Θd²) + 1 = %.0f", bound),
		Measured:  got.String(),
		Checked:   mean.N(),
		Verdict:   stats.Judge(got.Low > bound, got.High < bound, claim.Consistent),
	}, bound / got.Value
}
