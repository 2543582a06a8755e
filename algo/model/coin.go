package model

import (
	"math"
	"sync"
)

// A Coin gives the probability of heads at this iteration, given the past. It meets
// Definition 3.2 if that is never below p.
type Coin interface {
	Chance(p float64, at *Site) float64
}

// Independent shows heads with probability p, whatever has happened.
type Independent struct{}

// Chance implements [Coin].
func (Independent) Chance(p float64, _ *Site) float64 { return p }

// Bursty shows heads in streaks: after heads its chance is halfway between p and 1,
// otherwise p. It meets Definition 3.2, and its long-run share is 2p/(1+p).
type Bursty struct{}

// Chance implements [Coin].
func (Bursty) Chance(p float64, at *Site) float64 {
	if at.Last == Heads {
		return (1 + p) / 2
	}
	return p
}

// Adaptive spends its bad luck where it hurts. While η₂δ exceeds the stationarity
// measure, a good model cannot enlarge the radius either, and it shows heads for
// certain; elsewhere its chance is p. It meets Definition 3.2.
type Adaptive struct {
	Eta2        float64 // the η₂ of the method
	SecondOrder bool    // measure by τ, not ‖∇f‖
}

// Chance implements [Coin].
func (a Adaptive) Chance(p float64, at *Site) float64 {
	measure := at.Point.GradNorm
	if a.SecondOrder {
		measure = at.Point.Tau()
	}
	if at.Radius.Scale(a.Eta2).Exceeds(measure) {
		return 1
	}
	return p
}

// Unconditional breaks Definition 3.2 although its share of heads tends to p. It
// steers the number of heads towards pk − ∛k, so whenever it is ahead of that schedule
// its chance is below p. At p = ½ the walk W then falls like −2∛k, the radii have a
// finite sum, and the method stops short of a stationary point.
type Unconditional struct{}

// Chance implements [Coin].
func (Unconditional) Chance(p float64, at *Site) float64 {
	k := float64(at.K)
	heads := (k + float64(at.Walk)) / 2
	return min(max(p+(p*k-cubeRoot(at.K)-heads)/2, 0), 1)
}

// cubeRoot returns ∛k. A cube root costs a quarter of an iteration, and every run needs the same ones, so the
// first come from a table. It reaches past the default horizon.
func cubeRoot(k int64) float64 {
	roots := cubeRoots()
	if k >= 0 && k < int64(len(roots)) {
		return roots[k]
	}
	return math.Cbrt(float64(k))
}

var cubeRoots = sync.OnceValue(func() []float64 {
	roots := make([]float64, 1<<14)
	for k := range roots {
		roots[k] = math.Cbrt(float64(k))
	}
	return roots
})
