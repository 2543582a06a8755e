package falsify

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"gonum.org/v1/gonum/floats"

	"github.com/trustwalk/trustwalk/algo"
	"github.com/trustwalk/trustwalk/algo/problem"
	"github.com/trustwalk/trustwalk/internal/recorded"
	"github.com/trustwalk/trustwalk/montecarlo/experiment"
)

// specOf returns the spec that the flags describe. No value may have a space in it.
func specOf(t *testing.T, flags string) experiment.Spec {
	t.Helper()
	spec, err := experiment.Parse(strings.Fields(flags)...)
	require.NoError(t, err)
	return spec
}

func flagsOf(spec experiment.Spec) string { return strings.Join(spec.Flags(), " ") }

// spaceOf returns the space in which the flags and the named parameters are fixed.
func spaceOf(t *testing.T, flags string, fixed ...string) *space {
	t.Helper()
	s, err := newSpace(specOf(t, flags), fixed)
	require.NoError(t, err)
	return s
}

func TestOnlyFreeParametersThatHaveAnEffectAreSearched(t *testing.T) {
	const method = "solver noise gamma delta-max p eta1 eta2 delta0"
	for flags, want := range map[string]string{
		"":                                  "problem dim x0 coin bad " + method + " model",
		"--problem hill --algorithm 5.1":    "dim x0 coin bad " + method,
		"--dim 3 --bad zero --model taylor": "problem x0 coin " + method,
		"--objective x^2 --x0 1 --model l1": "solver gamma delta-max eta1 eta2 delta0",
		"--x0 1 --estimates controlled":     "problem coin bad " + method + " bad-estimates estimate-error beta model",
	} {
		assert.Equal(t, want, strings.Join(spaceOf(t, flags).searched(), " "), flags)
	}
	assert.NotContains(t, spaceOf(t, "--problem saddle", "p").searched(), "p")
	for _, flags := range []string{"--algorithm 5.1", "--model l1"} {
		isModel := func(k knob) bool { return k.Name == "model" }
		assert.False(t, slices.ContainsFunc(allKnobs(specOf(t, flags)), isModel), flags)
	}
}

func TestAParameterThatARuleHasReplacedIsIgnored(t *testing.T) {
	for flags, want := range map[string][]string{
		"--accept rho>0":                                        nil,
		"--next-radius delta":                                   {"gamma", "eta2"},
		"--next-radius delta --accept rho>0":                    {"gamma", "eta1", "eta2"},
		"--next-radius GAMMA_dec*delta --accept rho>eta_1":      {"eta2"},
		"--next-radius γ*delta --accept rho>0 --next-memory η₂": nil,
	} {
		var ignored []string
		for _, name := range []string{"gamma", "eta1", "eta2", "p"} {
			if ruleIgnores(specOf(t, flags), name) {
				ignored = append(ignored, name)
			}
		}
		assert.Equal(t, want, ignored, flags)
	}
	assert.NotContains(t, spaceOf(t, "--problem saddle --next-radius delta").searched(), "gamma")
}

func TestTheShapesAreTheStandardProblemsFromTheFewestVariablesUp(t *testing.T) {
	sizes := func(s *space) map[string][]int {
		byProblem := map[string][]int{}
		for _, h := range s.shapes {
			byProblem[h.problem] = append(byProblem[h.problem], len(h.start))
		}
		return byProblem
	}
	all := sizes(spaceOf(t, ""))
	assert.Equal(t, []int{1, 2, 3, 5, 10}, all["sphere"])
	assert.Equal(t, []int{3, 5, 7}, all["staircase"])
	assert.Equal(t, []int{2}, all["saddle"])
	for _, unfit := range []string{"slope", "xy2", "logistic", "more-wild-1"} {
		assert.NotContains(t, all, unfit)
	}
	assert.Equal(t, map[string][]int{"slope": {1, 2, 3, 5, 10}}, sizes(spaceOf(t, "--problem slope")))
	assert.Equal(t, map[string][]int{"logistic": {1, 2, 3, 5, 10}}, sizes(spaceOf(t, "--problem logistic")))
	for _, flags := range []string{"--problem hill --dim 4", "--problem hill --x0 1,2,3,4", "--objective x1*x2*x3*x4"} {
		shapes := spaceOf(t, flags).shapes
		require.Len(t, shapes, 1, flags)
		assert.Len(t, shapes[0].start, 4)
	}
	_, err := newSpace(specOf(t, "--problem saddle --dim 3"), nil)
	assert.ErrorContains(t, err, "dimension of saddle")
}

