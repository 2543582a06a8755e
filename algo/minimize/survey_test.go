package minimize

import (
	"cmp"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
)

func TestASurveyOfAQuadraticFindsConjugateStepsOfOneRise(t *testing.T) {
	s, _ := searchAt(t, bowl, 1, 2)
	s.firstGap, s.patience = 5, 30
	v := s.survey()
	assert.Empty(t, v.obstacle)
	assert.False(t, v.plateau || v.blurred)
	assert.Equal(t, 1e-4, v.level)
	assert.Equal(t, 1e-10, v.tolerance, "as Result.Status says")
	var rises mat.Dense
	rises.Product(v.frame().T(), mat.NewDense(2, 2, []float64{1, 1.5, 1.5, 5}), v.frame())
	assert.InDelta(t, 0, rises.At(0, 1), 1e-9*v.level)
	for i, l := range v.lines {
		assert.InEpsilon(t, rises.At(i, i), l.up, 1e-9)
		assert.InDelta(t, 0, math.Log10(l.up/v.level), 1)
	}
	assert.True(t, v.leaveAndReturn())
}

func TestTheLevelStandsClearOfTheNoiseAndFallsAfterAFailure(t *testing.T) {
	for name, c := range map[string]struct {
		value, spread, noise float64
		failures             int
		blur, level          float64
	}{
		"rounding":      {value: -8, spread: 5, blur: 8 * 0x1p-49, level: 8e-4},
		"a failure":     {value: -8, spread: 5, failures: 1, blur: 8 * 0x1p-49, level: 8e-6},
		"a small range": {value: -8, spread: 1e-3, blur: 8 * 0x1p-49, level: 1e-5},
		"an exact fit":  {spread: 0.5, blur: 0.5e-16, level: 0.5e-10},
		"a large fit":   {spread: 50, blur: 1e-16, level: 1e-10},
		"some noise":    {value: 8, spread: 500, noise: 0x1p-25, blur: 0x1p-23, level: 1e6 * 0x1p-23},
		"much noise":    {value: 8, spread: 5, noise: 0x1p-7, blur: 0x1p-5, level: 100 * 0x1p-5},
	} {
		s, _ := searchAt(t, func(x []float64) float64 { return c.value + c.noise*math.Ceil(math.Abs(x[0]-1)) }, 1)
		s.firstGap, s.failures = c.spread, c.failures
		v := &survey{search: s}
		v.chooseLevel()
		assert.InEpsilon(t, c.blur, v.blur, 1e-12, name)
		assert.InEpsilon(t, c.level, v.level, 1e-12, name)
		assert.InEpsilon(t, max(4*c.blur, 1e-6*c.level), v.tolerance, 1e-12, name)
		assert.Equal(t, name == "much noise", v.obstacle != "", name)
		assert.Equal(t, c.value == 0, v.nearZero(), name)
	}
}

func TestAConjugateStepMayGrowToTenTimesXOrAThousandTimesItsThickness(t *testing.T) {
	s, _ := searchAt(t, floats.Sum, -8, 0)
	v := &survey{search: s, thickness: []float64{0.01, 0.5}}
	for want, step := range map[float64][]float64{40: {-2, 1}, 25: {2, -20}, 1: {100, 1}} {
		assert.Equal(t, want, v.room(step))
	}
}

func TestAboveFortyVariablesConjugateStepsWaitForAFailure(t *testing.T) {
	coupled := func(x []float64) float64 { return 1 + floats.Dot(x, x) + x[0]*x[1] }
	for _, c := range []struct {
		n, failures int
		conjugate   bool
	}{{n: 40, conjugate: true}, {n: 41}, {n: 41, failures: 1, conjugate: true}} {
		s, _ := searchAt(t, coupled, make([]float64, c.n)...)
		s.firstGap, s.failures, s.options.Evaluations = 5, c.failures, 30 // That is enough for the first two steps.
		v := s.survey()
		assert.Equal(t, c.conjugate, v.conjugate, c)
		assert.Equal(t, c.conjugate, v.lines[1].step[0] != 0, c)
	}
}

func TestAnIdleVariableIsTriedFromAThousandthOfItsSizeToTenToTheThirty(t *testing.T) {
	s, asked := searchAt(t, func([]float64) float64 { return 1 }, 4)
	v := s.survey()
	assert.Contains(t, *asked, []float64{4 + 4e-3})
	assert.InEpsilon(t, 4e30, slices.Max(slices.Concat(*asked...)), 1e-12)
	assert.Contains(t, v.obstacle, "does not change with variable 1")
	assert.True(t, v.plateau)
	assert.Equal(t, []line{{step: []float64{4e-3}}}, v.lines, "it keeps its first step")
}

