package rare

import (
	"cmp"
	"math"

	"github.com/trustwalk/trustwalk/algo"
	"github.com/trustwalk/trustwalk/algo/model"
)

// A cell holds the states that the guide does not tell apart. Its row stands for the measure, and for the previous
// toss if the coin remembers that. Its level stands for the radius.
type cell struct{ row, level int32 }

func (c cell) compare(d cell) int {
	return cmp.Or(cmp.Compare(c.row, d.row), cmp.Compare(c.level, d.level))
}

// rowHeight is the range of ln(measure) in a row.
const rowHeight = math.Ln2 / 2

// grid cuts the states into cells.
type grid struct {
	logDelta0 float64
	// levelHeight is the range of ln δ in a level.
	levelHeight float64
	remembers   bool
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

// locate returns the cell of a run that has not ended.
func (g grid) locate(s *algo.State) cell {
	const farthest = 1 << 30
	level := math.Floor((s.Radius.Log()-g.logDelta0)/g.levelHeight + 0.5)
	c := cell{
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
