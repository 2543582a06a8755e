package minimize

import (
	"math"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
)

func TestAWallIsAJumpThatNoValleyHas(t *testing.T) {
	for name, c := range map[string]struct {
		f    func(x float64) float64
		wall bool
	}{
		"a valley":               {f: func(x float64) float64 { return 3 + 1e9*x*x }},
		"a kink":                 {f: func(x float64) float64 { return 3 + 1e9*math.Abs(x) }},
		"a far jump":             {f: func(x float64) float64 { return 3 + 1e9*math.Floor(math.Abs(x)) }, wall: true},
		"a near jump":            {f: func(x float64) float64 { return 3 + 1e9*math.Ceil(math.Abs(x)) }, wall: true},
		"steep on one side":      {f: func(x float64) float64 { return 3 + 1e9*max(x, 0)*x }, wall: true},
		"a jump of just the gap": {f: func(x float64) float64 { return 3 + 3e7*math.Floor(x) }},
		"a jump over the gap":    {f: func(x float64) float64 { return 3 + 3.1e7*math.Floor(x) }, wall: true},
	} {
		s, _ := searchAt(t, func(x []float64) float64 { return c.f(x[0] - 2) }, 2)
		d := &descent{search: s, at: s.start, samples: []sample{s.start}, walls: walls{height: math.Inf(1), sound: 3}}
		high := d.visit([]float64{3})
		d.findWalls()
		assert.Equal(t, c.wall, slices.MaxFunc(d.samples, byValue).f < high, name)
		assert.Equal(t, slices.MaxFunc(d.samples, byValue).f, d.walls.sound, name)
		assert.Equal(t, c.wall, math.IsInf(d.visit([]float64{3}), 1), name)
		if c.wall {
			assert.Equal(t, (3+high)/2, d.walls.height, name)
		}
	}
}

func TestAValleyShowsAFairShareOfItsRiseHalfwayOnBothSides(t *testing.T) {
	const floor, rise = 5000, 10_000
	for name, c := range map[string]struct {
		halfway, opposite float64 // the rises there
		wall              bool
	}{
		"the least share":          {halfway: 1, opposite: 1},
		"too little halfway":       {halfway: 0.99, opposite: 1, wall: true},
		"too little opposite":      {halfway: 1, opposite: 0.99, wall: true},
		"the greatest share":       {halfway: 6000, opposite: 1},
		"nearly all of it halfway": {halfway: 6001, opposite: 1, wall: true},
	} {
		d, asked := descentAmong(t, inTurn(floor+c.halfway, floor+c.opposite), floor)
		assert.Equal(t, c.wall, d.behindWall(point(4, floor+rise)), name)
		assert.Equal(t, [][]float64{{2}, {-2}}[:len(*asked)], *asked, name)
	}
}

func TestAWallTakesTheSamplesFromItsHeightUpButNeverTheBest(t *testing.T) {
	// The sample halfway up this one-sided ramp lies just at the height of the wall.
	ramp := func(x []float64) float64 { return 3 + 1e9*max(x[0], 0) }
	d, _ := descentAmong(t, ramp, 3, point(-2, 4))
	d.visit([]float64{1})
	d.findWalls()
	assert.Equal(t, []sample{point(0, 3), point(-2, 4), point(-0.5, 3)}, d.samples)

	// Half of this jump is rounded to nothing, so the best point itself lies at that height.
	d, _ = descentAmong(t, func([]float64) float64 { return math.SmallestNonzeroFloat64 }, 0)
	d.visit([]float64{1})
	d.findWalls()
	assert.Equal(t, []sample{d.at}, d.samples)
}

// penalized is 3 + |x| up to a distance of ¾ from 0, and huge beyond.
func penalized(x []float64) float64 {
	if math.Abs(x[0]) > 0.75 {
		return 1e30
	}
	return 3 + math.Abs(x[0])
}

func TestAPenaltyIsKeptOutOfTheModelAndOfTheRangeOfF(t *testing.T) {
	d, _ := descentAmong(t, penalized, 3)
	d.visit([]float64{1})
	d.iterate()
	assert.InDelta(t, 1, d.sub.G[0], 1e-4)

	s, _ := searchAt(t, penalized, 0)
	s.options.Delta0, s.options.Evaluations = 1, 4
	s.run(s.X)
	assert.Equal(t, 0.5, s.firstGap, "the only other sound value is that halfway to a penalty")
}
