package conjecture

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/trustwalk/trustwalk/algo"
	"github.com/trustwalk/trustwalk/internal/recorded"
	"github.com/trustwalk/trustwalk/montecarlo/experiment"
)

func TestEachGoalScoresItsOwnQuantity(t *testing.T) {
	e := Evidence{Lateness: 3, Crossings: 2}
	assert.Equal(t, 3.0, Latest.Score(e))
	assert.Equal(t, 2.0, MostFrequent.Score(e))
}

// delayedHunt has runs that cross once, at iteration 2 + ⌊30u⌋ for the first coordinate u. It notes the points tried.
func delayedHunt(tried *[][]float64) Hunt {
	family := func(point []float64) (algo.Setup, error) {
		*tried = append(*tried, point)
		wait := int(30 * point[0])
		path := strings.Repeat(".", wait) + "++" + strings.Repeat(".", 30-wait)
		return scripted(0.5, path, path, path).Setup, nil
	}
	return Hunt{Family: family, Dim: 2, Goal: Latest, Epsilon: 0.5, Candidates: 18, Runs: 2, FreshRuns: 3, Workers: 1}
}

func TestAHuntKeepsTheFirstOfItsBestPointsAndJudgesItAndTheCentreOnFreshRuns(t *testing.T) {
	var tried [][]float64
	hunt := delayedHunt(&tried)
	hunt.Candidates = 90
	catch, err := hunt.Run(t.Context())
	require.NoError(t, err)

	centre := []float64{0.5, 0.5}
	require.Len(t, tried, 1+90+2)
	assert.Equal(t, centre, tried[0])
	best := slices.IndexFunc(tried, func(point []float64) bool { return point[0] >= 29./30 })
	require.NotEqual(t, -1, best, "the search must climb to the latest crossing")
	assert.Equal(t, tried[best], catch.Point)
	assert.Equal(t, [][]float64{catch.Point, centre}, tried[91:])
	assert.InDelta(t, math.Log2(1+31), catch.Found, 1e-12)
	assert.Equal(t, Record{Run: 2, Crossings: 1, Last: 31}, catch.Best.Latest)
	assert.Equal(t, Record{Run: 2, Crossings: 1, Last: 17}, catch.Start.Latest)
	assert.EqualValues(t, 3, catch.Best.Crossed.N())
}

func TestAHuntThatFindsNoCrossingKeepsTheCentre(t *testing.T) {
	hunt := delayedHunt(new([][]float64))
	hunt.Epsilon = 10
	catch, err := hunt.Run(t.Context())
	require.NoError(t, err)
	assert.Equal(t, []float64{0.5, 0.5}, catch.Point)
	assert.Zero(t, catch.Found)
}

func TestAHuntTriesNothingMoreAfterAnError(t *testing.T) {
	refused := errors.New("refused")
	// The calls are for the centre, 18 candidates, the best on fresh runs and the centre on those.
	for _, failing := range []int{1, 5, 20, 21} {
		var tried [][]float64
		hunt := delayedHunt(&tried)
		family := hunt.Family
		hunt.Family = func(point []float64) (algo.Setup, error) {
			setup, err := family(point)
			if len(tried) == failing {
				err = refused
			}
			return setup, err
		}
		_, err := hunt.Run(t.Context())
		assert.ErrorIs(t, err, refused, failing)
		assert.Len(t, tried, failing)
	}
}

func TestAHuntNeedsAFamilyOneDimensionAndOneCandidate(t *testing.T) {
	family := delayedHunt(new([][]float64)).Family
	for _, c := range []struct {
		hunt  Hunt
		valid bool
	}{
		{hunt: Hunt{Family: family, Dim: 1, Candidates: 1}, valid: true},
		{hunt: Hunt{Family: family, Dim: 0, Candidates: 1}},
		{hunt: Hunt{Family: family, Dim: 1, Candidates: 0}},
		{hunt: Hunt{Dim: 1, Candidates: 1}},
	} {
		c.hunt.Epsilon = 0.5
		c.hunt.Runs = 1
		c.hunt.FreshRuns = 1
		_, err := c.hunt.Run(t.Context())
		assert.Equal(t, c.valid, err == nil, "%+v: %v", c, err)
	}
}

func TestTheSearchStaysInsideTheOpenCube(t *testing.T) {
	// The odds of a coordinate are exp(z), up to exp(±10).
	least := 1 / (1 + math.Exp(10))
	got := squash([]float64{-1e3, -math.Log(3), 0, 1e3})
	assert.InEpsilonSlice(t, []float64{least, 0.25, 0.5, 1 - least}, got, 1e-12)
}

func specOf(t *testing.T, flags string) experiment.Spec {
	t.Helper()
	spec, err := experiment.Parse(strings.Fields(flags)...)
	require.NoError(t, err)
	return spec
}

func TestEachCoordinateOfAFamilyVariesOneParameterByItsStatedFactor(t *testing.T) {
	const base = "--problem valley --bad sideways --x0 2,0,-1 --delta0 0.5 --eta2 2 --eta1 0.2 --tilt 0.5 --gamma 3"
	for coordinate, faces := range [][2]string{
		{"--delta0 0.03125", "--delta0 8"},
		{"--eta2 0.125", "--eta2 32"},
		{"--eta1 0.0303", "--eta1 0.6667"}, // The odds ¼ become 1/32 and 2.
		{"--tilt 0.1111", "--tilt 0.8889"},
		{"--gamma 1.5", "--gamma 9"},
		{"--x0 0.125,0,-1", "--x0 32,0,-1"},
		{"", ""},
		{"--x0 2,0,-0.0625", "--x0 2,0,-16"},
	} {
		for face, flags := range faces {
			point := slices.Repeat([]float64{0.5}, 8)
			point[coordinate] = float64(face)
			spec := specOf(t, base+" --eta0 0.1 --eta3 1")
			assert.Equal(t, specOf(t, base+" "+flags), Vary(spec, point), flags)
			assert.Equal(t, []float64{2, 0, -1}, spec.X0, "the spec itself must not change")
		}
	}
}

func TestAFamilyKeepsItsParametersValid(t *testing.T) {
	spec := specOf(t, "--x0 1,1 --delta0 1 --delta-max 2 --eta1 0.9999 --gamma 1.001")
	got := Vary(spec, []float64{1, 1, 1, 1, 0, 1, 1})
	assert.Equal(t, []float64{2, 0.9999, 1.001}, []float64{got.Delta0, got.Eta1, got.Gamma})
}

func TestRecordedHunt(t *testing.T) {
	base := specOf(t, "--algorithm 5.1 --problem valley --x0 0.02,0,0.04 --bad sideways --delta0 0.001 --iterations 40")
	var text strings.Builder
	family := func(point []float64) (algo.Setup, error) {
		fmt.Fprintf(&text, "tried %.4f\n", point)
		return Vary(base, point).Setup()
	}
	hunt := Hunt{Family: family, Dim: 8, Goal: Latest, Epsilon: 0.05, Candidates: 20, Runs: 4, FreshRuns: 4, Seed: 1}
	catch, err := hunt.Run(t.Context())
	require.NoError(t, err)
	fmt.Fprintf(&text, "found %.6g, and on fresh runs %.6g against %.6g\n",
		catch.Found, catch.Best.Lateness, catch.Start.Lateness)
	recorded.Check(t, text.String())
}
