package experiment

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/trustwalk/trustwalk/algo/problem"
	"github.com/trustwalk/trustwalk/algo/problem/formula"
	"github.com/trustwalk/trustwalk/algo/problem/logistic"
	"github.com/trustwalk/trustwalk/algo/problem/morewild"
)

// family is a problem in each dimension that it allows.
type family struct {
	dim   int // the default
	dims  dimensions
	build func(n int) problem.Function
	start func(n int) []float64
}

type dimensions struct {
	text   string
	allows func(n int) bool
}

func atLeast(least int) dimensions {
	return dimensions{strconv.Itoa(least) + " or more", func(n int) bool { return n >= least }}
}

// cycle returns the start point that repeats the given coordinates.
func cycle(coordinates ...float64) func(int) []float64 {
	return func(n int) []float64 {
		x := make([]float64, n)
		for i := range x {
			x[i] = coordinates[i%len(coordinates)]
		}
		return x
	}
}

func scalable(least int, build func(int) problem.Known, start ...float64) family {
	return family{2, atLeast(least), func(n int) problem.Function { return build(n) }, cycle(start...)}
}

func fixed(f problem.Function, start ...float64) family {
	exactly := dimensions{strconv.Itoa(f.Dim()), func(n int) bool { return n == f.Dim() }}
	return family{f.Dim(), exactly, func(int) problem.Function { return f }, cycle(start...)}
}

func staircase() family {
	return family{
		dim:   7,
		dims:  dimensions{"odd and 3 or more", func(n int) bool { return n >= 3 && n%2 == 1 }},
		build: func(n int) problem.Function { return problem.Staircase(n / 2) },
		start: func(n int) []float64 {
			x := make([]float64, n)
			for j := range n / 2 {
				x[2*j] = 0.02 + 0.2*float64(j)/float64(n/2)
			}
			x[n-1] = 0.04
			return x
		},
	}
}

// Examples is the table of the problem logistic: one row of features for each label, which is +1 or −1.
type Examples struct {
	Features [][]float64 `json:"features"`
	Labels   []float64   `json:"labels"`
}

// ridge is that of the problem logistic.
const ridge = 0.01

// problems lists the names. The family of one that is costly to make is left empty; see [Spec.family].
func problems() []entry[family] {
	illConditioned := func(n int) problem.Known { return problem.Quadratic(n, 1000) }
	all := []entry[family]{
		{"sphere", "½‖x‖²", scalable(1, problem.Sphere, 10)},
		{"quadratic", "½ Σ λᵢxᵢ² with condition number 1,000", scalable(1, illConditioned, 1)},
		{"rosenbrock", "Σ 100(xᵢ₊₁ − xᵢ²)² + (1 − xᵢ)², in 2 or more variables", scalable(2, problem.Rosenbrock, -1.2, 1)},
		{"rastrigin", "Σ xᵢ² + 10(1 − cos 2πxᵢ), with many local minimizers", scalable(1, problem.Rastrigin, 3.3, -2.4)},
		{"well", "Σ xᵢ²/(1+xᵢ²), one minimizer in a plateau", scalable(1, problem.Well, 1.5, -1)},
		{"hill", "Σ 1/(1+xᵢ²), with no minimizer at a finite point", scalable(1, problem.Hill, 0.5, -0.1)},
		{"tail", "Σ 10(1+xᵢ²)^(−1/20), so slow a descent that it costs nearly ε⁻² iterations", scalable(1, problem.Tail, 1)},
		{"pendulums", "Σ (1 − cos xᵢ) + Σ (1 − cos(xᵢ − xᵢ₊₁)), periodic and full of saddles", scalable(1, problem.Pendulums, 3, 2.5, -1)},
		{"slope", "x₁, on which log δ is a free walk; unbounded below, so it breaks Assumption 3.3", scalable(1, problem.Slope, 0)},
		{"saddle", "½x² + cos y − 1, started on the line that leads to its strict saddle", fixed(problem.Saddle(), 1, 0)},
		{"monkey", "a monkey saddle made bounded: three sine waves at 120°", fixed(problem.Monkey(), 0.1, 0.05)},
		{"valley", "sin(x)·y²/(1+y²) + z²/(1+z²), a line of stationary points whose curvature changes sign",
			fixed(problem.Valley(), 0.02, 0, 0.04)},
		{"staircase", "Σ sin(xⱼ)(1 − cos yⱼ) + z²/(1+z²), several such valleys, for repeated crossings", staircase()},
		{"ramp", "−2 atan(x/100) + sin(x)·y²/(1+y²), a sloping valley along which τ swings", fixed(problem.Ramp(), 1, 0)},
		{"xy2", "xy², the paper's example; unbounded below, so it breaks Assumption 5.1", fixed(problem.XY2(), 0.5, 1)},
		{name: "logistic", description: "logistic regression with a ridge of 0.01, a finite sum over generated examples or those of --data"},
	}
	for i := 1; i <= morewild.Count; i++ {
		all = append(all, entry[family]{name: moreWild + strconv.Itoa(i), description: "a problem of Moré and Wild's benchmark"})
	}
	return append(all, addedProblems()...)
}

