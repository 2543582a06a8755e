package own

import (
	"context"
	"fmt"
	"math"
	"math/rand/v2"
	"strings"

	"github.com/trustwalk/trustwalk/algo"
	"github.com/trustwalk/trustwalk/algo/model"
	"github.com/trustwalk/trustwalk/algo/problem"
	"github.com/trustwalk/trustwalk/algo/subproblem"
)

// derivative is ∇f or ∇²f, whose Lipschitz constant is in question.
type derivative struct {
	name, constant string
	f              problem.Smooth
	// at returns its entries, and declared its constant.
	at       func(x []float64) []float64
	declared func(problem.Constants) float64
}

func gradientOf(f problem.Smooth) derivative {
	return derivative{
		name:     "∇f",
		constant: "κ_Lg",
		f:        f,
		at:       func(x []float64) []float64 { return problem.NewPoint(f, x).Grad },
		declared: func(c problem.Constants) float64 { return c.Lg },
	}
}

func hessianOf(f problem.Smooth) derivative {
	return derivative{
		name:     "∇²f",
		constant: "κ_Lh",
		f:        f,
		at:       func(x []float64) []float64 { return problem.NewPoint(f, x).Hessian() },
		declared: func(c problem.Constants) float64 { return c.Lh },
	}
}

// weighLipschitz looks for a place near the runs at which the derivative changes faster the closer one looks.
func weighLipschitz(ctx context.Context, s algo.Setup, d derivative) finding {
	c := s.Constants()
	constant := d.declared(c)
	// A problem that knows whether it is bounded below has constants of its own. Other constants are a user's word.
	builtIn := c.Unbounded || !math.IsInf(c.Lower, -1)
	if builtIn && math.IsInf(constant, 1) {
		return Unknown.because("the problem declares no constant " + d.constant)
	}
	if builtIn {
		return Known.because(fmt.Sprintf("the problem declares %s = %.3g", d.constant, constant))
	}
	suspects, undefined := pilot(ctx, s, d)
	largest := 0.0
	for _, suspect := range suspects {
		z := d.zoom(suspect, min(1, s.Method.DeltaMax))
		if z.keepsGrowing() {
			last := min(len(z.looks), usualHalvings) - 1
			from, to := z.looks[last-10], z.looks[last]
			return Fails.because(fmt.Sprintf("%s does not look Lipschitz near %s, where the estimate of its constant grows "+
				"as the steps shrink, from %.3g over a step of %.0e to %.3g over one of %.0e",
				d.name, place(z.centre), from.ratio, from.length, to.ratio, to.length))
		}
		// Only a step of the runs is sure to lie where a given constant must hold.
		if seen, ok := d.look(suspect); ok {
			largest = max(largest, seen.ratio)
		}
	}
	switch {
	case undefined != nil:
		return Fails.because(fmt.Sprintf("f has no finite value at %s, which a step of the runs has reached; "+
			"a smaller --delta-max may keep them clear of it", place(undefined)))
	case exceeds(largest, constant):
		return Fails.because(fmt.Sprintf("%s = %g is given, but %s changes at a rate of %.3g near the runs",
			d.constant, constant, d.name, largest))
	}
	return Supported.because(fmt.Sprintf("the rate of change of %s settles as the steps shrink, and was at most %.3g "+
		"over the steps of some runs", d.name, largest))
}

// place writes a point briefly. A coordinate that is within the reach of the search from 0 is shown as 0.
func place(x []float64) string {
	var coordinates []string
	for _, v := range x[:min(len(x), 6)] {
		if math.Abs(v) < 1e-9 {
			v = 0
		}
		coordinates = append(coordinates, fmt.Sprintf("%.4g", v))
	}
	if len(x) > len(coordinates) {
		coordinates = append(coordinates, "…")
	}
	return "(" + strings.Join(coordinates, ", ") + ")"
}

// pilot makes a few short runs, and returns the segments that are worth a closer look: the first steps of each
// run, the step over which the derivative changed fastest, and the place where the run ended. It also returns a
// trial point at which f is not finite, if it met one.
func pilot(ctx context.Context, s algo.Setup, d derivative) (suspects []segment, undefined []float64) {
	const firstSteps = 4
	n := len(s.X0)
	s.Skip = algo.NoSkip
	s.Stop = algo.Stop{Iterations: 300}
	// Runs with the user's models go where hers go. Those with exact ones get close to a minimizer, where the trouble
	// usually is, whatever her p.
	exact := s
	exact.Estimates = nil
	exact.Method.Relax = 0
	exact.Method.Solver = subproblem.CG{}
	exact.Models = model.Controlled{P: 0.75, Good: model.Taylor{}, Bad: model.Random{}}
	if _, controlled := s.Models.(model.Controlled); !controlled {
		s = exact
	}
	rng := rand.New(rand.NewPCG(1, 1))
	for run := range max(2, min(8, 200/n)) {
		runner, err := algo.NewRunner([]algo.Setup{s, exact}[run%2])
		if err != nil {
			continue
		}
		var fastest segment
		var rate float64
		result, _ := runner.Run(ctx, 0, run, func(it *algo.Iteration) { // The caller looks at ctx.
			step := segmentOf(it)
			if !(step.length > 0) {
				return
			}
			end := step.point(step.length / 2)
			if value := problem.NewPoint(d.f, end).Value(); math.IsNaN(value) || math.IsInf(value, 0) {
				undefined = end
				return
			}
			if it.K < firstSteps {
				suspects = append(suspects, step)
			}
			if seen, ok := d.look(step); ok && seen.ratio > rate {
				fastest = step
				rate = seen.ratio
			}
		})
		if rate > 0 {
			suspects = append(suspects, fastest)
		}
		suspects = append(suspects, segment{centre: result.X, direction: randomDirection(n, rng)})
	}
	return suspects, undefined
}
