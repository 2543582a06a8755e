package minimize_test

import (
	"fmt"
	"math"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/trustwalk/trustwalk/algo/minimize"
	"github.com/trustwalk/trustwalk/algo/problem"
	"github.com/trustwalk/trustwalk/internal/recorded"
)

// Saved values serve a later version only if it asks for the same points, so the course of a search matters.
func TestRecordedSearches(t *testing.T) {
	var text strings.Builder
	for _, c := range []struct {
		name string
		f    func(x []float64) float64
		x0   []float64
	}{
		{"Rosenbrock", rosenbrock, []float64{-1.2, 1}},
		{"a line at Unix times", polynomialFit(1.7e9, 1, 1, 4, 5), []float64{1, 1}},
		{"a kink", func(x []float64) float64 { return 2 + math.Abs(x[0]-0.3) }, []float64{1}},
		{"a crease", func(x []float64) float64 {
			return math.Abs(x[0]-x[1]) + 0.1*math.Abs(x[0]+x[1])
		}, []float64{1, 3}},
		{"an edge", func(x []float64) float64 { return math.Sqrt(x[0]) + square(x[1]-1) }, []float64{3, 5}},
		{"a trough", func(x []float64) float64 { return x[0] + square(x[1]) }, []float64{1, 2}},
	} {
		for seed := range uint64(3) {
			options := minimize.Options{Evaluations: 600, Seed: seed}
			r, err := minimize.Minimize(t.Context(), problem.Func(len(c.x0), c.f), c.x0, options)
			require.NoError(t, err)
			fmt.Fprintf(&text, "%s, seed %d: %s at f = %.6g, after %d values and %d models\n",
				c.name, seed, r.Status, r.F, r.Evaluations, r.Iterations)
		}
	}
	recorded.Check(t, text.String())
}
