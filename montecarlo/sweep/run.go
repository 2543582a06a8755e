package sweep

import (
	"context"
	"errors"
	"fmt"

	"github.com/trustwalk/trustwalk/algo"
	"github.com/trustwalk/trustwalk/montecarlo"
	"github.com/trustwalk/trustwalk/montecarlo/experiment"
)

// Cell is one experiment of a plan with the summary of its runs.
type Cell struct {
	Index   int
	Spec    experiment.Spec
	Summary *montecarlo.Summary
}

// Options says how a plan is carried out. None of it changes a result.
type Options struct {
	// Bands asks for the distribution of the paths over k. A folder always stores it.
	Bands bool
	// Workers and Progress are those of [montecarlo.Batch].
	Workers  int
	Progress func(runs int)
	// Damaged, if not nil, is told of each stored piece that has to be done again.
	Damaged func(err error)
}

// Run carries out the plan in memory and hands each cell to done, in order.
func Run(ctx context.Context, p Plan, o Options, done func(Cell) error) error {
	return p.each(func(cell, cells int) []piece {
		if p.Precision > 0 {
			return p.pieces(cell, cells)
		}
		return []piece{{cell, 0, p.Runs}}
	}, func(setup algo.Setup, part piece) (*montecarlo.Summary, error) {
		return montecarlo.Summarize(ctx, p.batch(setup, part, o), montecarlo.Options{Bands: o.Bands})
	}, done)
}

// Run does the pieces that the folder lacks, saving each, and hands each cell to done, in
// order. In a shard the summaries cover its own runs only.
func (f *Folder) Run(ctx context.Context, o Options, done func(Cell) error) error {
	return f.Plan.each(f.share, func(setup algo.Setup, part piece) (*montecarlo.Summary, error) {
		stored, err := f.load(part)
		if err == nil {
			if o.Progress != nil {
				o.Progress(int(part.Runs))
			}
			return stored.Summary, ctx.Err()
		}
		if !errors.Is(err, errMissing) && o.Damaged != nil {
			o.Damaged(err)
		}
		var rows []byte
		summary, err := montecarlo.Summarize(ctx, f.Plan.batch(setup, part, o), montecarlo.Options{
			Bands: true, Each: func(run int, r algo.Result) { rows = appendRow(rows, run, r) },
		})
		if err != nil {
			return nil, err
		}
		return summary, f.save(part, summary, rows)
	}, done)
}

// Read hands each cell of a finished folder to done, in order, without running anything.
func (f *Folder) Read(done func(Cell) error) error {
	return f.Plan.each(f.share, func(_ algo.Setup, part piece) (*montecarlo.Summary, error) {
		stored, err := f.load(part)
		if err != nil {
			return nil, fmt.Errorf("%w: %w", ErrIncomplete, err)
		}
		return stored.Summary, nil
	}, done)
}

func (p Plan) batch(setup algo.Setup, part piece, o Options) montecarlo.Batch {
	return montecarlo.Batch{Setup: setup, Seed: p.Seed, First: int(part.First), Runs: int(part.Runs), Workers: o.Workers, Progress: o.Progress}
}

// each adds up the pieces of each cell, as far as the precision asks for them.
func (p Plan) each(pieces func(cell, cells int) []piece, get func(algo.Setup, piece) (*montecarlo.Summary, error), done func(Cell) error) error {
	specs, err := p.Cells()
	if err != nil {
		return err
	}
	for i, spec := range specs {
		setup, err := spec.Setup()
		if err != nil {
			return err
		}
		cell := Cell{i, spec, &montecarlo.Summary{}}
		for _, part := range pieces(i, len(specs)) {
			summary, err := get(setup, part)
			if err != nil {
				return err
			}
			if cell.Summary.Add(summary); p.precise(cell.Summary) {
				break
			}
		}
		if err := done(cell); err != nil {
			return err
		}
	}
	return nil
}

func (p Plan) precise(s *montecarlo.Summary) bool {
	if p.Precision == 0 {
		return false
	}
	_, interval := s.Share(algo.Converged, Alpha, true)
	return interval.Width() <= p.Precision
}
