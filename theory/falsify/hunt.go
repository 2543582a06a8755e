// Package falsify hunts for a counterexample to a claim about steps or paths.
//
// The claim is a [Statement], a built-in one, or any with a [claim.Monitor]. A [Hunt] makes one run of each of
// thousands of setups. Half of them are drawn at random, and half are variations of those that came closest to the
// bound. It then shrinks a counterexample to the simplest setup that it can.
package falsify

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"runtime"
	"slices"

	"github.com/trustwalk/trustwalk/algo"
	"github.com/trustwalk/trustwalk/algo/problem"
	"github.com/trustwalk/trustwalk/montecarlo/experiment"
	"github.com/trustwalk/trustwalk/theory/claim"
)

// Hunt describes a search. Its outcome does not depend on Workers.
type Hunt struct {
	// Claim must have a Monitor. If it lists Algorithms, that of Base must be among them.
	Claim claim.Claim
	// Base gives the parameters that are not searched: those that differ from [experiment.Default], those that Fixed
	// names by their flags, the algorithm, the tolerance and the estimates.
	Base  experiment.Spec
	Fixed []string
	Seed  uint64
	// Effort multiplies the number of setups. The default is 1.
	Effort float64
	// Workers is the number of goroutines. The default is one for each core.
	Workers int
	// Progress, if not nil, is told of each group of setups that has been tried.
	Progress func(setups int)
}

// The standard hunt has this many generations, and ends sooner once it has done this much work; see [workOf].
const (
	generations    = 100
	generationSize = 60
	mostWork       = 4_000_000
	// eliteSize is the number of candidates that each measure of closeness keeps for variation.
	eliteSize = 8
)

var errNoProblem = errors.New("no built-in problem with known constants fits these flags; name one with problem")

// hunt is a [Hunt] under way.
type hunt struct {
	Hunt
	space *space
	rng   *rand.Rand
	// estimates is set if the claim may need constants that the objective lacks.
	estimates bool

	// byUse and byNearness are the best trials so far by those measures, the best first.
	byUse, byNearness []trial
	log               logbook
}

func (h Hunt) begin() (*hunt, error) {
	h.Effort = cmp.Or(h.Effort, 1)
	h.Workers = cmp.Or(h.Workers, runtime.GOMAXPROCS(0))
	switch {
	case h.Claim.Monitor == nil:
		return nil, fmt.Errorf("%s is not about single steps or paths, so no run can be a counterexample; verify checks it",
			h.Claim.ID)
	case len(h.Claim.Algorithms) > 0 && !slices.Contains(h.Claim.Algorithms, algo.Algorithm(h.Base.Algorithm)):
		return nil, fmt.Errorf("%s is not about Algorithm %s, but about %s", h.Claim.ID, h.Base.Algorithm, h.Claim.Algorithms[0])
	case !(h.Effort > 0 && h.Effort <= 1000) || h.Workers < 0:
		return nil, fmt.Errorf("effort (%g) must be in (0, 1000], and workers (%d) 0 or more", h.Effort, h.Workers)
	}
	space, err := newSpace(h.Base, h.Fixed)
	if err != nil {
		return nil, err
	}
	first := space.plain(0).spec
	_, _, estimated, err := first.Completed()
	if err != nil {
		return nil, err
	}
	setup, err := first.Setup()
	if err != nil {
		return nil, err
	}
	if _, smooth := setup.Problem.(problem.Smooth); !smooth {
		return nil, errors.New("claims can be checked only on a problem with derivatives")
	}
	text, isText := h.Claim.Monitor(claim.ConstantsOf(setup)).(*textMonitor)
	return &hunt{
		Hunt:      h,
		space:     space,
		rng:       rand.New(rand.NewPCG(h.Seed, 0)),
		estimates: estimated && (!isText || text.reader.usesConstants()),
	}, nil
}

// Validate reports what is wrong with the hunt, without making a run.
func (h Hunt) Validate() error {
	_, err := h.begin()
	return err
}

// Run carries out the hunt. A counterexample is no error.
func (h Hunt) Run(ctx context.Context) (*Outcome, error) {
	under, err := h.begin()
	if err != nil {
		return nil, err
	}
	found, err := under.search(ctx)
	if err != nil {
		return nil, err
	}
	if found == nil {
		return under.survived(ctx)
	}
	simplest, err := under.shrink(ctx, *found)
	if err != nil {
		return nil, err
	}
	return under.refuted(ctx, simplest)
}

// search returns the first counterexample, or nil if there is none.
func (h *hunt) search(ctx context.Context) (*trial, error) {
	rounds := generations * h.Effort
	if h.estimates { // To estimate the constants of a setup costs far more than its run.
		rounds /= 10
	}
	for round := 0; round < int(math.Ceil(rounds)) && h.log.work < mostWork*h.Effort; round++ {
		trials, err := h.tryAll(ctx, h.generation(round))
		if err != nil {
			return nil, err
		}
		if h.Progress != nil {
			h.Progress(len(trials))
		}
		for _, t := range trials {
			h.log.add(t)
			h.byUse = admit(h.byUse, t, func(t trial) float64 { return t.use })
			h.byNearness = admit(h.byNearness, t, func(t trial) float64 { return t.nearness })
		}
		first := slices.IndexFunc(trials, func(t trial) bool { return t.violated() })
		if first < 0 {
			continue
		}
		reason, err := h.objection(ctx, trials[first].candidate, claim.Violated)
		if err != nil || reason == "" {
			return &trials[first], err
		}
		h.log.objection = cmp.Or(h.log.objection, reason)
	}
	return nil, nil //nolint:nilnil // To find nothing is no error.
}

// generation returns the next candidates. The first are the shapes as they are.
func (h *hunt) generation(round int) []candidate {
	elite := slices.Concat(h.byUse, h.byNearness)
	var all []candidate
	for i := range generationSize {
		switch {
		case round == 0 && i < min(len(h.space.shapes), generationSize/2):
			all = append(all, h.space.plain(i))
		case i%2 == 0 && len(elite) > 0:
			all = append(all, h.space.vary(h.rng, elite[h.rng.IntN(len(elite))].candidate))
		default:
			all = append(all, h.space.draw(h.rng))
		}
	}
	return all
}

// admit enters a trial in an elite if its score is among the best. Each problem has one place at most, so that the
// search does not settle on one where the bound is merely met.
func admit(elite []trial, t trial, score func(trial) float64) []trial {
	if !(score(t) > 0) || t.violated() {
		return elite
	}
	rival := slices.IndexFunc(elite, func(other trial) bool { return other.spec.Problem == t.spec.Problem })
	if rival < 0 {
		elite = append(elite, t)
	} else if score(t) >= score(elite[rival]) {
		elite[rival] = t
	}
	slices.SortStableFunc(elite, func(a, b trial) int { return cmp.Compare(score(b), score(a)) })
	return elite[:min(len(elite), eliteSize)]
}
