package conjecture_test

import (
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/trustwalk/trustwalk/algo"
	"github.com/trustwalk/trustwalk/montecarlo"
	"github.com/trustwalk/trustwalk/montecarlo/experiment"
	"github.com/trustwalk/trustwalk/theory/conjecture"
)

func shortRuns([]float64) (algo.Setup, error) {
	spec := experiment.Default()
	spec.Iterations = 10
	return spec.Setup()
}

func TestTheGridOfEvidenceEndsOnceAtTheHorizon(t *testing.T) {
	setup, err := shortRuns(nil)
	require.NoError(t, err)
	evidence, err := conjecture.Gather(t.Context(), montecarlo.Batch{Setup: setup, Runs: 1}, 0.1)
	require.NoError(t, err)
	assert.Equal(t, []int64{1, 2, 3, 4, 5, 6, 7, 8, 10}, evidence.K)
}

func TestAHuntNeedsOneDimensionAndOneCandidate(t *testing.T) {
	for _, c := range []struct {
		dim, candidates int
		valid           bool
	}{{1, 1, true}, {0, 1, false}, {1, 0, false}} {
		hunt := conjecture.Hunt{Family: shortRuns, Dim: c.dim, Candidates: c.candidates, Epsilon: 0.1, Runs: 1, FreshRuns: 1}
		_, err := hunt.Run(t.Context())
		assert.Equal(t, c.valid, err == nil, "%v: %v", c, err)
	}
}
