package experiment_test

import (
	"encoding/json"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/trustwalk/trustwalk/algo/estimate"
	"github.com/trustwalk/trustwalk/montecarlo/experiment"
)

func TestTheFlagsOfTheEstimates(t *testing.T) {
	for _, c := range []struct {
		flags string
		want  estimate.Source
		relax float64
	}{
		{"--estimates exact", nil, 0},
		{"--relax 2", nil, 2},
		{"--estimates controlled", estimate.Controlled{Beta: 1, Bad: estimate.Reject{}}, 0},
		{"--estimates controlled --beta 0 --estimate-error 3 --bad-estimates deceive --relax-factor 2",
			estimate.Controlled{Accuracy: 3, Bad: estimate.Deceive{}}, 0},
		{"--estimates controlled --bad-estimates random", estimate.Controlled{Beta: 1, Bad: estimate.Random{}}, 0},
		{"--estimates bounded --estimate-error 3 --relax 1 --relax-factor 2", estimate.Bounded{Bound: 3}, 7},
		{"--estimates bounded --bad-estimates reject", estimate.Bounded{Bad: estimate.Reject{}}, 0},
		{"--estimates gaussian --estimate-error 3", estimate.Gaussian{Sigma: 3, Beta: 1, Accuracy: 0.01}, 0},
		{"--estimates gaussian --beta 0.5 --estimate-accuracy 2", estimate.Gaussian{Beta: 0.5, Accuracy: 2}, 0},
	} {
		spec := specFrom(t, c.flags)
		resolved, setup, err := spec.Build()
		require.NoError(t, err)
		assert.Equal(t, c.want, setup.Estimates, c.flags)
		assert.Equal(t, c.relax, setup.Method.Relax, c.flags)
		assert.Equal(t, setup.Noisy(), spec.Noisy(), c.flags)
		assert.Equal(t, spec, specFrom(t, strings.Join(spec.Flags(), " ")))

		assert.Equal(t, spec.Uses("beta"), resolved.Beta != nil, c.flags)
		assert.Equal(t, spec.Uses("bad-estimates"), resolved.BadEstimates != "", c.flags)
		assert.Equal(t, spec.Uses("estimate-accuracy"), resolved.EstimateAccuracy != 0, c.flags)
	}
}

func TestWhichParametersEachKindOfEstimatesUses(t *testing.T) {
	for kind, want := range map[string]string{
		"exact":      "estimates relax",
		"controlled": "estimates bad-estimates estimate-error relax beta",
		"bounded":    "estimates bad-estimates estimate-error relax relax-factor",
		"gaussian":   "estimates estimate-error estimate-accuracy relax beta",
	} {
		var used []string
		for _, p := range experiment.Parameters() {
			if p.Group == experiment.OfEstimates && specFrom(t, "--estimates "+kind).Uses(p.Name) {
				used = append(used, p.Name)
			}
		}
		assert.Equal(t, strings.Fields(want), used, kind)
	}
}

func TestBadFlagsOfTheEstimatesAreRefused(t *testing.T) {
	for flags, want := range map[string]string{
		"--estimates loud":                           "choose from exact, controlled, bounded, gaussian",
		"--estimates bounded --bad-estimates kind":   "choose from reject, deceive, random",
		"--estimates bounded --relax-factor -0.1":    "relax-factor must be",
		"--estimates bounded --relax-factor inf":     "relax-factor must be",
		"--estimates controlled --beta 2":            "beta must be",
		"--estimates bounded --model differences":    "made from exact values",
		"--estimates gaussian --model interpolation": "made from exact values",
	} {
		_, err := specFrom(t, flags).Setup()
		assert.ErrorContains(t, err, want, flags)
	}
}

func TestExactValuesStoreNothingAboutEstimates(t *testing.T) {
	resolved, err := specFrom(t, "--beta 1").Resolved()
	require.NoError(t, err)
	text, err := json.Marshal(resolved)
	require.NoError(t, err)
	assert.NotRegexp(t, "beta|estimate|relax", string(text))
}

func TestCopiesOfASpecDoNotShareBeta(t *testing.T) {
	first := specFrom(t, "--beta 0.5")
	second := first
	beta, _ := experiment.Lookup("beta")
	require.NoError(t, beta.Set(&second, "0"))
	assert.Equal(t, []string{"0.5", "0"}, []string{beta.Text(first), beta.Text(second)})
}