// declaring is the sphere with other constants.
type declaring struct {
	problem.Known
	constants problem.Constants
}

func (d declaring) Constants([]float64, float64) problem.Constants { return d.constants }

func TestAStandardProblemHasALowerBoundAndALipschitzGradient(t *testing.T) {
	inf := math.Inf(1)
	for constants, want := range map[problem.Constants]bool{{}: true, {Lower: -inf}: false, {Lg: inf}: false} {
		assert.Equal(t, want, isStandard(algo.Setup{Problem: declaring{problem.Sphere(1), constants}}), constants)
	}
}

func TestFreeParametersMakeWayForGivenOnes(t *testing.T) {
	for given, want := range map[string]string{
		"--delta-max 0.5":          "--delta0 0.5 --delta-max 0.5",
		"--delta0 20":              "--delta0 20 --delta-max 20",
		"--eta0 0.5":               "--eta0 0.5 --eta1 0.5",
		"--algorithm 4.1 --eta3 2": "--algorithm 4.1 --eta2 2 --eta3 2",
	} {
		const hill = "--problem hill --dim 1 "
		assert.Equal(t, specOf(t, hill+want), spaceOf(t, hill+given).base)
	}
	_, err := newSpace(specOf(t, "--delta0 20"), []string{"delta-max"})
	assert.ErrorContains(t, err, "delta0 must be")
}

// A chance is drawn evenly, and any other number evenly in its logarithm.
func TestEachNumberIsDrawnFromItsWholeRange(t *testing.T) {
	ranges := map[string][2]float64{
		"noise": {0.01, 100}, "gamma": {1.05, 10}, "delta-max": {0.01, 1000}, "delta0": {1e-4, 100},
		"eta2": {0.001, 100}, "estimate-error": {1e-8, 10}, "p": {0, 1}, "beta": {0, 1}, "eta1": {0.001, 0.99},
	}
	spec := experiment.Default()
	for _, k := range allKnobs(spec) {
		if k.values != nil {
			continue
		}
		low, high := ranges[k.Name][0], ranges[k.Name][1]
		middle := math.Sqrt(low * high)
		if high <= 1 {
			middle = (low + high) / 2
		}
		for u, want := range map[steady]float64{0: low, 1 << 52: middle, 1<<53 - 1: high} {
			k.draw(rand.New(u), &spec)
			assert.Equal(t, fmt.Sprintf("%.3g", want), fmt.Sprintf("%.3g", *k.Number(&spec)), k.Name)
		}
	}
}

// steady is a source of one number. As a uniform real it is that number over 2⁵³.
type steady uint64

func (s steady) Uint64() uint64 { return uint64(s) }

func TestANudgeKeepsANumberInItsRangeOrWhereItWas(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 2))
	parameter, _ := experiment.Lookup("noise")
	k := knob{Parameter: parameter, low: 2, high: 4}
	for from, want := range map[float64][]float64{3: {2, 4}, 1: {1, 4}, 0: {2, 4}} {
		var all []float64
		for range 3000 {
			spec := experiment.Spec{Noise: from}
			k.nudge(rng, &spec, 1)
			all = append(all, spec.Noise)
		}
		assert.InDeltaSlice(t, want, []float64{slices.Min(all), slices.Max(all)}, 0.02, from)
	}
}

func TestAShakenPointKeepsAFifthOfItsCoordinatesAndStaysWithinAHundred(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 2))
	x := make([]float64, 10_000)
	counts := map[float64]int{}
	for _, v := range shaken(rng, x, 1e12) {
		counts[v]++
	}
	assert.InDeltaMapValues(t, map[float64]int{-100: 4000, 0: 2000, 100: 4000}, counts, 200)
	assert.Zero(t, slices.Max(x), "the point itself is not changed")
	for range 50 {
		assert.NotZero(t, shaken(rng, []float64{0}, 1)[0], "a single coordinate always moves")
	}
}

func TestNoDrawOrVariationTouchesWhatIsFixed(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 2))
	s := spaceOf(t, "--problem hill --x0 1,2 --delta0 3 --iterations 7", "no-stall", "p")
	for range 300 {
		c := s.vary(rng, s.draw(rng))
		assert.Equal(t, "hill [1 2] 3 7 false 0.75",
			fmt.Sprint(c.spec.Problem, " ", c.spec.X0, c.spec.Delta0, c.spec.Iterations, c.spec.NoStall, c.spec.P))
		assert.GreaterOrEqual(t, c.spec.DeltaMax, 3.0)
	}
}

