package baseline

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/trustwalk/trustwalk/algo/internal/guard"
	"github.com/trustwalk/trustwalk/algo/problem"
)

// goal is an objective with a value at which a run has nothing more to show.
type goal struct {
	problem.Function
	target float64
}

// Clone implements [problem.Cloner], so that a goal does not hide from a [Method] that f cannot be shared.
func (g goal) Clone() problem.Function { return goal{problem.Unshared(g.Function), g.target} }

// Err returns the fault of f, if that has a method Err() error.
func (g goal) Err() error { return guard.Err(g.Function) }

// record is [Method.Run] for a search. Once the run is over, the search gets +Inf without a call of
// f, so the budget holds even in the middle of a poll, a generation or a model.
func (s search) record(ctx context.Context, f problem.Function, x0 []float64, budget int64, seed uint64) (History, error) {
	target := math.Inf(-1)
	if g, ok := f.(goal); ok {
		f, target = g.Function, g.target
	}
	if err := validate(f, x0, budget); err != nil {
		return History{}, err
	}
	f = problem.Unshared(f)
	running, stop := context.WithCancel(ctx)
	defer stop()
	var h History
	var failure error
	scratch := make([]float64, len(x0))
	err := s(running, problem.Func(len(x0), func(x []float64) float64 {
		if running.Err() != nil {
			return math.Inf(1)
		}
		value, panicked := guard.Value(f.Value, scratch, x)
		failure = guard.Err(f)
		if failure != nil {
			value = math.NaN()
		} else if h.evaluations == 0 && slices.Equal(x, x0) {
			failure = guard.First(value, panicked)
		}
		if h.Add(value); failure != nil || h.evaluations >= budget || value <= target {
			stop()
		}
		if math.IsNaN(value) {
			return math.Inf(1)
		}
		return value
	}), slices.Clone(x0), seed)
	if running.Err() != nil {
		err = cmp.Or(ctx.Err(), failure)
	}
	return h, err
}

func validate(f problem.Function, x0 []float64, budget int64) error {
	switch {
	case f == nil:
		return errors.New("there is no function to minimize")
	case budget < 1:
		return fmt.Errorf("the budget must be at least 1, not %d", budget)
	}
	return guard.Start(f.Dim(), x0)
}
