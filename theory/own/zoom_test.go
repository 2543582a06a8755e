package own

import (
	"math"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/trustwalk/trustwalk/algo"
	"github.com/trustwalk/trustwalk/algo/problem"
	"github.com/trustwalk/trustwalk/algo/subproblem"
	"github.com/trustwalk/trustwalk/algo/wide"
)

// ofOneVariable returns the derivative with the given values.
func ofOneVariable(at func(float64) float64) derivative {
	return derivative{at: func(x []float64) []float64 { return []float64{at(x[0])} }}
}

func around(centre, length float64) segment {
	return segment{centre: []float64{centre}, direction: []float64{1}, length: length}
}

// jumpAt is the derivative of a kink.
func jumpAt(kink float64) derivative {
	return ofOneVariable(func(x float64) float64 { return math.Copysign(1, x-kink) })
}

func TestTheSegmentOfAnIterationIsItsTrialStep(t *testing.T) {
	it := &algo.Iteration{
		At:   problem.NewPoint(problem.Sphere(2), []float64{1, 2}),
		Step: subproblem.Step{Direction: []float64{0, -1}, Length: wide.Of(6)},
	}
	assert.Equal(t, segment{centre: []float64{1, -1}, direction: []float64{0, -1}, length: 6}, segmentOf(it))
}

// From 2 to 4 the first row changes by (12, 6), and the second by (0, 3).
func TestALookTakesTheRowThatChangesMost(t *testing.T) {
	d := derivative{at: func(x []float64) []float64 { return []float64{x[0] * x[0], 3 * x[0], 0, 1.5 * x[0]} }}
	seen, ok := d.look(segment{centre: []float64{3, 0}, direction: []float64{1, 0}, length: 2})
	assert.True(t, ok)
	got := []float64{seen.length, seen.change, seen.ratio}
	assert.InDeltaSlice(t, []float64{2, math.Sqrt(180), math.Sqrt(45)}, got, 1e-13)
}

func TestALookNeedsNineDigitsOfTheLengthAndOfTheChange(t *testing.T) {
	resolves := func(d derivative, s segment) bool {
		_, ok := d.look(s)
		return ok
	}
	assert.True(t, resolves(jumpAt(-4), around(-4, 4.04e-9)))
	assert.False(t, resolves(jumpAt(-4), around(-4, 4e-9)))
	offset := ofOneVariable(func(x float64) float64 { return 4 + x })
	assert.True(t, resolves(offset, around(0, 4.04e-9)))
	assert.False(t, resolves(offset, around(0, 3.96e-9)))
	assert.False(t, resolves(ofOneVariable(func(float64) float64 { return 0 }), around(0, 1)))
	assert.False(t, resolves(ofOneVariable(math.Sqrt), around(0, 1)), "it is not a number at one end")
	assert.False(t, resolves(ofOneVariable(func(x float64) float64 { return 1e308 * x }), around(0, 2)), "it overflows")
}

func TestTheFastestCopyOfASegmentIsFound(t *testing.T) {
	for _, want := range []float64{8, 9, 10, 11, 12} {
		steepestThere := ofOneVariable(func(x float64) float64 { return math.Atan(x-want) / 100 })
		assert.Equal(t, around(want, 2), steepestThere.fastestNear(around(10, 2)))
	}
	straight := ofOneVariable(func(x float64) float64 { return x })
	assert.Equal(t, around(10, 2), straight.fastestNear(around(10, 2)), "a tie leaves it where it is")
}

// The change of a straight line halves with each look, and 2⁻²³ is the last power above 10⁻⁷.
func TestAZoomEndsWhereTheChangeHasFaded(t *testing.T) {
	z := ofOneVariable(func(x float64) float64 { return x / 1024 }).zoom(around(0, 0.25), 1)
	require.Len(t, z.looks, 24)
	assert.Equal(t, look{length: 0x1p-23, change: 0x1p-33, ratio: 0x1p-10}, z.looks[23])

	for rest, want := range map[float64]int{1e-7: mostHalvings, 0.99e-7: 1} {
		d := ofOneVariable(func(x float64) float64 {
			if math.Abs(x) == 4 {
				return x / 8
			}
			return math.Copysign(rest/2, x)
		})
		assert.Len(t, d.zoom(around(0, 1e-30), 8).looks, want)
	}
}

func TestAZoomClosesInOnAKinkUntilRoundingHidesIt(t *testing.T) {
	z := jumpAt(1.3).zoom(around(1, 1), 0.5)
	assert.Len(t, z.looks, 30, "2⁻²⁹ is the last length above 1.3·10⁻⁹")
	assert.InDelta(t, 1.3, z.centre[0], 2e-9)
	assert.True(t, z.keepsGrowing())
}

func TestAZoomStaysOnItsSuspectUntilItIsWithinIt(t *testing.T) {
	assert.Len(t, jumpAt(0.3).zoom(around(0, 0.25), 1).looks, 1, "the kink is outside the suspect")
	assert.InDelta(t, 0.3, jumpAt(0.3).zoom(around(0, 1), 1).centre[0], 1e-9)
}

func TestAZoomPassesOverWideLooksThatShowNothing(t *testing.T) {
	z := ofOneVariable(math.Sqrt).zoom(around(1, 0), 8)
	assert.InDelta(t, 2, z.looks[0].length, 0)
	z = ofOneVariable(func(x float64) float64 { return math.Sqrt(1-x*x) * x }).zoom(around(0, 0), 8)
	assert.InDelta(t, 1, z.looks[0].length, 0)
}

func TestARatioMustGrowByATwentiethInEachOfTwoRounds(t *testing.T) {
	grows := func(looks int, first, second, third float64) bool {
		z := zoom{looks: slices.Repeat([]look{{ratio: math.NaN()}}, 12)}
		z.looks[1].ratio = first
		z.looks[6].ratio = second
		z.looks[11].ratio = third
		z.looks = z.looks[12-looks:]
		return z.keepsGrowing()
	}
	assert.True(t, grows(12, 2, 2.102, 2.21))
	assert.True(t, grows(11, 2, 2.102, 2.21))
	assert.False(t, grows(10, 2, 2.102, 2.21))
	assert.False(t, grows(11, 2, 2.1, 4))
	assert.False(t, grows(11, 1, 2, 2.1))
}

func TestAGrowthThatDiesDownForThreeHalvingsIsNoKink(t *testing.T) {
	// The ratio gains 125 in each of seven halvings, and then the given amounts.
	for last, want := range map[[3]float64]bool{
		{75, 45, 27}: false, {75, 45, -27}: false, {76, 45, 27}: true, {75, 46, 27}: true, {75, 45, 28}: true,
		{75, 45, -28}: true,
	} {
		z := zoom{looks: []look{{ratio: 1}}}
		for i, gain := range append(slices.Repeat([]float64{125}, 7), last[:]...) {
			z.looks = append(z.looks, look{ratio: z.looks[i].ratio + gain})
		}
		assert.Equal(t, want, z.keepsGrowing(), last)
	}
}

func TestAZoomEndsAtALookThatShowsNothingAfterOneThatDid(t *testing.T) {
	undefinedAtTwo := ofOneVariable(func(x float64) float64 { return x * (x - 2) / (x - 2) })
	assert.Len(t, undefinedAtTwo.zoom(around(0, 0), 8).looks, 1)
}
