package run_test

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/trustwalk/trustwalk/montecarlo/experiment"
	"github.com/trustwalk/trustwalk/study/run"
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