func TestCandidatesAreTheSameButForTheirRunAndHorizon(t *testing.T) {
	s := spaceOf(t, "--problem hill")
	for name, c := range map[string]struct {
		change func(*candidate)
		same   bool
	}{
		"run":     {func(c *candidate) { c.run++ }, true},
		"horizon": {func(c *candidate) { c.spec.Iterations++ }, true},
		"shape":   {func(c *candidate) { c.shape++ }, false},
		"start":   {func(c *candidate) { c.spec.X0 = []float64{1} }, false},
		"knob":    {func(c *candidate) { c.spec.P = 0 }, false},
	} {
		other := s.plain(0)
		c.change(&other)
		assert.Equal(t, c.same, s.same(s.plain(0), other), name)
	}
}

func TestAReshapedCandidateStartsWhereItsProblemDoes(t *testing.T) {
	s := spaceOf(t, "--dim 2")
	hill := slices.IndexFunc(s.shapes, func(h shape) bool { return h.problem == "hill" })
	c := s.reshaped(candidate{spec: specOf(t, "--x0 1,2,3 --p 1")}, hill)
	assert.Equal(t, candidate{spec: specOf(t, "--problem hill --dim 2 --p 1"), shape: hill}, c)
	assert.Equal(t, []float64{0.5, -0.1}, s.start(c))
}

// Each share is allowed five standard deviations. A quarter of the drawn coins are the default one again.
func TestDrawsKeepDefaultsGoDeepAndRunLongAtTheirRates(t *testing.T) {
	const draws = 10_000
	rng := rand.New(rand.NewPCG(1, 2))
	s := spaceOf(t, "--problem hill --dim 10")
	counts := map[string]float64{}
	for range draws {
		spec := s.draw(rng).spec
		for event, happened := range map[string]bool{
			"default noise": spec.Noise == 0,
			"default coin":  spec.Coin == "independent",
			"own start":     spec.X0 == nil,
			"origin":        slices.Equal(spec.X0, make([]float64, 10)),
			"deep":          spec.Delta0 <= 1e-5,
		} {
			if happened {
				counts[event]++
			}
		}
		counts[fmt.Sprint("horizon ", spec.Iterations)]++
	}
	for event, p := range map[string]float64{
		"default noise": 1.0 / 3, "default coin": 0.5, "own start": 39.0 / 120, "origin": 1.0 / 40, "deep": 1.0 / 8,
		"horizon 100": 0.9, "horizon 600": 0.09, "horizon 4000": 0.01,
	} {
		assert.InDelta(t, p, counts[event]/draws, 5*math.Sqrt(p*(1-p)/draws), event)
	}
}

func TestAVariationDiffersInItsSetupOrItsRun(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 2))
	s := spaceOf(t, "--problem saddle --x0 1,2")
	for range 200 {
		c := s.vary(rng, s.plain(0))
		assert.True(t, c.run != 0 || !s.same(c, s.plain(0)))
	}
}

// The last line sums up many more candidates, so that rare choices show too.
func TestRecordedCandidates(t *testing.T) {
	s := spaceOf(t, "")
	varying := func(x ...float64) func(*rand.Rand) candidate {
		c := s.plain(slices.IndexFunc(s.shapes, func(h shape) bool { return len(h.start) == len(x) }))
		c.spec.X0 = x
		c.spec.Iterations = mediumHorizon
		return func(rng *rand.Rand) candidate { return s.vary(rng, c) }
	}
	for name, next := range map[string]func(*rand.Rand) candidate{
		"drawn":           s.draw,
		"near-the-origin": varying(0, 0),
		"near-3-and-1":    varying(3, 1),
		"near-negatives":  varying(-3, -1),
	} {
		t.Run(name, func(t *testing.T) {
			rng := rand.New(rand.NewPCG(1, 2))
			var b strings.Builder
			var runs, iterations, logRadii, coordinates float64
			for i := range 1000 {
				c := next(rng)
				if i < 6 {
					fmt.Fprintf(&b, "run %d of %s\n", c.run, flagsOf(c.spec))
				}
				runs += float64(c.run)
				iterations += float64(c.spec.Iterations)
				logRadii += math.Log10(c.spec.Delta0)
				coordinates += floats.Sum(c.spec.X0)
			}
			fmt.Fprintf(&b, "sums over 1000: run %.9g, iterations %g, log δ₀ %.6g, x₀ %.6g",
				runs, iterations, logRadii, coordinates)
			recorded.Check(t, b.String())
		})
	}
}
