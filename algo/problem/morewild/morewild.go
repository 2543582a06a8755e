// Package morewild provides the 53 smooth problems of
//
//	J. J. Moré and S. M. Wild, Benchmarking derivative-free optimization algorithms,
//	SIAM J. Optim. 20(1), 2009.
//
// Their sizes, start points and constants are those of BenDFO (© 2022 POptUS, BSD 3-Clause).
// Each is a sum of squares, compiled by package formula, so it has exact derivatives.
package morewild

import (
	_ "embed"
	"encoding/json"
	"fmt"
	"strings"

	"github.com/trustwalk/trustwalk/algo/problem"
	"github.com/trustwalk/trustwalk/algo/problem/formula"
)

// Count is the number of problems.
const Count = 53

// Problem is one of the benchmark.
type Problem struct {
	// Name is that of the function, which several problems may share.
	Name string
	// Function is f = Σ Fᵢ(x)². It is [problem.Smooth] and [problem.Exact], and safe for concurrent use.
	Function problem.Function
	X0       []float64
	// Best is the lowest value known.
	Best float64
	// Peers holds the number of evaluations with which two other solvers reached
	// f ≤ Best + τ(f(X0) − Best) for τ = 10⁻³, 10⁻⁵ and 10⁻⁷; 0 if they did not within 100(n+1).
	// The keys are "NEWUOA" (NLopt 2.7.1, with a first step of max{1, ‖x₀‖∞}) and
	// "Nelder–Mead (SciPy)" (version 1.10.1).
	Peers map[string][3]int64
	// NEWUOA is Peers["NEWUOA"].
	NEWUOA [3]int64
}

//go:embed problems.json
var data []byte

// Get returns problem i, from 1 to [Count]. It shares nothing with the result of another call.
func Get(i int) (Problem, error) {
	if i < 1 || i > Count {
		return Problem{}, fmt.Errorf("the Moré–Wild problems are numbered from 1 to %d, not %d", Count, i)
	}
	var all struct {
		Constants map[string][]float64
		Problems  []struct {
			Function, M        int
			X0                 []float64
			Best               float64
			NEWUOA, NelderMead [3]int64
		}
	}
	if err := json.Unmarshal(data, &all); err != nil {
		return Problem{}, fmt.Errorf("reading the Moré–Wild data: %w", err)
	}
	p := all.Problems[i-1]
	name, residual := residuals(p.Function, len(p.X0), p.M, all.Constants)
	f, err := formula.Compile(join("+", 1, p.M, func(i int) string { return "(" + residual(i) + ")^2" }), len(p.X0))
	if err != nil {
		return Problem{}, fmt.Errorf("compiling Moré–Wild problem %d: %w", i, err)
	}
	function := newObjective(f)
	if p.Function == helicalValley {
		function.value = helicalValue
	}
	return Problem{
		Name: name, Function: function, X0: p.X0, Best: p.Best,
		Peers:  map[string][3]int64{"NEWUOA": p.NEWUOA, "Nelder–Mead (SciPy)": p.NelderMead},
		NEWUOA: p.NEWUOA,
	}, nil
}

// join returns the terms from … to, in parentheses.
func join(operator string, from, to int, term func(j int) string) string {
	var terms []string
	for j := from; j <= to; j++ {
		terms = append(terms, term(j))
	}
	return "(" + strings.Join(terms, operator) + ")"
}
