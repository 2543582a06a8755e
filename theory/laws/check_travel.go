package laws

import (
	"fmt"
	"math"

	"github.com/trustwalk/trustwalk/algo"
	"github.com/trustwalk/trustwalk/algo/model"
	"github.com/trustwalk/trustwalk/theory/claim"
	"github.com/trustwalk/trustwalk/theory/internal/suite"
)

const travelSetting = `
	Take a linear $f$, exact good models, rejected bad ones and an independent coin with $p < ½$ and $q = 1 − p$. Let $δ₀$
	be so small that neither $δ_max$ nor the radius test plays a part. The iterate travels a finite distance $D$ in all.`

const travelMethod = `
	$D$ is read off the final iterate. At every step the radius must move exactly as the coin's walk does and the
	distance must be the sum of the radii of the good models, and the share of those must agree with $p$.`

// travelStart is the δ₀ of these runs.
const travelStart = 1e-30

// A run ends once its radius has faded to this share of δ₀. What it has left to travel is then
// distributed as that share of D.
const faded = 0x1p-24

type fading struct{ gone bool }

func (w *fading) Observe(it *algo.Iteration) {
	w.gone = it.NextRadius.Below(travelStart * faded * (1 + claim.Rounding))
}

func (w *fading) Finished() bool { return w.gone }

// distanceIsSum says that the iterate goes down the slope by δ on each good model, and by nothing else.
func distanceIsSum() stepRule {
	return stepRule{
		statement: "the distance travelled is the sum of the radii of the good models",
		start: func(claim.Constants) stepTest {
			sum := 0.0
			return func(it *algo.Iteration) bool {
				if it.Coin == model.Heads {
					sum += it.Radius.Float64()
				}
				return math.Abs(it.Next.X[0]+sum) <= claim.Rounding*sum
			}
		},
	}
}

// watchTravel hands collect the distance that each run's iterate covers, in units of δ₀. It makes
// one statistical test, of the coin.
func watchTravel(l *ledger, p float64, runs int, collect func(distance float64)) claim.Scenario {
	const flags = "--problem slope --dim 1 --tol 0 --iterations 3000"
	s := suite.Flags(l.e, flags, fmt.Sprint("--delta0 ", travelStart), suite.AtP(p))
	newObserver := func(claim.Constants) *fading { return &fading{} }
	rules := []stepRule{radiusIsWalk(), distanceIsSum()}
	tosses := follow(l, s, runs, rules, newObserver, func(_ *fading, r algo.Result) { collect(-r.X[0] / travelStart) })
	l.addCoin(s, tosses)
	return s
}
