package minimize

import (
	"math"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"gonum.org/v1/gonum/floats"
)

// surveyOfUnitSteps returns a survey of the best point whose steps are the unit vectors.
func surveyOfUnitSteps(s *search) *survey {
	s.patience = 30
	v := &survey{search: s, level: 1, tolerance: 0.25}
	for i := range s.X {
		step := make([]float64, len(s.X))
		step[i] = 1
		v.lines = append(v.lines, line{step: step})
	}
	return v
}

// In these cases f is undefined around the start of the descent, so that it ends where it began.
func TestADescentHasComeBackIfItEndsNearEnoughOrAsLow(t *testing.T) {
	const home, tolerance = 5, 0.25
	for name, c := range map[string]struct {
		end             sample
		conjugate, back bool
	}{
		"very near, however high":      {end: point(0.99e-4, 9), back: true},
		"not so near, and high":        {end: point(1e-4, 9)},
		"near and as low":              {end: point(0.99e-2, home+tolerance), back: true},
		"near and higher":              {end: point(0.99e-2, home+1.01*tolerance)},
		"not near, and as low":         {end: point(1e-2, home)},
		"very near and hardly lower":   {end: point(1e-5, home-tolerance), back: true},
		"very near and truly lower":    {end: point(1e-5, home-1.01*tolerance)},
		"as low, with conjugate steps": {end: point(1, home+tolerance), conjugate: true, back: true},
		"higher, with conjugate steps": {end: point(1, home+1.01*tolerance), conjugate: true},
	} {
		s, _ := searchFrom(t, undefined, home)
		v := surveyOfUnitSteps(s)
		v.conjugate = c.conjugate
		assert.Equal(t, c.back, v.comesBack(v.best(), c.end), name)
	}
}

func TestADescentStopsAsSoonAsItIsBack(t *testing.T) {
	s, _ := searchFrom(t, undefined, 5)
	v := surveyOfUnitSteps(s)
	require.True(t, v.comesBack(v.best(), point(1e-5, 5)))
	assert.Zero(t, s.Iterations)
}

func TestTheLineThroughTwoEndsIsSearchedBothWays(t *testing.T) {
	s, asked := searchFrom(t, undefined, 5)
	v := surveyOfUnitSteps(s)
	require.False(t, v.comesBack(v.best(), point(3, 6)))
	assert.Equal(t, [][]float64{{3}, {-3}}, (*asked)[len(*asked)-2:])
}

func TestAtAKinkTwoDescentsMustComeBack(t *testing.T) {
	// The rise is 40 at a whole step. At an eighth of it, a 40th of that or more is taken for a kink.
	for rise, want := range map[float64]int{0.99: 1, 1: 2} {
		departures := 0
		s, _ := searchAt(t, func(x []float64) float64 {
			switch r := floats.Norm(x, 2); {
			case math.Abs(r-1) < 1e-12:
				departures++
				return 3 + 40
			case math.Abs(r-0.125) < 1e-12:
				return 3 + rise
			default:
				return 3 + 40*r*r
			}
		}, 0, 0)
		assert.True(t, surveyOfUnitSteps(s).leaveAndReturn(), rise)
		assert.Equal(t, want, departures, rise)
	}
}
