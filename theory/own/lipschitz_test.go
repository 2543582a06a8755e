package own

import (
	"fmt"
	"math"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/trustwalk/trustwalk/algo"
	"github.com/trustwalk/trustwalk/algo/problem"
	"github.com/trustwalk/trustwalk/internal/recorded"
)

func weighGradient(t *testing.T, flags string) finding {
	t.Helper()
	s := setupOf(t, flags)
	return weighLipschitz(t.Context(), s, gradientOf(smoothOf(t, s)))
}

// The gradient of x²/64 changes at the rate 1/32 over every step.
func TestAGivenConstantIsForgivenAMillionth(t *testing.T) {
	const given = "--objective x^2/64 --x0 1 --kappa-lg %v"
	settles := "the rate of change of ∇f settles as the steps shrink, " +
		"and was at most 0.0312 over the steps of some runs"
	assert.Equal(t, Supported.because(settles), weighGradient(t, fmt.Sprintf(given, (1-0.95e-6)/32)))
	assert.Equal(t, Fails, weighGradient(t, fmt.Sprintf(given, (1-1.05e-6)/32)).standing)
}

func TestAProblemsOwnConstantIsKnownEvenIfItIsUnboundedBelow(t *testing.T) {
	assert.Equal(t, Known.because("the problem declares κ_Lg = 0"), weighGradient(t, "--problem slope"))
	s := setupOf(t, "--problem quadratic")
	found := weighLipschitz(t.Context(), s, hessianOf(smoothOf(t, s)))
	assert.Equal(t, Known.because("the problem declares κ_Lh = 0"), found)
}

// The gradient of |x| jumps by 2, so the estimate is 2 over the length. The last of 70 looks has 2⁻⁶⁹ of the first
// length, which is 1 unless δ_max is less.
func TestAKinkIsReportedWithTheEstimatesOfTheLastTwoRounds(t *testing.T) {
	const flags = "--objective abs(x) --x0 0.25 --delta0 0.5 --delta-max "
	for deltaMax, first := range map[string]float64{"16": 1, "0.5": 0.5} {
		from, to := first*0x1p-59, first*0x1p-69
		want := fmt.Sprintf("∇f does not look Lipschitz near (0), where the estimate of its constant grows as the "+
			"steps shrink, from %.3g over a step of %.0e to %.3g over one of %.0e", 2/from, from, 2/to, to)
		assert.Equal(t, Fails.because(want), weighGradient(t, flags+deltaMax))
	}
}

func TestAPlaceIsWrittenWithSixCoordinatesAtMost(t *testing.T) {
	assert.Equal(t, "(0, -1e-09, 3.142)", place([]float64{0.99e-9, -1e-9, math.Pi}))
	assert.Equal(t, "(1, 2, 3, 4, 5, 6)", place([]float64{1, 2, 3, 4, 5, 6}))
	assert.Equal(t, "(1, 2, 3, 4, 5, 6, …)", place([]float64{1, 2, 3, 4, 5, 6, 7}))
}

func pilotOn(t *testing.T, s algo.Setup) (suspects []segment, undefined []float64) {
	return pilot(t.Context(), s, gradientOf(smoothOf(t, s)))
}

// Each run gives its first four steps, its fastest one and its end. At a minimizer only the end is left.
func TestThePilotMakesFewerRunsInMoreVariables(t *testing.T) {
	suspects, undefined := pilotOn(t, setupOf(t, "--objective x^4/1000 --x0 1 --p 1 --delta0 0.001"))
	assert.Len(t, suspects, 8*6)
	assert.Nil(t, undefined)
	for n, runs := range map[int]int{25: 8, 26: 7, 66: 3, 67: 2, 101: 2} {
		s := setupOf(t, "")
		s.Problem = problem.Sphere(n)
		s.X0 = make([]float64, n)
		suspects, _ = pilotOn(t, s)
		assert.Len(t, suspects, runs, n)
	}
}

// With no good model the user's runs stay at the start, whatever the estimates say.
func TestEveryOtherPilotRunHasExactModelsAndValues(t *testing.T) {
	for flags, want := range map[string][]float64{
		"--p 0 --bad zero --estimates bounded --estimate-error 100": {10, 0, 10, 0, 10, 0, 10, 0},
		"--model interpolation --relax 100":                         {0, 0, 0, 0, 0, 0, 0, 0},
	} {
		suspects, _ := pilotOn(t, setupOf(t, "--dim 1 --iterations 1 "+flags))
		var ends []float64
		for _, s := range suspects {
			if s.length == 0 {
				ends = append(ends, s.centre[0])
			}
		}
		require.Len(t, ends, 8)
		assert.InDeltaSlice(t, want, ends, 1e-12, flags)
	}
}

// The first step goes from 3 to −1, or to 0.
func TestAStepThatLeavesTheDomainIsReportedAndNotLookedAt(t *testing.T) {
	for _, flags := range []string{
		"x-log(x) --delta0 4 --delta-max 4",
		"x+1/x^2 --delta0 3 --delta-max 3",
		"x+log(x^2) --delta0 3 --delta-max 3",
	} {
		s := setupOf(t, "--x0 3 --p 1 --objective "+flags)
		suspects, undefined := pilotOn(t, s)
		require.Len(t, undefined, 1, flags)
		assert.LessOrEqual(t, undefined[0], 0.0)
		assert.NotEqual(t, s.Method.Delta0, suspects[0].length)
	}
}

func TestThePilotOfAModelWithoutACoinDependsOnNeitherItNorTheEstimates(t *testing.T) {
	const flags = "--problem rosenbrock --model "
	want, _ := pilotOn(t, setupOf(t, flags+"interpolation"))
	for _, other := range []string{"quadratic", "subspace --estimates bounded --estimate-error 10 --relax 20"} {
		got, _ := pilotOn(t, setupOf(t, flags+other))
		assert.Equal(t, want, got, other)
	}
}

// On ½x² the first run steps from 10 through whole numbers, and the gradient changes at the rate 1 in each step.
func TestOfStepsThatAreEquallyFastThePilotKeepsTheFirst(t *testing.T) {
	suspects, _ := pilotOn(t, setupOf(t, "--dim 1 --p 1"))
	assert.Equal(t, suspects[0], suspects[4])
}

func TestAPilotThatCannotRunHasNoSuspects(t *testing.T) {
	s := setupOf(t, "")
	s.Method.Eta1 = 2
	suspects, _ := pilotOn(t, s)
	assert.Empty(t, suspects)
}

func TestRecordedPilot(t *testing.T) {
	var b strings.Builder
	for _, flags := range []string{
		"--problem rosenbrock --eta2 100",
		"--objective x^4+y^2 --x0 1,1 --kappa-lg 5000 --delta0 1e-40",
	} {
		suspects, _ := pilotOn(t, setupOf(t, flags))
		fmt.Fprintf(&b, "%s: %d suspects, of which the first two runs have\n", flags, len(suspects))
		for _, s := range suspects[:12] {
			fmt.Fprintf(&b, "  length %.6g around %.6g along %.3g\n", s.length, s.centre, s.direction)
		}
	}
	recorded.Check(t, b.String())
}
