package rare

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/trustwalk/trustwalk/algo"
	"github.com/trustwalk/trustwalk/algo/model"
)

// A cell holds the states that the guide does not tell apart. Its stage stands for f. Its row stands for the
// measure, and for the previous toss if the coin remembers that. Its level stands for the radius.
type cell struct{ stage, row, level int32 }

func (c cell) compare(d cell) int {
	return cmp.Or(cmp.Compare(c.stage, d.stage), cmp.Compare(c.row, d.row), cmp.Compare(c.level, d.level))
}

// rowHeight is the range of ln(measure) in a row.
const rowHeight = math.Ln2 / 2

// grid cuts the states into cells.
type grid struct {
	logDelta0 float64
	// levelHeight is the range of ln δ in a level.
	levelHeight float64
	remembers   bool
	// milestones are the values of f between the stages, in ascending order.
	milestones []float64
}

func newGrid(setup algo.Setup) grid {
	m := setup.Method
	models, _ := setup.Models.(model.Controlled)
	g := grid{logDelta0: math.Log(m.Delta0), levelHeight: math.Log(m.Grow), remembers: models.Coin == model.Bursty{}}
	if m.Threshold() != 0.5 { // The radii lie on no lattice, and coarse levels would blur their walk.
		g.levelHeight = min(math.Log(m.Grow), -math.Log(m.Shrink)) / 2
	}
	return g
}

const (
	// These bound the number of milestones. Where the measure rises and falls each stage has many rows, so there is
	// room for fewer.
	mostStages      = 256
	mostRoughStages = 32
	// mostStepsInRow is the mean number of steps in a row up to which the measure falls fast.
	mostStepsInRow = 2
)

// findMilestones follows a run with good models only, and returns values of f that are evenly spread over its
// steps. It returns none if the measure falls steadily and fast, since the rows then tell how far a run has come.
func findMilestones(ctx context.Context, b *brancher, iterations int64) ([]float64, error) {
	var values []float64
	var at, next algo.State
	b.runner.Restore(&b.origin)
	b.runner.Save(&at)
	rises := false
	for at.Status == "" && at.K < iterations && ctx.Err() == nil {
		if _, err := b.step(&at, model.Heads, &next); err != nil {
			return nil, err
		}
		if next.F < at.F {
			values = append(values, next.F/2+at.F/2)
		}
		rises = rises || next.Measure > at.Measure
		at, next = next, at
	}
	rows := math.Log(b.origin.Measure/at.Measure) / rowHeight
	if !rises && float64(len(values)) <= mostStepsInRow*rows {
		return nil, ctx.Err()
	}
	slices.Sort(values)
	stages := mostStages
	if rises {
		stages = mostRoughStages
	}
	milestones := make([]float64, min(len(values), stages))
	for i := range milestones {
		milestones[i] = values[i*len(values)/len(milestones)]
	}
	return milestones, ctx.Err()
}

// locate returns the cell of a run that has not ended.
func (g grid) locate(s *algo.State) cell {
	const farthest = 1 << 30
	level := math.Floor((s.Radius.Log()-g.logDelta0)/g.levelHeight + 0.5)
	stage, _ := slices.BinarySearch(g.milestones, s.F)
	c := cell{
		stage: int32(stage),
		row:   int32(math.Floor(math.Log(s.Measure) / rowHeight)),
		level: int32(min(max(level, -farthest), farthest)),
	}
	if g.remembers {
		c.row *= 2
		if s.Last == model.Heads {
			c.row++
		}
	}
	return c
}
