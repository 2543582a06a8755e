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
	// Function is [problem.Smooth], [problem.Exact] and a [problem.Cloner].
	Function problem.Function
	X0       []float64
	// Best is the lowest value known.
	Best float64
	// NEWUOA is the number of evaluations with which NLopt 2.7.1's NEWUOA reached
	// f ≤ Best + τ(f(X0) − Best) for τ = 10⁻³, 10⁻⁵ and 10⁻⁷; 0 if it did not within 100(n+1).
	NEWUOA [3]int64
}

//go:embed problems.json
var data []byte

// Get returns problem i, from 1.
func Get(i int) (Problem, error) {
	if i < 1 || i > Count {
		return Problem{}, fmt.Errorf("the Moré–Wild problems are numbered from 1 to %d, not %d", Count, i)
	}
	var all struct {
		Constants map[string][]float64
		Problems  []struct {
			Function, M int
			X0          []float64
			Best        float64
			NEWUOA      [3]int64
		}
	}
	if err := json.Unmarshal(data, &all); err != nil {
		return Problem{}, err
	}
	p := all.Problems[i-1]
	name, residual := residuals(p.Function, len(p.X0), p.M, all.Constants)
	f, err := formula.Compile(join("+", 1, p.M, func(i int) string { return "(" + residual(i) + ")^2" }), len(p.X0))
	if p.Function == helicalValley {
		return Problem{name, helical{f}, p.X0, p.Best, p.NEWUOA}, err
	}
	return Problem{name, f, p.X0, p.Best, p.NEWUOA}, err
}

// join returns the terms from … to, in parentheses.
func join(operator string, from, to int, term func(j int) string) string {
	var terms []string
	for j := from; j <= to; j++ {
		terms = append(terms, term(j))
	}
	return "(" + strings.Join(terms, operator) + ")"
}