const moreWild = "more-wild-"

// family returns that of the spec's objective, for n variables or, if n is 0, for its own number.
func (s Spec) family(n int) (family, error) {
	if s.Objective != "" {
		f, err := formula.Compile(s.Objective, int(s.Dim))
		if err == nil && n != 0 && n != f.Dim() {
			err = fmt.Errorf("x0 must have %d coordinates for this formula, not %d; --dim allows variables that it does not name", f.Dim(), n)
		}
		if err != nil {
			return family{}, err
		}
		return fixed(f, 0), nil
	}
	known, err := find("problem", s.Problem, problems())
	if i, errNumber := strconv.Atoi(strings.TrimPrefix(s.Problem, moreWild)); err == nil && errNumber == nil && known.build == nil {
		p, err := morewild.Get(i)
		if err != nil {
			return family{}, err
		}
		return fixed(p.Function, p.X0...), nil
	} else if s.Problem != "logistic" {
		return known, err
	}
	if s.Examples == nil && s.Data != "" {
		return family{}, errors.New("the examples of data have not been read")
	} else if s.Examples == nil && n > MaxDenseDim {
		return family{}, fmt.Errorf("that is too many variables to generate examples for: at most %d, not %d", MaxDenseDim, n)
	} else if s.Examples == nil {
		features, labels := logistic.Generate(1000, cmp.Or(n, 5), 1)
		s.Examples = &Examples{features, labels}
	}
	f, err := logistic.New(s.Examples.Features, s.Examples.Labels, ridge)
	if err != nil {
		return family{}, err
	}
	return fixed(f, 0), nil
}

func (s Spec) problem() (problem.Function, []float64, error) {
	if s.Dim < 0 || s.Dim > MaxDim || len(s.X0) > MaxDim {
		return nil, nil, fmt.Errorf("dim must be from 1 to %d, not %d", MaxDim, cmp.Or(s.Dim, int64(len(s.X0))))
	}
	entry, err := s.family(cmp.Or(int(s.Dim), len(s.X0)))
	n := cmp.Or(int(s.Dim), len(s.X0), entry.dim)
	switch {
	case err != nil:
		return nil, nil, err
	case s.X0 != nil && len(s.X0) != n:
		return nil, nil, fmt.Errorf("x0 must have %d coordinates to match dim, not %d", n, len(s.X0))
	case !entry.dims.allows(n) && s.Dim == 0:
		return nil, nil, fmt.Errorf("x0 has %d coordinate(s), but the dimension of %s is %s", n, s.Problem, entry.dims.text)
	case !entry.dims.allows(n):
		return nil, nil, fmt.Errorf("dim is %d, but the dimension of %s is %s", n, s.Problem, entry.dims.text)
	case s.X0 == nil:
		return entry.build(n), entry.start(n), nil
	}
	return entry.build(n), slices.Clone(s.X0), nil
}
