package minimize

import (
	"math"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"gonum.org/v1/gonum/floats"

	"github.com/trustwalk/trustwalk/algo"
)

func TestSizesFollowTheStartAndThenTheBestPoint(t *testing.T) {
	s, _ := searchAt(t, floats.Sum, -4, 0.01, 4.1e-8, 4e-8)
	assert.Equal(t, []float64{4, 0.01, 4.1e-8, 4}, s.firstSizes())
	s.X = []float64{-7, 0, 0.5, 0}
	assert.Equal(t, []float64{7, 0.01, 0.5, 1}, s.sizes())
	s, _ = searchAt(t, floats.Sum, 0, 0.5)
	assert.Equal(t, []float64{1, 0.5}, s.firstSizes())
	s.options.Delta0 = 0.001
	assert.Equal(t, []float64{0.002, 0.002}, s.firstSizes(), "the first radius is half a size")
}

func TestRunningAwayNeedsBothFAndXToGrowATrillionFold(t *testing.T) {
	for size, unit := range map[float64]float64{0.5: 1, -3: 3} {
		s, _ := searchAt(t, floats.Sum, size)
		for _, c := range [][2]float64{{1.01, 1.01}, {1, 1.01}, {1.01, 1}} {
			s.F, s.X = -c[0]*1e12*unit, []float64{c[1] * 1e12 * unit}
			assert.Equal(t, c[0] == c[1], s.ranAway())
		}
		for factor, fails := range map[float64]bool{1: false, 1.01: true} {
			s.Err, s.X = nil, []float64{size}
			s.judge(-factor*1e100, nil)
			assert.Equal(t, fails, s.Err != nil)
			s.Err, s.X = nil, []float64{factor * 1e100 * unit}
			s.judge(0, nil)
			assert.Equal(t, fails, s.Err != nil)
		}
	}
}

func TestTheSearchGivesUpAfterThreeDescentsThatDoNotComeBack(t *testing.T) {
	// Next to the origin f is too high for any descent to begin.
	s, asked := searchAt(t, func(x []float64) float64 { return 1.01e4 * math.Ceil(floats.Norm(x, 2)/2) }, 0, 0)
	v := &survey{search: s, level: 1, lines: []line{{step: []float64{1, 0}}, {step: []float64{0, 1}}}}
	for range 3 {
		require.Empty(t, s.Status)
		s.confirm(v)
	}
	assert.Contains(t, s.Reason, "do not come back")
	assert.Len(t, *asked, 3*20)
	s.Status = ""
	assert.Equal(t, math.Inf(1), v.leave(v.best()).f)
	v.level = 1.01
	assert.InEpsilon(t, 1, floats.Norm(v.leave(v.best()).x, 2), 1e-14)
}

func TestEachCrawlGetsItsRemedyInTurn(t *testing.T) {
	for crawls, want := range "-SRFRSFSRSRSFSR" { // a survey, a fresh region, or a fresh start
		if crawls == 0 {
			continue
		}
		s, asked := searchAt(t, func(x []float64) float64 { return x[0] * x[0] }, 100)
		s.evaluate([]float64{10})
		s.options.Evaluations = 3
		end := s.escape(uint(crawls))
		first := (*asked)[1][0]
		assert.Equal(t, want, map[float64]rune{10: 'S', 5: 'R', 50: 'F'}[math.Round(first)], crawls)
		assert.Equal(t, want == 'F', end == crawling, "a fresh start that gains nothing leaves the crawl as it was")
	}
}

func TestEachCrawlLengthensThePatienceAndTheThirdStartsAfresh(t *testing.T) {
	// This valley is so narrow and curved that it takes thousands of values.
	s, _ := searchAt(t, func(x []float64) float64 {
		return 1e3 + 1e7*math.Pow(x[1]-x[0]*x[0], 2) + math.Pow(1-x[0], 2)
	}, -1.2, 1)
	var patiences []int64
	s.options.Observe = func([]float64, float64) {
		patiences = append(patiences, s.patience)
		if s.restarted {
			s.Status = algo.Censored
		}
	}
	s.run(s.X)
	assert.Equal(t, []int64{30, 30 + 7, 37 + 9, 46 + 11}, slices.Compact(patiences), "10(n + 1), then a quarter more")
}

func TestARunForgetsTheFailuresOfAnEarlierOne(t *testing.T) {
	s, _ := searchAt(t, bowl, 0, 0)
	s.failures, s.options.Evaluations = 2, 2
	s.run(s.X)
	assert.Zero(t, s.failures)
}

func TestOnlyAGainBeyondTheToleranceCountsAgainstThePoint(t *testing.T) {
	// With f = 0 and a range of 1, the tolerance is four negligible changes. The survey's first point gains that.
	for gain, counts := range map[float64]bool{4e-16: false, 4.1e-16: true} {
		s, _ := searchFrom(t, func(x []float64) float64 {
			if x[0] == 1e-3 {
				return -gain
			}
			return math.Pow(x[0]-1e-3, 2)
		}, 0)
		s.firstGap, s.patience, s.failures = 1, 20, 1
		s.examine()
		assert.Equal(t, -gain, s.F)
		assert.Equal(t, counts, s.Status != algo.Converged, gain)
		assert.Equal(t, counts, s.failures == 0, gain)
	}
}

func TestALowerPointOnTheWayBackClearsTheFailures(t *testing.T) {
	s, _ := searchFrom(t, inTurn(-1), 0)
	s.failures = 2
	s.confirm(surveyOfUnitSteps(s))
	assert.Empty(t, s.Status)
	assert.Zero(t, s.failures)
}

func TestAPlateauGetsOneFreshStartUnlessFIsZeroThere(t *testing.T) {
	for name, c := range map[string]struct {
		f        func(x []float64) float64
		restarts bool
		status   algo.Status
	}{
		"a plateau": {
			f: func(x []float64) float64 { return 1 + x[0]*x[0] }, restarts: true, status: algo.PrecisionExhausted,
		},
		"an exact fit": {f: func(x []float64) float64 { return x[0] * x[0] }, status: algo.PrecisionExhausted},
		"a bowl":       {f: func(x []float64) float64 { return 1 + floats.Dot(x, x) }, status: algo.Converged},
	} {
		s, _ := searchAt(t, c.f, 0, 0)
		s.firstGap, s.patience = 1, 30
		s.examine()
		assert.Equal(t, c.restarts, s.restarted, name)
		if c.restarts {
			assert.Empty(t, s.Status, name)
			s.examine()
		}
		assert.Equal(t, c.status, s.Status, name)
	}
}

func TestAChangeNearUnderflowIsNegligibleEvenIfFHasShownNoRange(t *testing.T) {
	s, _ := searchFrom(t, undefined, 0)
	assert.Equal(t, 1e-300, s.negligible())
}

func TestBothZerosAreOnePoint(t *testing.T) {
	s, asked := searchFrom(t, undefined, 7)
	assert.Equal(t, 7.0, s.evaluate([]float64{math.Copysign(0, -1)}))
	assert.Empty(t, *asked)
}
