package minimize

import (
	"cmp"
	"math"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/trustwalk/trustwalk/algo"
)

func TestALineFindsTheVertexOfAParabolaAndFollowsASlope(t *testing.T) {
	s, asked := searchAt(t, func(x []float64) float64 { return 3 * x[0] * x[0] }, 0.25)
	v := &survey{search: s, blur: 1e-9}
	from := v.best()
	l := v.tryVertex(from, v.probe([]float64{2}))
	assert.Equal(t, [][]float64{{2.25}, {-1.75}, {0}}, *asked)
	assert.Equal(t, line{step: []float64{2}, up: 12, down: 12}, l)
	v.tryVertex(v.best(), line{step: []float64{2}, up: 12, down: 12 + 1e-6})
	assert.Len(t, *asked, 3, "a vertex that promises less than the blur is not paid for")

	s, asked = searchAt(t, func(x []float64) float64 { return math.Abs(x[0] - 10) }, 0)
	v = &survey{search: s, blur: 1e-9}
	assert.Equal(t, 6.0, v.follow([]float64{1}))
	assert.Equal(t, [][]float64{{1}, {3}, {9}, {36}}, *asked, "the steps grow by 2, 3 and 4.5")
}

func TestABracketSolvesAPowerLaw(t *testing.T) {
	next := func(scalesAndRises ...float64) float64 {
		b := newBracket()
		for pair := range slices.Chunk(scalesAndRises, 2) {
			b.add(pair[0], pair[1])
		}
		return b.next()
	}
	assert.InEpsilon(t, 2, next(6, 9), 1e-14)
	assert.InEpsilon(t, 2, next(0.1, 0.0025), 1e-14)
	assert.InEpsilon(t, 2, next(0.5, 1./64, 6, 27), 1e-14, "a cube")
	// No step is too bold, and none too close to an end of the bracket.
	assert.InEpsilon(t, 6e-4, next(6, math.Inf(1)), 1e-14)
	assert.InEpsilon(t, 6e3, next(6, 1e-30), 1e-14)
	assert.InEpsilon(t, 4, next(2, 0.9, 32, 1e9), 1e-14)
	assert.InEpsilon(t, 16, next(2, 1e-9, 32, 1.1), 1e-14)

	b := newBracket()
	b.add(2, 0.25)
	assert.True(t, b.levelsOff(6.1, 0.37))
	assert.False(t, b.levelsOff(6, 0.29) || b.levelsOff(6.1, 0.375))
	b.add(100, 1) // A rise of just the level closes the bracket.
	assert.Equal(t, bracket{short: 2, long: 100, low: 0.25, high: 1}, b)
	assert.False(t, b.levelsOff(6.1, 0.29))
}

func TestAStepIsScaledByItsGreaterRiseUnlessThatIsAWallOrTheOtherSideIsFlat(t *testing.T) {
	v := &survey{blur: 0.01, level: 2}
	for want, l := range map[float64]line{
		5: {up: 3, down: 5}, 30_000: {up: 30_000, down: 3}, 3: {up: 31_000, down: 3}, 19_000: {up: 19_000, down: 0.05},
		0.05: {up: 21_000, down: 0.05}, 0.01: {up: 7, down: -0.01}, 1e9: {up: 1e9, down: -1},
	} {
		assert.Equal(t, want, v.rise(l), l)
	}
}

func TestAStepOfAnySizeIsScaledToTheLevel(t *testing.T) {
	for _, power := range []float64{1, 2, 4} {
		for _, first := range []float64{1e-9, 1e-2, 1, 1e9} {
			s, asked := searchAt(t, func(x []float64) float64 { return math.Pow(math.Abs(x[0]), power) }, 0)
			v := &survey{search: s, blur: 1e-60, level: 1e-4}
			assert.InDelta(t, 0, math.Log10(v.measure([]float64{first}, 1e33).up/v.level), 1)
			assert.Less(t, len(*asked), 30, "each round gains digits")
		}
	}
	s, _ := searchAt(t, func(x []float64) float64 { return x[0] * x[0] }, 0)
	v := &survey{search: s, blur: 1e-60, level: 1}
	assert.Equal(t, []float64{5e-3}, v.measure([]float64{1e-3}, 5).step, "it grows no more than its room")
}

