package model

import (
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/assert"
	"gonum.org/v1/gonum/mathext/prng"
)

// A stored sweep is finished, and a run replayed, from its seed alone. The way from a seed to its streams is
// therefore part of the format.
func TestStreamsAreSeededBySplitMix64(t *testing.T) {
	mix := func(x uint64) uint64 { return prng.NewSplitMix64(x).Uint64() }
	const seed, run = 12345, 678
	var words [4]uint64
	for i := range words {
		words[i] = mix(mix(seed) + mix(4*run+uint64(i)))
	}
	var at Site
	at.Begin(seed, run)
	assert.Equal(t, rand.NewPCG(words[2], words[3]).Uint64(), at.Rand().Uint64())

	coin := rand.NewPCG(words[0], words[1])
	for range 100 {
		u := float64(coin.Uint64()>>11) / (1 << 53)
		assert.False(t, at.Toss(u))
		u = float64(coin.Uint64()>>11+1) / (1 << 53)
		assert.True(t, at.Toss(u))
	}
}
