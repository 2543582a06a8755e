package laws

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/trustwalk/trustwalk/montecarlo/experiment"
)

func TestTheThresholdWithNoisyValues(t *testing.T) {
	const none = -1
	for flags, want := range map[string]float64{
		"":                                      0.625,
		"--beta 0.5":                            1,
		"--beta 0.49":                           none,
		"--gamma-inc 4":                         1 / 2.4,
		"--coin bursty":                         0.625 / 1.375,
		"--bad-estimates deceive":               0.5,
		"--bad-estimates deceive --bad zero":    0.625,
		"--bad-estimates deceive --gamma-inc 4": 2.0 / 9,
		"--bad-estimates deceive --gamma-inc 4 --beta 0.6": 0,
		"--bad-estimates deceive --beta 0.5":               none,
		"--bad-estimates random --gamma-inc 4 --bad worst": 7.0 / 24,
		"--bad random":                  none,
		"--relax 1e-9":                  none,
		"--algorithm 5.1 --bad zero":    none,
		"--estimates gaussian":          0.5,
		"--estimates gaussian --beta 0": none,
		"--estimates bounded":           none,
	} {
		spec, err := experiment.Parse(strings.Fields("--algorithm storm --estimates controlled --beta 0.8 " + flags)...)
		require.NoError(t, err)
		setup, err := spec.Setup()
		require.NoError(t, err)
		got, known := Threshold(setup)
		assert.Equal(t, want != none, known, flags)
		assert.InDelta(t, max(want, 0), got, 1e-12, flags)
	}
}
