// Package sweep makes many runs in each cell of a grid of parameters, and sums them up.
package sweep

import (
	"context"

	"github.com/trustwalk/trustwalk/montecarlo/sweep"
	"github.com/trustwalk/trustwalk/study"
)

// Request describes a sweep.
type Request struct {
	Plan sweep.Plan
	// Folder, if not nil, must have been created for the plan. Work is saved there as it goes, and what it
	// holds already is not done again.
	Folder *sweep.Folder
	// Damaged, if not nil, is told of each piece in the folder that has to be done again.
	Damaged func(error)
	// Bands adds the quantiles over k to each cell.
	Bands bool
	// Figures keeps what the figures over k need, as a Folder does too. It takes time and memory.
	Figures bool
	// Partial, if not nil, is given the result so far after each cell. Later cells do not change it.
	Partial func(*Result)
	study.Options
}

// Run carries out the plan. With an error, it returns the cells that were finished.
func Run(ctx context.Context, r Request) (*Result, error) {
	result := newResult(r)
	total := r.Plan.Runs * int64(result.size)
	if r.Plan.Precision > 0 || result.Shard != "" {
		total = -1
	}
	options := sweep.Options{
		Bands:    r.Bands || r.Figures,
		Workers:  r.Workers,
		Progress: r.Begin(total, "runs"),
		Damaged:  r.Damaged,
	}
	add := func(cell sweep.Cell) error {
		err := result.add(cell)
		if err == nil && r.Partial != nil {
			r.Partial(new(*result))
		}
		return err
	}
	if r.Folder != nil {
		return result, r.Folder.Run(ctx, options, add)
	}
	return result, sweep.Run(ctx, r.Plan, options, add)
}

// Read returns the result of a finished folder, without running anything. bands is as in a [Request].
func Read(folder *sweep.Folder, bands bool) (*Result, error) {
	result := newResult(Request{Plan: folder.Plan, Folder: folder, Bands: bands})
	return result, folder.Read(result.add)
}
