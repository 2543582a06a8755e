package claim

import (
	"cmp"
	"context"
	"fmt"
	"runtime"
	"sync"

	"golang.org/x/sync/errgroup"

	"github.com/trustwalk/trustwalk/algo"
)

// Options says how [Verify] works. The zero value is the standard check with seed 0.
type Options struct {
	Seed uint64
	// Effort multiplies the number of runs. The default is 1. Below ¼ tests lose their
	// power, and claims come out as [Inconclusive].
	Effort float64
	// Alpha bounds the probability that any true claim comes out as [Violated]. The default
	// is 0.001. Each claim gets an equal share, as if all built-in claims were checked, so a
	// finding does not depend on which other claims are.
	Alpha float64
	// Workers is the number of goroutines for the runs of each claim, and the number of
	// claims checked at once. The default is one for each core.
	Workers int
	// Tamper, if not nil, changes each setup just before it runs. Constants and monitors
	// see only the setup as it was declared. It is how the claims themselves are tested.
	Tamper func(algo.Setup) algo.Setup
	// Progress, if not nil, is called after each claim. Calls do not overlap.
	Progress func()
	// Each, if not nil, is given each report as soon as its claim is done, so that an interrupted
	// check keeps what it has. Calls do not overlap.
	Each func(Report)
}

// Report is a claim with its finding.
type Report struct {
	Claim
	Finding
}

// Verify checks the claims. It divides the false-alarm rate into the given number of shares,
// or into one for each claim if those are more.
func Verify(ctx context.Context, claims []Claim, shares int, o Options) ([]Report, error) {
	o.Effort = cmp.Or(o.Effort, 1)
	o.Alpha = cmp.Or(o.Alpha, 0.001)
	if !(o.Effort > 0 && o.Effort <= 1000 && o.Alpha > 0 && o.Alpha < 1) || o.Workers < 0 {
		return nil, fmt.Errorf("effort (%g) must be in (0, 1000], alpha (%g) in (0, 1), and workers (%d) 0 or more",
			o.Effort, o.Alpha, o.Workers)
	}
	share := o.Alpha / float64(max(len(claims), shares))
	reports := make([]Report, len(claims))
	var mu sync.Mutex
	group, ctx := errgroup.WithContext(ctx)
	group.SetLimit(cmp.Or(o.Workers, runtime.GOMAXPROCS(0)))
	for i, c := range claims {
		group.Go(func() error {
			e := &Env{ctx: ctx, options: o, claim: c.ID, alpha: share}
			reports[i] = Report{Claim: c, Finding: e.check(c)}
			if e.err != nil {
				return fmt.Errorf("%s: %w", c.ID, e.err)
			}
			mu.Lock()
			defer mu.Unlock()
			if o.Each != nil {
				o.Each(reports[i])
			}
			if o.Progress != nil {
				o.Progress()
			}
			return nil
		})
	}
	if err := group.Wait(); err != nil {
		return nil, err
	}
	return reports, nil
}

// check carries out a claim's check. After an error, such as a cancellation, that goes on without its runs. What it
// then makes of the missing data is of no account, even if it is a panic.
func (e *Env) check(c Claim) Finding {
	e.err = e.ctx.Err()
	if e.err != nil {
		return Finding{}
	}
	defer func() {
		if e.err != nil {
			_ = recover()
		}
	}()
	return e.complete(c.Check(e))
}
