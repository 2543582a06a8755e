package own

import (
	"fmt"
	"math"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"gonum.org/v1/gonum/floats"

	"github.com/trustwalk/trustwalk/algo/problem"
	"github.com/trustwalk/trustwalk/internal/recorded"
)

func TestARayEndsWhereFIsFirstNotFinite(t *testing.T) {
	for _, gap := range []float64{math.NaN(), math.Inf(1), math.Inf(-1)} {
		f := problem.Func(1, func(x []float64) float64 {
			if x[0] == 102 {
				return gap
			}
			return x[0]
		})
		assert.Equal(t, []float64{2, 3, 12}, valuesAlong(f, []float64{2}, []float64{1}))
	}
}

func TestARayFallsForEverOnlyIfItsFallsDoNotFade(t *testing.T) {
	whole := func(ratio float64) []float64 {
		values, fall := []float64{0}, 1.0
		for len(values) < decades+2 {
			if len(values) > decades-12 {
				fall *= ratio
			}
			values = append(values, values[len(values)-1]-fall)
		}
		return values
	}
	assert.True(t, fallsForEver(whole(0.51)))
	assert.False(t, fallsForEver(whole(0.49)))
	assert.True(t, fallsForEver([]float64{1, -1, -2.01e20}), "a short ray has fallen enormously")
	assert.False(t, fallsForEver([]float64{1, -1, -1.99e20}))
	assert.False(t, fallsForEver([]float64{1, 2, -1e30}), "it rose just before")
	assert.False(t, fallsForEver([]float64{1, -1e30}), "one fall shows no trend")
}

// falling returns n values that fall by 1 each, down to the given last one.
func falling(n int, last float64) []float64 {
	values := make([]float64, n)
	for i := range values {
		values[i] = last + float64(n-1-i)
	}
	return values
}

func TestAWholeRayMustFallOverItsLastTenDecadesAndBelowItsStart(t *testing.T) {
	assert.True(t, fallsForEver(falling(61, 0)))
	assert.False(t, fallsForEver(falling(60, 0)), "it ends early, and has not fallen enormously")
	for name, c := range map[string]struct {
		index int
		value float64
		want  bool
	}{
		"level eleven decades before the end": {62 - 12, 10, true},
		"level ten decades before the end":    {62 - 11, 9, false},
		"a last fall of a half":               {61, 0.5, false},
		"a start just above the end":          {0, 0.01, true},
		"a start as low as the end":           {0, 0, false},
	} {
		values := falling(62, 0)
		values[c.index] = c.value
		assert.Equal(t, c.want, fallsForEver(values), name)
	}
	assert.True(t, fallsForEver([]float64{1, 2, 0, -2e20}), "a short ray needs only two falls")
}

func TestRaysGoBothWaysAlongEachAxisAndAHundredLinesForSixtyDecades(t *testing.T) {
	var points int
	var farthest float64
	level := problem.Func(3, func(x []float64) float64 {
		points++
		farthest = max(farthest, floats.Norm(x, 2))
		return 0
	})
	_, _, found := alongRays(level, make([]float64, 3), fallsForEver)
	assert.False(t, found)
	assert.Equal(t, 2*(3+100)*62, points)
	assert.InEpsilon(t, 1e60, farthest, 1e-12)
}

// This function falls only along the negative half of the last axis.
func TestAWayDownAlongAnAxisIsFound(t *testing.T) {
	f := problem.Func(2, func(x []float64) float64 { return x[0]*x[0] + 3*x[1] })
	value, distance, found := alongRays(f, []float64{0, 0}, fallsForEver)
	assert.True(t, found)
	assert.InEpsilonSlice(t, []float64{-3e60, 1e60}, []float64{value, distance}, 1e-12)
}

