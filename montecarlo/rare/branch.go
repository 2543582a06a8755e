package rare

import (
	"errors"

	"github.com/trustwalk/trustwalk/algo"
	"github.com/trustwalk/trustwalk/algo/model"
)

// sides has tails first, since a rejected step leaves the runner at the point from which heads starts.
var sides = [...]model.Side{model.Tails, model.Heads}

// forcedCoin shows the side that it is told to, and notes the chance that the true coin had of showing it.
type forcedCoin struct {
	truth  model.Controlled
	side   model.Side
	chance float64
}

// Chance implements [model.Coin].
func (c *forcedCoin) Chance(_ float64, at *model.Site) float64 {
	c.chance = c.truth.P
	if c.truth.Coin != nil && c.truth.P < 1 {
		c.chance = c.truth.Coin.Chance(c.truth.P, at)
	}
	if c.side == model.Heads {
		return 1
	}
	c.chance = 1 - c.chance
	return 0
}

// A brancher makes single iterations of the real algorithm, from any state and with either side of the coin.
type brancher struct {
	runner *algo.Runner
	coin   forcedCoin
	origin algo.State
}

// newBrancher is given a setup that is served. Its runs neither stall nor jump: a stalled run may still converge,
// with a chance that is not small here, and a jump would toss coins of its own.
func newBrancher(setup algo.Setup, seed uint64, stream int) (*brancher, error) {
	models, _ := setup.Models.(model.Controlled)
	b := &brancher{coin: forcedCoin{truth: models}}
	models.Coin = &b.coin
	models.P = 0.5 // At 1 the coin would not be asked.
	setup.Models = models
	setup.Stop.NoStall = true
	setup.Skip = algo.NoSkip
	var err error
	b.runner, err = algo.NewRunner(setup)
	if err != nil {
		return nil, err
	}
	b.runner.Start(seed, stream)
	b.runner.Save(&b.origin)
	return b, nil
}

// step makes one iteration with the given side, and returns the true chance of that side. The runner then stands
// at the new state.
func (b *brancher) step(from *algo.State, side model.Side, to *algo.State) (chance float64, err error) {
	b.coin.side = side
	b.runner.Restore(from)
	b.runner.Step()
	b.runner.Save(to)
	if to.Err != nil && errors.Is(to.Err, algo.ErrNoisy) {
		return 0, to.Err
	}
	return b.coin.chance, nil
}
