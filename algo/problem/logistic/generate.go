package logistic

import "math/rand/v2"

// Generate draws rows of n standard Gaussian features, and labels from the logistic model with
// the weights (1, −1, 1, …). The same seed gives the same data.
func Generate(rows, n int, seed uint64) (features [][]float64, labels []float64) {
	rng := rand.New(rand.NewPCG(seed, 0))
	for range rows {
		row, score, label := make([]float64, n), 0.0, -1.0
		for j := range row {
			row[j] = rng.NormFloat64()
			score += row[j] * float64(1-j%2*2)
		}
		if rng.Float64() < sigmoid(score) {
			label = 1
		}
		features, labels = append(features, row), append(labels, label)
	}
	return features, labels
}