func TestTheEdgeOfTheDomainIsAnObstacleWithinAThousandthOfAStep(t *testing.T) {
	// The level is 10⁻⁴, and f rises by a quarter of it over the first step of 10⁻³, which is thus kept.
	for edge, want := range map[float64]string{-1.01e-6: "", -0.99e-6: "f is undefined next to it"} {
		s, _ := searchAt(t, func(x []float64) float64 { return 1 + 25*x[0]*x[0] + 0*math.Sqrt(x[0]-edge) }, 0)
		s.firstGap = 5
		assert.Equal(t, want, s.survey().obstacle, edge)
	}

	// A point that is rounded to the best one shows nothing.
	s, _ := searchAt(t, floats.Sum, 1)
	v := &survey{search: s}
	assert.False(t, v.definedNear([]float64{0.99e3 * 0x1p-53}))
	assert.True(t, v.definedNear([]float64{1.01e3 * 0x1p-53}))
}

// Across the valley x = y the level of 10⁻⁴ takes a step of 10⁻², which is its thickness. A step along it may be
// a thousand times that.
func TestAValleyThatIsLongAndAllButLevelIsAPlateau(t *testing.T) {
	for name, c := range map[string]struct {
		least         float64
		ahead, behind float64 // the floor rises as these multiples of y²
		plateau       bool
	}{
		"under a thousandth of the level": {least: 1, ahead: 0.97e-9, behind: 0.97e-9, plateau: true},
		"over a thousandth of the level":  {least: 1, ahead: 1.03e-9, behind: 1.03e-9},
		"over a hundred thicknesses long": {least: 1, ahead: 1e-4 / (1.03 * 1.03), behind: 1e-8, plateau: true},
		"shorter than that":               {least: 1, ahead: 1e-4 / (0.97 * 0.97), behind: 1e-8},
		"an exact fit":                    {},
	} {
		s, _ := searchAt(t, func(x []float64) float64 {
			return c.least + math.Pow(x[0]-x[1], 2) + x[1]*(c.ahead*max(x[1], 0)+c.behind*min(x[1], 0))
		}, 0, 0)
		s.firstGap = 5
		v := s.survey()
		assert.Equal(t, c.plateau, v.plateau, name)
		assert.Equal(t, c.plateau, strings.Contains(v.obstacle, "a combination"), name)
	}
}

func TestNoiseIsAnObstacleBesideTheSizeOfFOrItsRange(t *testing.T) {
	for name, c := range map[string]struct {
		value, spread, noise float64
		about                string
	}{
		"a ten-thousandth of f":               {value: 1e4, spread: 1e6, noise: 1},
		"more of f":                           {value: 9900, spread: 1e6, noise: 1, about: "1"},
		"a blur of a thousandth of the range": {value: 1e6, spread: 8 * 4e3, noise: 8},
		"more of the range":                   {value: 1e6, spread: 8 * 3990, noise: 8, about: "8"},
		"a range near rounding":               {value: 2, spread: 1e-13, about: "9e-16"},
		"no range at all":                     {value: 2},
	} {
		s, _ := searchAt(t, func(x []float64) float64 { return c.value + c.noise*math.Ceil(math.Abs(x[0]-1)) }, 1)
		s.firstGap = c.spread
		v := &survey{search: s}
		v.chooseLevel()
		if c.about == "" {
			assert.Empty(t, v.obstacle, name)
		} else {
			assert.Equal(t, "rounding or noise of about "+c.about+" hides the shape of f", v.obstacle, name)
		}
	}
}

func TestFIsNearZeroUpToAHundredMillionthOfOneAndOfItsRange(t *testing.T) {
	for spread, limit := range map[float64]float64{0.5: 0.5e-8, 4: 1e-8} {
		for value, want := range map[float64]bool{-limit: true, 1.01 * limit: false} {
			s, _ := searchFrom(t, undefined, value)
			s.firstGap = spread
			assert.Equal(t, want, (&survey{search: s}).nearZero(), value)
		}
	}
}

