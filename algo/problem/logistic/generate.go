package logistic

import "github.com/trustwalk/trustwalk/algo/problem"

// Generate draws rows of n standard Gaussian features, and labels from the logistic model with
// the weights (1, −1, 1, …). The same seed gives the same data.
func Generate(rows, n int, seed uint64) (features [][]float64, labels []float64) {
	e := problem.RandomExamples(rows, n, seed)
	return e.Features, e.Labels
}
