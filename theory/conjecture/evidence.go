// Package conjecture is a laboratory for Conjecture 5.1, that lim τ(X_k) = 0 almost surely.
//
// A counterexample would have τ cross from ε or less to more than 2ε for ever. [Gather]
// measures such crossings for one setup, and [Hunt] searches a family of setups for the latest
// and the most frequent. Both take any problem with derivatives, and any adversary. Neither can
// prove the conjecture, and a crossing that comes late is not a counterexample.
package conjecture

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"

	"github.com/trustwalk/trustwalk/algo"
	"github.com/trustwalk/trustwalk/algo/problem"
	"github.com/trustwalk/trustwalk/martingale"
	"github.com/trustwalk/trustwalk/montecarlo"
)

// Evidence is what τ did in many runs.
type Evidence struct {
	// Crossed counts the runs with at least one crossing, as heads.
	Crossed martingale.Tally
	// Crossings is the mean number of crossings in a run, and Lateness the mean of
	// log₂(1 + the iteration of the last one), with 0 for a run that has none.
	Crossings, Lateness float64
	// Latest and Busiest are the runs with the latest crossing and with the most.
	Latest, Busiest Record
	// Failed counts the runs that ended in an error, and Err is the first such error.
	Failed int
	Err    error

	// K is a geometric grid of iterations. For each of them, Above counts the runs in which
	// τ > 2ε at some k ≥ K. Sum and Squares are the means of Σδ and Σδ² over the k < K with τ > ε.
	K            []int64
	Above        []int64
	Sum, Squares []float64
}

// Record is the crossings of one run.
type Record struct {
	Run       int   `json:"run"`
	Crossings int   `json:"crossings"`
	Last      int64 `json:"last"` // the iteration of the last crossing
}

// Gather makes the runs of a batch, whatever its tolerance, up to the horizon: a run that
// stopped at its first small τ would never put the question.
func Gather(ctx context.Context, b montecarlo.Batch, eps float64) (Evidence, error) {
	if !(eps > 0) || math.IsInf(eps, 0) || b.Runs < 1 {
		return Evidence{}, fmt.Errorf("epsilon (%g) must be positive and finite, and runs (%d) at least 1", eps, b.Runs)
	}
	horizon := b.Setup.Stop.Iterations
	b.Setup.Stop, b.Setup.Skip = algo.Stop{Iterations: horizon, PastFloor: true}, algo.NoSkip
	if err := b.Setup.Validate(); err != nil {
		return Evidence{}, err
	}
	first := problem.NewPoint(problem.Unshared(b.Setup.Problem), b.Setup.X0)
	if first.Grad == nil {
		return Evidence{}, errors.New("τ is made from the true derivatives, which the problem does not have")
	}
	var e Evidence
	for k := int64(1); k < horizon; k = algo.NextCheckpoint(k) {
		e.K = append(e.K, k)
	}
	e.K = append(e.K, horizon)
	e.Above, e.Sum, e.Squares = make([]int64, len(e.K)), make([]float64, len(e.K)), make([]float64, len(e.K))
	weight := 1 / float64(b.Runs)
	fresh := watcher{eps: eps, grid: e.K, lastAbove: -1}
	if first.Tau() > 2*eps {
		fresh.lastAbove = 0
	}
	newWatcher := func() *watcher {
		w := fresh
		return &w
	}
	err := montecarlo.Watch(ctx, b, newWatcher, func(run int, w *watcher, r algo.Result) {
		w.Run = run
		e.Crossed.Observe(w.Crossings > 0)
		e.Crossings += weight * float64(w.Crossings)
		e.Lateness += weight * math.Log2(1+float64(w.Last))
		if w.Last > e.Latest.Last {
			e.Latest = w.Record
		}
		if w.Crossings > e.Busiest.Crossings {
			e.Busiest = w.Record
		}
		if r.Err != nil {
			e.Failed, e.Err = e.Failed+1, cmp.Or(e.Err, r.Err)
		}
		for i, k := range e.K {
			sums := w.sums
			if i < len(w.marks) {
				sums = w.marks[i]
			}
			// A run that failed with a large τ is never seen to come down.
			if w.lastAbove >= min(k, r.Iterations) {
				e.Above[i]++
			}
			e.Sum[i], e.Squares[i] = e.Sum[i]+weight*sums[0], e.Squares[i]+weight*sums[1]
		}
	})
	return e, err
}

type watcher struct {
	Record
	eps       float64
	low       bool  // τ has been at most ε since it was last above 2ε
	lastAbove int64 // the last k with τ > 2ε, or −1
	grid      []int64
	sums      [2]float64
	marks     [][2]float64
}

func (w *watcher) Observe(it *algo.Iteration) {
	if delta := it.Radius.Float64(); it.At.Tau() > w.eps {
		w.sums[0], w.sums[1] = w.sums[0]+delta, w.sums[1]+delta*delta
	} else {
		w.low = true
	}
	if it.Next.Tau() > 2*w.eps {
		if w.low {
			w.Crossings, w.Last = w.Crossings+1, it.K+1
		}
		w.low, w.lastAbove = false, it.K+1
	}
	if it.K+1 == w.grid[len(w.marks)] {
		w.marks = append(w.marks, w.sums)
	}
}
