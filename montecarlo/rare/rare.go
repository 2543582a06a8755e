// Package rare estimates the chance of an ending that plain simulation would never see.
//
// The method is splitting. A swarm of runs advances in step. At each iteration every run takes both sides of the
// coin, each with its true chance as a weight, and a lottery then thins the swarm and raises the weights of the
// winners to make up for the losers. The weight that arrives at the ending is an unbiased estimate, whatever the
// odds in the lottery. A pilot learns which odds make it a good one, and the spread of independent swarms gives the
// interval.
package rare

import (
	"context"
	"encoding/binary"
	"fmt"
	"math/rand/v2"

	"github.com/trustwalk/trustwalk/algo"
)

// Event is an ending of a run.
type Event string

// The events. Each is the complement of the other.
const (
	// Converged: the run reaches the tolerance by the horizon.
	Converged Event = "converged"
	// Censored: it does not, for whatever reason.
	Censored Event = "censored"
)

// Validate reports whether the event exists.
func (e Event) Validate() error {
	if e != Converged && e != Censored {
		return fmt.Errorf("a rare ending is %s or %s, not %q", Converged, Censored, string(e))
	}
	return nil
}

// includes reports whether a run that has ended in the given way belongs to the event.
func (e Event) includes(end algo.Status) bool { return (end == algo.Converged) == (e == Converged) }

// Sampler makes the swarms of one setup. It is safe for concurrent use.
type Sampler struct {
	setup algo.Setup
	event Event
	seed  uint64
	// guide is nil if no run can converge.
	guide *guide
}

// NewSampler runs the pilot, which depends on its arguments alone. It refuses what [Check] does.
func NewSampler(ctx context.Context, setup algo.Setup, event Event, seed uint64) (*Sampler, error) {
	if err := event.Validate(); err != nil {
		return nil, err
	}
	if err := Check(setup); err != nil {
		return nil, err
	}
	s := &Sampler{setup: setup, event: event, seed: seed}
	impossible, err := cannotConverge(ctx, setup, seed)
	if err != nil {
		return nil, err
	}
	if impossible {
		return s, nil
	}
	chain, err := explore(ctx, setup, event, seed)
	if err != nil {
		return nil, err
	}
	s.guide, err = newGuide(ctx, chain, event, setup.Stop.Iterations)
	return s, err
}

// pilotStream is the number of the pilot's random streams. Those of the swarms are not negative.
const pilotStream = -1

// newLottery returns the stream that picks among runs. It is independent of the streams of the runs.
func newLottery(seed uint64, stream int) *rand.Rand {
	var key [32]byte
	binary.LittleEndian.PutUint64(key[:], seed)
	binary.LittleEndian.PutUint64(key[8:], uint64(stream))
	return rand.New(rand.NewChaCha8(key))
}
