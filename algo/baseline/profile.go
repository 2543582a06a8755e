package baseline

import "math"

// DataProfile returns the share of the problems that a method solves within the given number of
// simplex gradients, each of n + 1 evaluations. An unsolved problem has a cost of +Inf.
func DataProfile(costs []float64, dims []int, gradients float64) float64 {
	solved := 0.0
	for i, cost := range costs {
		if cost <= gradients*float64(dims[i]+1) {
			solved++
		}
	}
	return solved / float64(len(costs))
}

// PerformanceProfile returns the share of the problems that one method solves within the given
// ratio of the least cost of any. costs has a row for each method.
func PerformanceProfile(costs [][]float64, method int, ratio float64) float64 {
	solved := 0.0
	for i, cost := range costs[method] {
		least := cost
		for _, row := range costs {
			least = min(least, row[i])
		}
		if cost <= ratio*least && !math.IsInf(cost, 1) {
			solved++
		}
	}
	return solved / float64(len(costs[method]))
}