// On a slope the radius doubles from δ₀ up to the cap.
func TestADescentDoublesItsRadiusUpToItsCap(t *testing.T) {
	values, err := descend(t.Context(), setupOf(t, "--objective 1+x/1024 --x0 0 --delta0 1e-100"))
	require.NoError(t, err)
	require.Len(t, values, 401)
	assert.InDelta(t, 1, values[0], 0)
	assert.InEpsilon(t, -1e-100*0x1p390, values[400], 1e-12)

	values, err = descend(t.Context(), setupOf(t, "--objective 1e-100*x --x0 0 --delta0 1e149 --delta-max 1e149"))
	require.NoError(t, err)
	assert.InEpsilon(t, 1e50, values[399]-values[400], 1e-9)

	// The radius test binds only where the slope is below 10⁻³⁰⁰ of the radius.
	values, err = descend(t.Context(), setupOf(t, "--objective 1.05e-160*x --x0 0 --delta0 1e140 --delta-max 1e140"))
	require.NoError(t, err)
	assert.InEpsilon(t, 3, values[2]/values[1], 1e-9)
}

func weighBottom(t *testing.T, flags string) finding {
	t.Helper()
	s := setupOf(t, flags)
	return weighLowerBound(t.Context(), s, smoothOf(t, s))
}

// This function falls by ¾ in the first step, and then by a trickle up to its edge. The descent is at 2ᵏ − 1 after
// k steps, so its last quarter begins at 2³⁰⁰.
func TestADescentHasLevelledOffOnlyIfItsLastQuarterGainsAThousandthAtMost(t *testing.T) {
	for _, c := range []struct {
		edge, share float64
		want        string
	}{
		{edge: 0x1p390, share: 0.00099, want: "levelled off"},
		{edge: 0x1p390, share: 0.00101, want: "a long descent from x₀ was still falling at 4.249"},
		{edge: 1.5 * 0x1p299, share: 0.5, want: "levelled off at 3.5,"},
		{edge: 1.5 * 0x1p300, share: 0.5, want: "still falling"},
	} {
		slope := 0.75 * c.share / (1 - c.share) / c.edge
		found := weighBottom(t, fmt.Sprintf("--x0 0 --objective 5-min(x,0.75)-%g*min(x,%g)", slope, c.edge))
		assert.Contains(t, found.detail, c.want)
	}
}

// The descent falls ever faster to the edge of the circle, where the slope is infinite.
func TestADescentThatBreaksDownHasNotLevelledOff(t *testing.T) {
	found := weighBottom(t, "--objective sqrt(1e6-x^2) --x0 1")
	assert.Equal(t, Unknown, found.standing)
	assert.Contains(t, found.detail, "still falling at 0 when it broke down (iteration ")
}

func TestADescentThatFindsNoBottomSaysHowFarItFell(t *testing.T) {
	assert.Equal(t, Fails.because("f looks unbounded below, since a descent from x₀ took it down to -Inf"),
		weighBottom(t, "--objective log(x) --x0 1"))
}

// This function is level along the axes, so that it takes a random line to find its way down.
func TestRecordedRandomLine(t *testing.T) {
	f := problem.Func(2, func(x []float64) float64 { return x[0] * x[1] })
	value, distance, found := alongRays(f, []float64{0, 0}, fallsForEver)
	recorded.Check(t, fmt.Sprintf("found %t: xy falls to %.6g at a distance of %g", found, value, distance))
}

func TestARayDipsEverDeeperIfItsLowestValueIsLateAndEnormous(t *testing.T) {
	dips := func(n, index int, value float64) bool {
		values := make([]float64, n)
		values[0] = -1
		values[index] = value
		return dipsEverDeeper(values)
	}
	assert.True(t, dips(62, 52, -2e20))
	assert.False(t, dips(62, 51, -2e20))
	assert.False(t, dips(62, 52, -1.99e20))
	assert.True(t, dips(61, 60, -2e20))
	assert.False(t, dips(60, 59, -2e20), "it may only have met the edge of the domain")
	assert.False(t, dipsEverDeeper(nil))
}

// Each function is level up to its edge, and beyond it falls for ever. The descents start 3, 6, … 384 away from x₀.
func TestDescentsFromElsewhereStartEverFurtherAway(t *testing.T) {
	for edge, want := range map[float64]float64{2: 3, 5: 6, 383: 384, 385: 0} {
		s := setupOf(t, fmt.Sprintf("--x0 3 --objective -max(abs(x-3),%g)", edge))
		start, value, found := fallsFromElsewhere(t.Context(), s)
		require.Equal(t, want > 0, found, edge)
		if found {
			assert.InDelta(t, want, math.Abs(start[0]-3), 1e-12)
			assert.Less(t, value, -1e20)
		}
	}
}
