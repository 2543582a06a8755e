package sweep

import (
	"context"
	"errors"
	"fmt"
	"iter"
	"slices"

	"github.com/trustwalk/trustwalk/algo"
	"github.com/trustwalk/trustwalk/montecarlo"
	"github.com/trustwalk/trustwalk/montecarlo/experiment"
	"github.com/trustwalk/trustwalk/montecarlo/rare"
)

// Cell is one experiment of a plan with the summary of its runs.
type Cell struct {
	Index   int
	Spec    experiment.Spec
	Summary *montecarlo.Summary
	// Swarms takes the place of Summary, which is then nil, if the plan has a rare ending. See [rare.Combine].
	Swarms []rare.Swarm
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
	specs, err := p.feasibleCells()
	if err != nil {
		return err
	}
	if p.Rare != "" {
		return p.flySwarms(ctx, specs, nil, o, done)
	}
	var builder experiment.Builder
	return eachCell(specs, done, func(cell int) (*montecarlo.Summary, error) {
		pieces := slices.Values([]piece{{Cell: cell, Runs: p.Runs}})
		if p.Precision > 0 {
			pieces = p.share(cell, Shard{})
		}
		return p.sum(pieces, func(part piece) (*montecarlo.Summary, error) {
			setup, err := builder.Setup(specs[cell])
			if err != nil {
				return nil, err
			}
			return montecarlo.Summarize(ctx, p.batch(setup, part, o), montecarlo.Options{Bands: o.Bands})
		})
	})
}

// Run does the pieces that the folder lacks, saving each, and hands each cell to done, in
// order. In a shard the summaries cover its own runs only.
func (f *Folder) Run(ctx context.Context, o Options, done func(Cell) error) error {
	specs, err := f.Plan.Cells()
	if err != nil {
		return err
	}
	if f.Plan.Rare != "" {
		return f.Plan.flySwarms(ctx, specs, f, o, done)
	}
	var builder experiment.Builder
	var rows []byte
	get := func(part piece) (*montecarlo.Summary, error) {
		stored, err := f.load(part, withBands)
		if err == nil {
			if o.Progress != nil {
				o.Progress(int(part.Runs))
			}
			return stored.Summary, ctx.Err()
		}
		if !errors.Is(err, errMissing) && o.Damaged != nil {
			o.Damaged(err)
		}
		setup, err := builder.Setup(specs[part.Cell])
		if err != nil {
			return nil, err
		}
		rows = rows[:0]
		summary, err := montecarlo.Summarize(ctx, f.Plan.batch(setup, part, o), montecarlo.Options{
			Bands: true, Each: func(run int, r algo.Result) { rows = appendRow(rows, run, r) },
		})
		if err != nil {
			return nil, err
		}
		return summary, f.save(storedPiece{piece: part, Summary: summary, rows: rows})
	}
	return eachCell(specs, done, func(cell int) (*montecarlo.Summary, error) {
		return f.Plan.sum(f.Plan.share(cell, f.Shard), get)
	})
}

// Read hands each cell of a finished folder to done, in order, without running anything.
func (f *Folder) Read(done func(Cell) error) error {
	specs, err := f.Plan.grid()
	if err != nil {
		return err
	}
	if f.Plan.Rare != "" {
		return f.readSwarms(specs, done)
	}
	return eachCell(specs, done, func(cell int) (*montecarlo.Summary, error) {
		return f.Plan.sum(f.Plan.share(cell, f.Shard), func(part piece) (*montecarlo.Summary, error) {
			stored, err := f.need(part, withBands)
			return stored.Summary, err
		})
	})
}

// need loads a piece that a finished folder has.
func (f *Folder) need(part piece, d detail) (storedPiece, error) {
	stored, err := f.load(part, d)
	if err != nil {
		return stored, fmt.Errorf("%w: %w", ErrIncomplete, err)
	}
	return stored, nil
}

// eachPiece hands each piece of a finished folder to visit, in order. Its time does not depend on the cells
// in which the folder has no piece.
func (f *Folder) eachPiece(d detail, visit func(storedPiece) error) error {
	if err := f.Plan.checkSize(); err != nil {
		return err
	}
	for cell := range f.Plan.cellsOf(f.Shard) {
		_, err := f.Plan.sum(f.Plan.share(cell, f.Shard), func(part piece) (*montecarlo.Summary, error) {
			stored, err := f.need(part, d)
			if err != nil {
				return nil, err
			}
			if stored.Summary == nil {
				return &montecarlo.Summary{}, visit(stored)
			}
			stored.Summary.Bands = nil // They have no say in where the cell ends.
			return stored.Summary, visit(stored)
		})
		if err != nil {
			return err
		}
	}
	return nil
}

func (p Plan) batch(setup algo.Setup, part piece, o Options) montecarlo.Batch {
	return montecarlo.Batch{Setup: setup, Seed: p.Seed, First: int(part.First), Runs: int(part.Runs), Workers: o.Workers, Progress: o.Progress}
}

// eachCell hands each cell to done, with its summary.
func eachCell(specs []experiment.Spec, done func(Cell) error, summarize func(int) (*montecarlo.Summary, error)) error {
	for i, spec := range specs {
		summary, err := summarize(i)
		if err != nil {
			return err
		}
		if err := done(Cell{Index: i, Spec: spec, Summary: summary}); err != nil {
			return err
		}
	}
	return nil
}

// sum adds up the pieces of a cell, as far as the precision asks for them.
func (p Plan) sum(pieces iter.Seq[piece], get func(piece) (*montecarlo.Summary, error)) (*montecarlo.Summary, error) {
	total := &montecarlo.Summary{}
	for part := range pieces {
		summary, err := get(part)
		if err != nil {
			return nil, err
		}
		total.Add(summary)
		if p.precise(total) {
			break
		}
	}
	return total, nil
}

func (p Plan) precise(s *montecarlo.Summary) bool {
	if p.Precision == 0 {
		return false
	}
	_, interval := s.Share(algo.Converged, Alpha, true)
	return interval.Width() <= p.Precision
}
