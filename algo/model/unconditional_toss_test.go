package model

import (
	"math"
	"testing"

	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"
)

func TestTheTableBoundsEveryCubeRootClosely(t *testing.T) {
	check := func(t require.TestingT, k int64) {
		low, high := cubeRoots().bounds(k)
		root := math.Cbrt(float64(k))
		require.True(t, low <= root && root <= high, k)
		require.Less(t, high/low, 1.0002, k)
	}
	for k := int64(tabledRoots); k > 0; k *= 2 {
		check(t, k-1)
		check(t, k)
	}
	check(t, math.MaxInt64)
	rapid.Check(t, func(t *rapid.T) { check(t, rapid.Int64Min(tabledRoots).Draw(t, "k")) })
}

// The later the start, the more tosses fall between the bounds on the root.
func TestTheUnconditionalCoinFallsAsItsChanceSays(t *testing.T) {
	const p = 0.5
	for _, start := range []int64{-5, 0, tabledRoots - 1000, 1e6, 1e9, 1e12} {
		var direct, plain Site
		for _, at := range []*Site{&direct, &plain} {
			at.Begin(1, 0)
			at.K = start
			at.Walk = -2 * int64(math.Cbrt(float64(start))) // The coin is on its schedule.
		}
		for i := range 3000 {
			if i == 100 {
				direct.Deal(20, 10)
				plain.Deal(20, 10)
			}
			want := plain.Toss(Unconditional{}.Chance(p, &plain))
			require.Equal(t, want, Unconditional{}.toss(p, &direct), "k = %d", plain.K)
			require.Equal(t, plain.Side, direct.Side)
			direct.Advance()
			plain.Advance()
		}
	}
}
