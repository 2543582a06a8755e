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
	The times are those of the radius of the real algorithm. At every step it must move exactly as the coin's walk does,
	and the share of good models must agree with $p$.`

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

func newPassages(c claim.Constants, levels int) *passages {
	return &passages{next: wide.Of(c.Delta0 * c.Grow * (1 - claim.Rounding)), grow: c.Grow, levels: levels}
}

func (w *passages) Observe(it *algo.Iteration) {
	for w.next.Less(it.NextRadius) && !w.Finished() {
		w.times = append(w.times, it.K+1)
		w.next = w.next.Scale(w.grow)
	}
}

func (w *passages) Finished() bool { return len(w.times) == w.levels }

// timeTo returns the iteration at which the radius reached a level, or the horizon if it did not.
func (w *passages) timeTo(level, horizon int) float64 {
	if len(w.times) < level {
		return float64(horizon)
	}
	return float64(w.times[level-1])
}

// watchPassages hands collect the passages of each run. It makes one statistical test, of the coin.
func watchPassages(l *ledger, s claim.Scenario, runs, levels int, collect func(*passages)) {
	newObserver := func(c claim.Constants) *passages { return newPassages(c, levels) }
	tosses := follow(l, s, runs, []stepRule{radiusIsWalk()}, newObserver, func(w *passages, _ algo.Result) { collect(w) })
	l.addCoin(s, tosses)
}
