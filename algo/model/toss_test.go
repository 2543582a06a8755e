package model

import (
	"fmt"
	"math/bits"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"gonum.org/v1/gonum/stat/distuv"

	"github.com/trustwalk/trustwalk/internal/recorded"
)

func seededSite() *Site { return &Site{coin: *rand.NewPCG(1, 2)} }

// Each sampler has the right law, but stored sweeps go on with the same runs. So the choice among them is part of
// the format.
func TestTossManyChoosesItsSamplerByTheTossesAndTheExpectedCount(t *testing.T) {
	type sampler func(at *Site, n int64, chance float64) int64
	digits := (*Site).tossByDigits
	gonum := func(at *Site, n int64, chance float64) int64 {
		return int64(distuv.Binomial{N: float64(n), P: chance, Src: &at.coin}.Rand())
	}
	many := func(at *Site, n int64, chance float64) int64 { return manyHeads(n, chance, rand.New(&at.coin)) }
	manyTails := func(at *Site, n int64, chance float64) int64 { return n - many(at, n, 1-chance) }
	rare := func(at *Site, n int64, chance float64) int64 { return rareHeads(n, chance, rand.New(&at.coin)) }
	for _, c := range []struct {
		n      int64
		chance float64
		want   sampler
	}{
		{n: 4096, chance: 0.55, want: digits},
		{n: 4097, chance: 0.55, want: gonum},
		{n: 1 << 13, chance: 100. / (1 << 13), want: digits},
		{n: 1 << 13, chance: 100.5 / (1 << 13), want: gonum},
		{n: 1 << 13, chance: 1 - 100./(1<<13), want: digits},
		{n: 1 << 40, chance: 0.55, want: gonum},
		{n: 1<<40 + 1, chance: 0.5, want: many},
		{n: 1<<40 + 1, chance: 0.51, want: manyTails},
		{n: 1 << 28, chance: 0, want: digits}, // It takes no draw, whereas a waiting time takes one.
		{n: 1<<28 + 1, chance: 1e-7, want: rare},
	} {
		at, twin := seededSite(), seededSite()
		assert.Equal(t, c.want(twin, c.n, c.chance), at.TossMany(c.n, c.chance), "%d at %g", c.n, c.chance)
		assert.Equal(t, twin.coin, at.coin, "%d at %g", c.n, c.chance)
	}
}

func TestFairTossesAreTheLeadingBitsOfOneDraw(t *testing.T) {
	at, twin := seededSite(), rand.NewPCG(1, 2)
	for n := int64(1); n <= 64; n++ {
		assert.EqualValues(t, bits.OnesCount64(twin.Uint64()>>(64-n)), at.TossMany(n, 0.5), n)
	}
	assert.Equal(t, *twin, at.coin)
}

func TestADealtTossShowsTheSideThatItReports(t *testing.T) {
	var at Site
	for heads, side := range []Side{Tails, Heads} {
		at.Begin(1, 0)
		at.Deal(1, int64(heads))
		assert.Equal(t, side == Heads, at.Toss(0.5))
		assert.Equal(t, side, at.Side)
	}
}

// Many changes to a sampler keep its law, but would not let a stored sweep go on with the same runs.
func TestRecordedCountsOfHeads(t *testing.T) {
	var text strings.Builder
	for _, c := range []struct {
		n      int64
		chance float64
	}{{n: 100, chance: 0.3}, {n: 1e9, chance: 5e-8}, {n: 1e13, chance: 0.3}, {n: 1e13, chance: 2e-11}} {
		fmt.Fprintf(&text, "%d tosses at %g:", c.n, c.chance)
		at := seededSite()
		for range 6 {
			fmt.Fprint(&text, " ", at.TossMany(c.n, c.chance))
		}
		fmt.Fprintln(&text)
	}
	// Among many tosses it is rare that a proposal lies beyond 0 or n, and here it is common.
	fmt.Fprint(&text, "4 fair tosses by rejection:")
	rng := rand.New(rand.NewPCG(1, 2))
	for range 30 {
		fmt.Fprint(&text, " ", manyHeads(4, 0.5, rng))
	}
	recorded.Check(t, text.String())
}
