package algo

import (
	"slices"

	"github.com/trustwalk/trustwalk/algo/model"
	"github.com/trustwalk/trustwalk/algo/wide"
)

// State is a run between two iterations, saved so that it can be continued more than once. It has all that the
// paper's rules and a [model.Controlled] source know of the past. It lacks the random streams, so two continuations
// are independent, and it lacks the count of evaluations and whatever a stateful part keeps.
type State struct {
	K      int64
	Radius wide.Float
	// F, Measure, Status and Err are as in a [Result].
	F       float64
	Measure float64
	Status  Status
	Err     error
	// Last is the previous toss.
	Last model.Side

	walk int64
	// previous is empty until a step has been accepted.
	x, previous []float64
}

// Save writes the state of the run to s, whose memory it reuses.
func (r *Runner) Save(s *State) {
	at := &r.site
	s.K = at.K
	s.Radius = at.Radius
	s.F = at.Point.Value()
	s.Measure = r.measure()
	s.Status = r.status
	s.Err = r.err
	s.Last = at.Last
	s.walk = at.Walk
	s.x = append(s.x[:0], at.Point.X...)
	s.previous = s.previous[:0]
	if at.Previous != nil {
		s.previous = append(s.previous, at.Previous.X...)
	}
}

// Restore puts the run into a state that was saved from the same problem. The setup must have [NoSkip].
func (r *Runner) Restore(s *State) {
	at := &r.site
	at.K = s.K
	at.Radius = s.Radius
	at.Last = s.Last
	at.Walk = s.walk
	if !slices.Equal(at.Point.X, s.x) {
		at.Point.Set(s.x)
	}
	at.Previous = nil
	if len(s.previous) > 0 {
		at.Previous = r.previous
		if !slices.Equal(r.previous.X, s.previous) {
			r.previous.Set(s.previous)
		}
	}
	r.inquest = inquest{}
	r.arrive()
	r.status = s.Status
	r.err = s.Err
}
