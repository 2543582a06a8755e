// Package martingale is a toolkit for ±1 random walks and bounded submartingales. It
// knows nothing of optimization.
//
//   - Paths: [Simulate] a walk whose steps may depend on its past, split it by [Doob],
//     and read off stopping times, [Ladder] heights and [Excursions].
//   - Laws: closed forms such as [ClimbProbability], exact finite-horizon laws by
//     [ClimbSurvival] and [Evolve], and the law of the distance a geometric walk travels.
//   - Bounds: [Azuma] and [Ville].
//   - Tests that stay valid under dependence and under optional stopping: [CoinTest]
//     for "the conditional probability is at least p", [DriftTest] for "this bounded
//     process is a submartingale", and their confidence sequences.
//
// Throughout, p is the probability of a step up and q = 1 − p.
package martingale

import "math/rand/v2"

// Path holds the values X₀, X₁, … of a process.
type Path []float64

// Chance gives the probability that the next step is +1, from the path so far.
type Chance func(past Path) float64

// Independent returns the Chance that is always p.
func Independent(p float64) Chance { return func(Path) float64 { return p } }

// Drift returns the conditional mean of the next step, 2·chance − 1.
func (c Chance) Drift(past Path) float64 { return 2*c(past) - 1 }

// Simulate returns a walk of the given number of ±1 steps from X₀ = 0. It draws one
// uniform number a step, so walks from equal streams are coupled monotonically.
func Simulate(rng *rand.Rand, steps int, chance Chance) Path {
	path := make(Path, 1, steps+1)
	for k := range steps {
		step := -1.0
		if rng.Float64() < chance(path) {
			step = 1
		}
		path = append(path, path[k]+step)
	}
	return path
}

// Doob splits a process as X = M + A, given the conditional mean of each increment.
// M is a martingale, and A is predictable with A₀ = 0. X is a submartingale exactly when
// A never falls.
func Doob(x Path, drift func(past Path) float64) (m, a Path) {
	m, a = make(Path, len(x)), make(Path, len(x))
	for k := range x {
		if k > 0 {
			a[k] = a[k-1] + drift(x[:k])
		}
		m[k] = x[k] - a[k]
	}
	return m, a
}
