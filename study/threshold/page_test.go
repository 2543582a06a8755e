package threshold

import (
	"math"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/trustwalk/trustwalk/montecarlo"
	"github.com/trustwalk/trustwalk/montecarlo/experiment"
	"github.com/trustwalk/trustwalk/study"
)

func TestTheAnswerSaysWhereItWasMeasured(t *testing.T) {
	spec, err := experiment.Parse("--bad", "coordinate", "--dim", "3")
	require.NoError(t, err)
	r, err := Run(t.Context(), Request{Spec: spec, Seed: 1, Precision: 0.03})
	require.NoError(t, err)
	assert.InDelta(t, 0.25, float64(r.Threshold), 0.03)
	assert.Len(t, r.MeasuredAt, 3)
	assert.Regexp(t, `(?s)real runs at p.*measured not.*Real runs confirm this`, r.Text(1000))
}

func TestTheAnswerSaysWhatTheRealRunsShowed(t *testing.T) {
	free := montecarlo.RealRuns{Runs: 9, Converged: 9}
	stuck := montecarlo.RealRuns{Runs: 9, Converged: 7, Stuck: 2}
	for want, found := range map[string]montecarlo.Threshold{
		"some get stuck below it": {Exists: true, Below: stuck, Above: free, Confirmed: true},
		"contradict this: 2 of 9": {Exists: true, Below: stuck, Above: stuck},
		"not confirm this: none":  {Exists: true, Below: free, Above: free},
		"budget left no room":     {Exists: true, Above: free},
		"few find their way":      {Exists: true, Below: free, BelowAt: stuck, Above: free, Confirmed: true},
		"None of those above":     {Exists: true, Below: stuck, Above: montecarlo.RealRuns{Runs: 9}, Confirmed: true},
		"get stuck even there":    {Below: stuck, Confirmed: true},
	} {
		r := Result{Exists: found.Exists, Confirmed: found.Confirmed, Theory: study.Number(math.NaN()), found: found}
		assert.Contains(t, r.answer(), want)
	}
}

// The critical p of these factors is 0.999996.
func TestADriftTooSmallToSeeDoesNotShowThatThereIsNoThreshold(t *testing.T) {
	spec, err := experiment.Parse("--gamma-inc", "1.0001", "--gamma-dec", "1e-10")
	require.NoError(t, err)
	r, err := Run(t.Context(), Request{Spec: spec, Seed: 1, Precision: 0.1})
	require.NoError(t, err)
	assert.Contains(t, r.answer(), "one may lie just below 1")
	assert.NotContains(t, r.answer(), "confirm this")
}
