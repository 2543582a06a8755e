package laws

import (
	"fmt"

	"github.com/trustwalk/trustwalk/algo"
	"github.com/trustwalk/trustwalk/algo/wide"
	"github.com/trustwalk/trustwalk/theory/claim"
	"github.com/trustwalk/trustwalk/theory/internal/suite"
)

const walkSetting = `
	Take an independent coin, $q = 1 − p$, bad models that are rejected, and a radius far below $b$.`

const passagesMethod = `
	It is measured on the radius of the real algorithm, not on the coin. A pass needs each interval to lie within a
	factor of 2 of its estimate.`

// walkScenario returns one of three scenarios in which log δ is exactly a walk.
func walkScenario(e *claim.Env, i int, p float64, horizon int) claim.Scenario {
	setups := []string{
		"--problem sphere",
		"--problem rosenbrock --model taylor --bad worst",
		"--problem quadratic --algorithm 4.1 --bad zero --gamma 1.5",
	}
	return suite.Flags(e, "--delta0 1e-14 --tol 0", setups[i%len(setups)], fmt.Sprint("--iterations ", horizon), suite.AtP(p))
}

// passages notes when the radius first stands 1, 2, … levels above its start.
type passages struct {
	next   wide.Float
	grow   float64
	levels int
	times  []int64
}

func (w *passages) Observe(it *algo.Iteration) {
	for w.next.Less(it.NextRadius) && !w.Finished() {
		w.times = append(w.times, it.K+1)
		w.next = w.next.Scale(w.grow)
	}
}

func (w *passages) Finished() bool { return len(w.times) == w.levels }

// watchPassages hands collect the first-passage times of each run, as far as it got.
func watchPassages(e *claim.Env, s claim.Scenario, runs, levels int, collect func(times []int64)) {
	newObserver := func(c claim.Constants) *passages {
		return &passages{next: wide.Of(c.Delta0 * c.Grow * (1 - claim.Rounding)), grow: c.Grow, levels: levels}
	}
	claim.Watch(e, s, runs, newObserver, func(_ int, w *passages, _ algo.Result) { collect(w.times) })
}
