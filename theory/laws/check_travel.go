package laws

import (
	"fmt"

	"github.com/trustwalk/trustwalk/algo"
	"github.com/trustwalk/trustwalk/theory/claim"
	"github.com/trustwalk/trustwalk/theory/internal/suite"
)

const travelSetting = `
	Take a linear $f$, exact good models, rejected bad ones and $p < ½$, with $q = 1 − p$. The iterate travels a finite
	distance $D$ in all.`

// travelStart is the δ₀ of these runs, so small that neither δ_max nor the radius test ever binds.
const travelStart = 1e-30

// fading ends a run once its radius is 48 levels below its start. At p = 0.4 it then adds a
// thousandth of δ₀ to D with a probability of about 10⁻⁶.
type fading struct{ gone bool }

func (w *fading) Observe(it *algo.Iteration) { w.gone = it.NextRadius.Below(travelStart * 0x1p-48) }
func (w *fading) Finished() bool             { return w.gone }

// watchTravel hands collect the distance that each run's iterate covers, in units of δ₀.
func watchTravel(e *claim.Env, p float64, runs int, collect func(distance float64)) claim.Scenario {
	s := suite.Flags(e, "--problem slope --dim 1 --tol 0 --iterations 3000", fmt.Sprint("--delta0 ", travelStart), suite.AtP(p))
	newObserver := func(claim.Constants) *fading { return &fading{} }
	claim.Watch(e, s, runs, newObserver, func(_ int, _ *fading, r algo.Result) { collect(-r.X[0] / travelStart) })
	return s
}
