package own

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/trustwalk/trustwalk/algo"
	"github.com/trustwalk/trustwalk/algo/model"
	"github.com/trustwalk/trustwalk/algo/problem"
	"github.com/trustwalk/trustwalk/algo/subproblem"
	"github.com/trustwalk/trustwalk/theory/internal/recompute"
)

// weighLowerBound looks for a way down that does not end: by a descent with no cap on its radius, which follows
// curved valleys, and along rays and by descents from elsewhere, which find the ways down that one from x₀ would
// never meet.
func weighLowerBound(ctx context.Context, s algo.Setup, f problem.Smooth) finding {
	c := s.Constants()
	if c.Unbounded {
		return Fails.because("this problem is unbounded below")
	}
	if !math.IsInf(c.Lower, -1) {
		return Known.because(fmt.Sprintf("the problem declares f ≥ %g", c.Lower))
	}
	values, err := descend(ctx, s)
	first, last := values[0], values[len(values)-1]
	if errors.Is(err, algo.ErrUnbounded) {
		return Fails.because(fmt.Sprintf("f looks unbounded below, since a descent from x₀ took it down to %.3g", last))
	}
	if value, distance, found := alongRays(f, s.X0, fallsForEver); found {
		return Fails.because(fmt.Sprintf("f looks unbounded below, since it falls ever further along a straight line "+
			"from x₀, to %.3g at a distance of %.0e", value, distance))
	}
	if start, value, found := fallsFromElsewhere(ctx, s); found {
		return Fails.because(fmt.Sprintf("f looks unbounded below, since a descent from %s took it down to %.3g",
			place(start), value))
	}
	if value, distance, found := alongRays(f, s.X0, dipsEverDeeper); found {
		return Unknown.because(fmt.Sprintf("f may be unbounded below, since it dips ever deeper along a straight line "+
			"from x₀, to %.3g at a distance of %.0e", value, distance))
	}
	// This is the fall over the last quarter of the descent, which is shorter if it broke down.
	lateFall := values[(len(values)-1)*3/4] - last
	stillFalling := lateFall > 1e-3*(first-last)
	if stillFalling && err != nil {
		return Unknown.because(fmt.Sprintf("f may be unbounded below, since a descent from x₀ was still falling at %.6g "+
			"when it broke down (%v)", last, err))
	}
	if stillFalling {
		return Unknown.because(fmt.Sprintf("f may be unbounded below, since a long descent from x₀ was still falling at %.6g", last))
	}
	return Supported.because(fmt.Sprintf("a descent from x₀ levelled off at %.6g, and f fell for ever along no line that "+
		"was tried; no finite search can show a bound", last))
}

const descentLength = 400

// descend returns the values of f along a run with exact models, whose radius may double at every iteration.
func descend(ctx context.Context, s algo.Setup) (values []float64, err error) {
	method := algo.NewMethod(algo.Alg31)
	method.Solver = subproblem.CG{}
	method.Delta0 = s.Method.Delta0
	method.DeltaMax = max(1e150, s.Method.Delta0)
	method.Eta2 = 1e-300
	values = []float64{problem.NewPoint(problem.Unshared(s.Problem), s.X0).Value()}
	runner, err := algo.NewRunner(algo.Setup{
		Problem: s.Problem,
		X0:      s.X0,
		Method:  method,
		Models:  model.Taylor{},
		Stop:    algo.Stop{Iterations: descentLength, PastFloor: true},
	})
	if err != nil {
		return values, err
	}
	result, err := runner.Run(ctx, 0, 0, func(it *algo.Iteration) { values = append(values, it.Next.Value()) })
	return values, cmp.Or(err, result.Err)
}

// fallsFromElsewhere makes descents from random points around x₀. The one from x₀ itself may end at a saddle, or in
// a basin beside the way down.
func fallsFromElsewhere(ctx context.Context, s algo.Setup) (start []float64, value float64, found bool) {
	x0 := s.X0
	rng := rand.New(rand.NewPCG(1, 1))
	distance := max(1, recompute.Norm(x0))
	for range max(1, min(8, 200/len(x0))) {
		s.X0 = floats.AddScaledTo(make([]float64, len(x0)), x0, distance, randomDirection(len(x0), rng))
		if values, err := descend(ctx, s); errors.Is(err, algo.ErrUnbounded) {
			return s.X0, values[len(values)-1], true
		}
		distance *= 2
	}
	return nil, 0, false
}

// alongRays tries both ways along each axis and along some random lines. It returns the lowest point of the first
// ray whose values are suspect.
func alongRays(
	f problem.Function, x0 []float64, suspect func(values []float64) bool,
) (value, distance float64, found bool) {
	const randomLines = 100
	n := len(x0)
	rng := rand.New(rand.NewPCG(1, 1))
	for line := range n + randomLines {
		d := make([]float64, n)
		if line < n {
			d[line] = 1
		} else {
			d = randomDirection(n, rng)
		}
		for range 2 {
			values := valuesAlong(f, x0, d)
			if suspect(values) {
				lowest := floats.MinIdx(values)
				return values[lowest], math.Pow10(lowest - 1), true
			}
			floats.Scale(-1, d)
		}
	}
	return 0, 0, false
}

const decades = 60

// valuesAlong returns f at x₀ and at the distances 1, 10, 100 and so on, for as long as it is finite. An
// infinite value says nothing, since it may come from a part of a formula that overflows or underflows.
func valuesAlong(f problem.Function, x0, d []float64) []float64 {
	x := slices.Clone(x0)
	var values []float64
	for j := 0; j <= decades+1; j++ {
		value := f.Value(x)
		if math.IsNaN(value) || math.IsInf(value, 0) {
			break
		}
		values = append(values, value)
		floats.AddScaledTo(x, x0, math.Pow10(j), d)
	}
	return values
}

// fallsForEver reports whether the last values along a ray fall by amounts that do not fade. A ray that ends
// early must have fallen enormously, or it may only have met the edge of the domain.
func fallsForEver(values []float64) bool {
	n := len(values)
	steps := 10
	if n <= decades {
		steps = 2
		if n <= steps || !isEnormousFall(values[0], values[n-1]) {
			return false
		}
	}
	for j := n - steps + 1; j < n; j++ {
		earlier, fall := values[j-2]-values[j-1], values[j-1]-values[j]
		if !(earlier > 0 && fall > earlier/2) {
			return false
		}
	}
	return values[n-1] < values[0]
}

// dipsEverDeeper reports whether the lowest value along a ray lies in its last ten decades, and enormously low. That
// is so for x·sin x, which does not fall steadily. But rounding in a difference of huge terms can look the same.
func dipsEverDeeper(values []float64) bool {
	if len(values) <= decades {
		return false
	}
	lowest := floats.MinIdx(values)
	return lowest >= len(values)-10 && isEnormousFall(values[0], values[lowest])
}

func isEnormousFall(from, to float64) bool { return to <= -1e20*(1+math.Abs(from)) }

func randomDirection(n int, rng *rand.Rand) []float64 {
	d := make([]float64, n)
	for i := range d {
		d[i] = rng.NormFloat64()
	}
	floats.Scale(1/recompute.Norm(d), d)
	return d
}
