package run_test

import (
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/trustwalk/trustwalk/montecarlo/experiment"
	"github.com/trustwalk/trustwalk/study/run"
	"github.com/trustwalk/trustwalk/theory"
)

func TestARunSaysWhatItsStatusLeavesOpen(t *testing.T) {
	for flags, cause := range map[string]string{
		"--model differences --fault 0.3 --dim 5":                              "collapsed far from stationarity",
		"--model differences --fault 0 --tol 0":                                "reached the floor",
		"--p 0.25 --delta0 1e-9":                                               "--no-stall",
		"--objective x+1e-300*log(x*abs(x)-2) --x0 2.3 --p 1 --iterations 300": "NaN just downhill",
	} {
		spec, err := experiment.Parse(strings.Fields(flags)...)
		require.NoError(t, err)
		result, err := run.Run(t.Context(), run.Request{Spec: spec, Seed: 1})
		require.NoError(t, err)
		assert.Contains(t, result.Text(1000), cause, flags)
		assert.Equal(t, strings.HasPrefix(cause, "collapsed"), result.Collapsed, flags)
	}
}

// The first step ends on top of a narrow bump. The slope there is that of x², so only the value of f gives it away.
func TestALemmaIsNotViolatedByAConstantThatIsGivenTooSmall(t *testing.T) {
	const flags = "--objective x^2+1e9*max(0,1e-4-(x-0.75)^2)^2 --x0 1 --delta0 0.25 --p 1 --kappa-lg 2 --iterations 1"
	spec, err := experiment.Parse(strings.Fields(flags)...)
	require.NoError(t, err)
	claims := slices.DeleteFunc(theory.Claims(), func(c theory.Claim) bool { return c.ID != "lemma-3.2" })
	result, err := run.Run(t.Context(), run.Request{Spec: spec, Seed: 1, Claims: claims})
	require.NoError(t, err)
	assert.Equal(t, theory.Inconclusive, result.Checks[0].Verdict)
	assert.Contains(t, result.Checks[0].Detail, "in a run that broke the claim")
}