func TestNoiseIsMeasuredThreeTimesAtTwoToSixUnitsInTheLastPlace(t *testing.T) {
	const n = 1000
	s, asked := searchAt(t, func([]float64) float64 { return 0 }, slices.Repeat([]float64{1}, n)...)
	(&survey{search: s}).noise()
	require.Len(t, *asked, 3*2)
	var units []float64
	for _, x := range slices.Concat(*asked...) {
		if x < 1 { // Below 1 the numbers lie twice as close.
			units = append(units, (1-x)*0x1p52)
		}
	}
	assert.Equal(t, []float64{2, 6}, []float64{slices.Min(units), slices.Max(units)})
	assert.InDelta(t, 4, floats.Sum(units)/(3*n), 5*math.Sqrt(4./3/(3*n)))
}

func TestAChangeInTheLastPlaceIsNoiseUnlessItIsAWall(t *testing.T) {
	const far = 0x1p41
	for name, c := range map[string]struct {
		x, value     float64
		above, below float64 // the rises on either side of x
		want         float64
	}{
		"small, on one side":         {x: 1, value: 1e5, above: 0.9375, below: 0.25, want: 0.9375},
		"large, on one side":         {x: 1, value: 1e5, above: 1, below: 0.25, want: 0.25},
		"a million times the range":  {x: 1, above: 2e6, below: 2e6, want: 2e6},
		"more than that":             {x: 1, above: 2.01e6, below: 2.01e6},
		"more, where x has run away": {x: far, value: -far, above: 0x1p100, below: 0x1p100, want: 0x1p100},
		"infinite, even there":       {x: far, value: -far, above: math.Inf(1), below: math.Inf(1)},
	} {
		s, _ := searchAt(t, func(x []float64) float64 {
			return c.value + []float64{c.below, 0, c.above}[1+cmp.Compare(x[0], c.x)]
		}, c.x)
		s.start, s.firstGap = point(0, 0), 2
		assert.Equal(t, c.want, (&survey{search: s}).noise(), name)
	}
}

func TestAStepIsMadeConjugateOnlyToLinesThatShowACurvatureAndNoWall(t *testing.T) {
	// For f = x² + cxy, the step (−c/2, 1) is conjugate to (1, 0), along which f rises by 1 on both sides.
	for name, c := range map[string]struct {
		coupling, blur, down float64
		want                 float64
		evaluations          int
	}{
		"a curvature above the blur":  {coupling: 3, blur: 1.99, down: 1, want: -1.5, evaluations: 2},
		"a curvature within it":       {coupling: 3, blur: 2, down: 1, evaluations: 1},
		"a line that ends at a wall":  {coupling: 3, down: math.Inf(1), evaluations: 1},
		"a strong coupling":           {coupling: 199, down: 1, want: -99.5, evaluations: 2},
		"one of a hundred curvatures": {coupling: -200, down: 1, evaluations: 2},
	} {
		s, asked := searchAt(t, func(x []float64) float64 { return x[0] * (x[0] + c.coupling*x[1]) }, 0, 0)
		v := &survey{search: s, blur: c.blur, lines: []line{{step: []float64{1, 0}, up: 1, down: c.down}}}
		assert.Equal(t, []float64{c.want, 1}, v.conjugated([]float64{0, 1}), name)
		assert.Len(t, *asked, c.evaluations, name)
	}
}

// The earlier line overstates its curvature, so each round leaves a share of the step's part across the valley x = y.
// The step then grows until that part is 1 again, or until it has no more room.
func TestAligningGoesOnForUpToSixRoundsWhileTheStepGrowsTenfold(t *testing.T) {
	for name, c := range map[string]struct {
		share, thickness float64
		along, across    float64
	}{
		"less than tenfold":  {share: 1 / 9.9, thickness: 1e9, along: 9.9, across: 1},
		"tenfold, only once": {share: 1. / 20, thickness: 0.01, along: 10, across: 10. / 20 / 20},
		"more, every time":   {share: 1 / 10.1, thickness: 1e9, along: math.Pow(10.1, 6), across: 1},
	} {
		s, _ := searchAt(t, func(x []float64) float64 { return math.Pow(x[0]-x[1], 2) }, 0, 0)
		v := &survey{search: s, level: 1, blur: 1e-9, thickness: []float64{1e9, c.thickness}}
		v.lines = []line{{step: []float64{1, 0}, up: 1, down: 2/(1-c.share) - 1}}
		step := v.align(line{step: []float64{0, 1}}).step
		assert.InEpsilonSlice(t, []float64{c.along, c.across}, []float64{step[1], step[1] - step[0]}, 1e-6, name)
	}

	s, _ := searchFrom(t, undefined, 0)
	first := line{step: []float64{1}, up: 2, down: 3}
	assert.Equal(t, first, (&survey{search: s}).align(first), "a step that is conjugate already is not measured again")
}
