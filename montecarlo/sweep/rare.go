package sweep

import (
	"context"
	"errors"
	"runtime"
	"slices"
	"sync"

	"golang.org/x/sync/errgroup"

	"github.com/trustwalk/trustwalk/montecarlo/experiment"
	"github.com/trustwalk/trustwalk/montecarlo/rare"
)

// With [Plan.Rare] each piece is one swarm. A cell has usualSwarms of them, or more if they would be too large.
const (
	usualSwarms  = 40
	largestSwarm = 5000
)

func (p Plan) swarmSize() int64 { return min(max(p.Runs/usualSwarms, 1), largestSwarm) }

// checkRare validates what a plan says of rare endings, but for its setups.
func (p Plan) checkRare() error {
	if p.Rare == "" {
		return nil
	}
	if p.Precision > 0 {
		return errors.New("precision is for shares of plain runs; for a narrower interval of a rare ending, raise runs")
	}
	return p.Rare.Validate()
}

// flySwarms does a shard's swarms of each cell, and hands the cell to done. With a folder it does only those that
// are missing there, and saves them.
func (p Plan) flySwarms(ctx context.Context, specs []experiment.Spec, f *Folder, o Options, done func(Cell) error) error {
	if o.Workers < 0 {
		return errors.New("workers must not be negative")
	}
	var builder experiment.Builder
	for i, spec := range specs {
		c := swarmCell{plan: p, folder: f, options: o}
		c.sampler = sync.OnceValues(func() (*rare.Sampler, error) {
			setup, err := builder.Setup(spec)
			if err != nil {
				return nil, err
			}
			return rare.NewSampler(ctx, setup, p.Rare, p.Seed)
		})
		swarms, err := c.fly(ctx, i)
		if err != nil {
			return err
		}
		if err := done(Cell{Index: i, Spec: spec, Swarms: swarms}); err != nil {
			return err
		}
	}
	return nil
}

// swarmCell is the work on one cell of a plan with a rare ending.
type swarmCell struct {
	plan    Plan
	folder  *Folder // It may be nil.
	options Options
	// sampler runs the pilot when the first swarm needs it.
	sampler func() (*rare.Sampler, error)
	// telling keeps the calls of the options' functions apart.
	telling sync.Mutex
}

func (c *swarmCell) fly(ctx context.Context, cell int) ([]rare.Swarm, error) {
	var shard Shard
	if c.folder != nil {
		shard = c.folder.Shard
	}
	parts := slices.Collect(c.plan.share(cell, shard))
	swarms := make([]rare.Swarm, len(parts))
	group, groupCtx := errgroup.WithContext(ctx)
	group.SetLimit(runtime.GOMAXPROCS(0))
	if c.options.Workers > 0 {
		group.SetLimit(c.options.Workers)
	}
	for i, part := range parts {
		if groupCtx.Err() != nil {
			break
		}
		group.Go(func() (err error) {
			swarms[i], err = c.get(groupCtx, part)
			if err == nil && c.options.Progress != nil {
				c.telling.Lock()
				defer c.telling.Unlock()
				c.options.Progress(int(part.Runs))
			}
			return err
		})
	}
	if err := group.Wait(); err != nil {
		return nil, err
	}
	return swarms, ctx.Err()
}

func (c *swarmCell) get(ctx context.Context, part piece) (rare.Swarm, error) {
	if c.folder != nil {
		stored, err := c.folder.load(part, withBands)
		if err == nil {
			return *stored.Swarm, nil
		}
		if !errors.Is(err, errMissing) && c.options.Damaged != nil {
			c.telling.Lock()
			c.options.Damaged(err)
			c.telling.Unlock()
		}
	}
	sampler, err := c.sampler()
	if err != nil {
		return rare.Swarm{}, err
	}
	swarm, err := sampler.Swarm(ctx, int(part.First), part.Runs)
	if err != nil || c.folder == nil {
		return swarm, err
	}
	return swarm, c.folder.save(storedPiece{piece: part, Swarm: &swarm})
}

// readSwarms is [Folder.Read] for a plan with a rare ending.
func (f *Folder) readSwarms(specs []experiment.Spec, done func(Cell) error) error {
	for i, spec := range specs {
		cell := Cell{Index: i, Spec: spec}
		for part := range f.Plan.share(i, f.Shard) {
			stored, err := f.need(part, withBands)
			if err != nil {
				return err
			}
			cell.Swarms = append(cell.Swarms, *stored.Swarm)
		}
		if err := done(cell); err != nil {
			return err
		}
	}
	return nil
}
