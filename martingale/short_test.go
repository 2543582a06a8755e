package martingale_test

import (
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/trustwalk/trustwalk/martingale"
)

func TestTheShortestWalksStartAtZero(t *testing.T) {
	up := func(martingale.Path) float64 { return 1 }
	rng := rand.New(rand.NewPCG(1, 2))
	assert.Equal(t, martingale.Path{0}, martingale.Simulate(rng, 0, up))
	assert.Equal(t, martingale.Path{0, 1}, martingale.Simulate(rng, 1, up))
}
