package model

import (
	"math"
	"sync"
)

// Unconditional breaks Definition 3.2 although its share of heads tends to p. It
// steers the number of heads towards pk − ∛k, so whenever it is ahead of that schedule
// its chance is below p. At p = ½ the walk W then falls like −2∛k, the radii have a
// finite sum, and the method stops short of a stationary point.
type Unconditional struct{}

// Chance implements [Coin].
func (Unconditional) Chance(p float64, at *Site) float64 {
	return min(max(steer(p, math.Cbrt(float64(at.K)), at), 0), 1)
}

// steer returns the chance, given root = ∛k, before it is cut to [0, 1]. It never rises with the root.
func steer(p, root float64, at *Site) float64 {
	k := float64(at.K)
	heads := (k + float64(at.Walk)) / 2
	return p + (p*k-root-heads)/2
}

// toss has the outcome of at.Toss(u.Chance(p, at)), but seldom takes a cube root, which would cost a quarter of an
// iteration. The first roots come from a table. It also gives bounds on the later ones, which decide most tosses.
func (u Unconditional) toss(p float64, at *Site) bool {
	if at.owed.tosses > 0 || at.K < 0 {
		return at.Toss(u.Chance(p, at))
	}
	if at.cubeRoots == nil {
		at.cubeRoots = cubeRoots()
	}
	luck := uniform(at.coin.Uint64())
	if at.K < tabledRoots {
		return at.show(luck < steer(p, at.cubeRoots[at.K], at))
	}
	low, high := at.cubeRoots.bounds(at.K)
	heads := luck < steer(p, low, at)
	if heads != (luck < steer(p, high, at)) {
		heads = luck < u.Chance(p, at)
	}
	return at.show(heads)
}

// tabledRoots reaches past the default horizon.
const tabledRoots = 1 << 14

// A rootTable holds ∛k for k = 0, …, tabledRoots.
type rootTable [tabledRoots + 1]float64

var cubeRoots = sync.OnceValue(func() *rootTable {
	roots := new(rootTable)
	for k := range roots {
		roots[k] = math.Cbrt(float64(k))
	}
	return roots
})

// bounds returns two numbers between which math.Cbrt(k) lies, for k ≥ 0. It uses ∛(8k) = 2∛k.
func (t *rootTable) bounds(k int64) (low, high float64) {
	const rounding = 1e-12
	scale := 1.0
	for k >= tabledRoots {
		k >>= 3
		scale *= 2
	}
	return (1 - rounding) * scale * t[k], (1 + rounding) * scale * t[k+1]
}