// Each case begins at f(0) = 0 with a step of 1, and gives f's answers in turn. A further point is asked for only
// if the line goes on after them.
func TestALineGoesOnUntilItsStepGivesTheLevelOrCanDoNoBetter(t *testing.T) {
	const level, blur = 1024, 1
	for name, c := range map[string]struct {
		values, asked []float64
		room          float64 // the default is no limit
	}{
		"over a tenth of the level will do": {values: []float64{103, 103}, asked: []float64{1, -1}},
		"a tenth will not":                  {values: []float64{102.4, 102.4}, asked: []float64{1, -1, math.Sqrt(10)}},
		"under ten levels will do":          {values: []float64{10_239, 10_239}, asked: []float64{1, -1}},
		"ten will not": {
			values: []float64{10_240, 10_240}, asked: []float64{1, -1, math.Sqrt(0.1)},
		},
		"a bracket under threefold will do": {
			room: 2.99, values: []float64{64, 64, 16 * level, 16 * level}, asked: []float64{1, -1, 2.99, -2.99},
		},
		"a threefold one is halved": {
			room: 3, values: []float64{64, 64, 16 * level, 16 * level}, asked: []float64{1, -1, 3, -3, math.Sqrt(3)},
		},
		"a short step without room will do": {room: 1, values: []float64{0, 64, -0.5}, asked: []float64{1, -1, 0.5}},

		"a gain of a hundred levels will do": {
			values: []float64{0, 2 * level, -100 * level}, asked: []float64{1, -1, 0.5},
		},
		"a greater one is measured again": {
			values: []float64{0, 2 * level, -101 * level}, asked: []float64{1, -1, 0.5, 1.5},
		},
		// The rises are 16 levels at the step 1, and a 16th of a level at the step ¼.
		"a gain of a level keeps the bracket": {
			values: []float64{16 * level, 16 * level, 0, 128, -level},
			asked:  []float64{1, -1, 0.25, -0.25, 0.125, 0.125 + 0.5},
		},
		"a greater gain voids it": {
			values: []float64{16 * level, 16 * level, 0, 128, -level - 1},
			asked:  []float64{1, -1, 0.25, -0.25, 0.125, 0.125 + 1},
		},

		"a vertex 2½ steps away is tried": {values: []float64{-2, 3}, asked: []float64{1, -1, 2.5}},
		"a farther one is followed":       {values: []float64{-2, 2.99}, asked: []float64{1, -1, 2}},
		"a fall within the blur is not":   {values: []float64{-blur, blur}, asked: []float64{1, -1, 1 + 32}},
		// The last step that falls is ¼ long. It then rises by a 16th of a level on both sides.
		"following voids the bracket": {
			values: []float64{64 * level, 64 * level, -64, 64, -128, -192, 0, -128},
			asked:  []float64{1, -1, 0.125, -0.125, 0.25, 0.5, 1.25, 0.75, 0.5 + 1},
		},
		// The last step that falls is 6 long. It then rises by 16 levels on both sides.
		"following makes room": {
			room: 1, values: []float64{-8, 8, -16, -24, -24 - 16*level, 0, -24},
			asked: []float64{1, -1, 2, 4, 10, 37, 16, 10 + 1.5},
		},
	} {
		s, asked := searchFrom(t, inTurn(c.values...), 0)
		s.options.Evaluations = s.Evaluations + int64(len(c.values)) + 1
		v := &survey{search: s, level: level, blur: blur}
		v.measure([]float64{1}, cmp.Or(c.room, math.Inf(1)))
		if assert.Len(t, *asked, len(c.asked), name) {
			assert.InDeltaSlice(t, c.asked, slices.Concat(*asked...), 1e-12, name)
		}
	}
}

func TestWhereTheRiseLevelsOffTheShorterStepIsKeptIfItStandsClearOfTheBlur(t *testing.T) {
	for rise, want := range map[float64]float64{101: 1, 100: 8} {
		s, _ := searchFrom(t, func([]float64) float64 { return rise }, 0)
		v := &survey{search: s, level: 1e6, blur: 1}
		assert.Equal(t, []float64{want}, v.measure([]float64{1}, 8).step)
	}
}

func TestALineEndsAfterSixtyRoundsOrWithTheSearch(t *testing.T) {
	// At a jump of 16 levels each round quarters the step, in vain.
	s, asked := searchFrom(t, func([]float64) float64 { return 16 }, 0)
	v := &survey{search: s, level: 1}
	v.measure([]float64{1}, 1)
	assert.Len(t, *asked, 2*60)

	s.Status = algo.Censored
	assert.Equal(t, []float64{1}, v.measure([]float64{1}, 1).step)
}

func TestAGainOfJustTheBlurIsNoGain(t *testing.T) {
	const blur = 0x1p-20
	// The parabola through rises of 0 and r has its vertex at half the step, r/8 lower.
	for name, c := range map[string]struct {
		rise, vertex float64
		tried, moved bool
	}{
		"the parabola promises the blur": {rise: 8 * blur},
		"the vertex gains the blur":      {rise: 8.1 * blur, vertex: -blur, tried: true},
		"the vertex gains more":          {rise: 8.1 * blur, vertex: -1.01 * blur, tried: true, moved: true},
	} {
		s, asked := searchFrom(t, inTurn(c.vertex), 0)
		v := &survey{search: s, blur: blur}
		l := v.tryVertex(v.best(), line{step: []float64{1}, down: c.rise})
		assert.Equal(t, c.tried, len(*asked) == 1, name)
		assert.Equal(t, c.moved, l.up == l.down, name)
	}

	s, asked := searchFrom(t, inTurn(-blur), 0)
	v := &survey{search: s, blur: blur}
	assert.Equal(t, 1.0, v.follow([]float64{3}))
	assert.Len(t, *asked, 1)
}
