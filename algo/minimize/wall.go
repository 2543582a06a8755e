package minimize

import (
	"cmp"
	"math"
	"slices"
)

// wallGap is the factor by which a rise of f must exceed all lesser ones to be suspected of being a penalty.
const wallGap = 1e7

// walls is what a descent knows of penalties: huge finite values that stand for "undefined". One of
// them in a fit would drown all the other values.
type walls struct {
	height float64 // values from here up are behind a wall
	sound  float64 // values up to here have been looked at already
}

// findWalls looks for a gap in the values of the samples, and drops those above it if they lie behind a wall.
func (d *descent) findWalls() {
	sorted := slices.SortedFunc(slices.Values(d.samples), byValue)
	for i := len(sorted) - 1; i > 0 && sorted[i].f > d.walls.sound; i-- {
		high, below := sorted[i], sorted[i-1]
		if high.f-d.at.f <= wallGap*max(below.f-d.at.f, math.Abs(d.at.f)) {
			continue
		}
		if !d.behindWall(high) {
			break
		}
		d.walls.height = d.at.f/2 + high.f/2
		d.samples = slices.DeleteFunc(d.samples, func(p sample) bool { return p.f >= d.walls.height && p.f > d.at.f })
	}
	d.walls.sound = slices.MaxFunc(d.samples, byValue).f
}

func byValue(a, b sample) int { return cmp.Compare(a.f, b.f) }

// behindWall tells a wall from the steep side of a valley. In a valley, a fair share of the rise is there
// at half the step, and at half the opposite step too.
func (d *descent) behindWall(high sample) bool {
	const least, most = 1e-4, 0.6
	from := d.at
	share := func(t float64) float64 {
		value := d.visit(moved(from.x, t, between(from.x, high.x)))
		return (value - from.f) / (high.f - from.f)
	}
	half := share(0.5)
	return half < least || half > most || share(-0.5) < least
}
