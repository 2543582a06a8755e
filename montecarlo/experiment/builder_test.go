package experiment_test

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/trustwalk/trustwalk/montecarlo/experiment"
)

func TestABuilderGivesWhatEachSpecGivesAlone(t *testing.T) {
	var builder experiment.Builder
	for _, flags := range []string{
		"", "--p 2", "--p 0.5", "--dim 3", "--problem hill --dim 3", "--problem hill --x0 1,2,3", "--problem hill --x0 1,2,4",
		"--objective 1/x --x0 1", "--objective 2/x --x0 1", "--objective 2/x --x0 1 --kappa-lg 3",
		"--objective 2/x --x0 0", "--objective 2/x --x0 0", "--problem logistic", "--problem logistic --data unread.csv",
	} {
		spec, err := experiment.Parse(strings.Fields(flags)...)
		require.NoError(t, err)
		wantSpec, want, wantErr := spec.Build()
		gotSpec, got, err := builder.Build(spec)
		require.Equal(t, wantErr, err, flags)
		if err == nil {
			assert.Equal(t, wantSpec, gotSpec, flags)
			assert.Equal(t, want.Problem.Value(want.X0), got.Problem.Value(got.X0), flags)
			assert.Equal(t, want.Constants().Lg, got.Constants().Lg, flags)
		}
	}
}

func TestABuilderCompilesAFormulaOnce(t *testing.T) {
	var builder experiment.Builder
	spec := experiment.Default()
	spec.Objective = "x^2"
	first, err := builder.Setup(spec)
	require.NoError(t, err)
	spec.P = 0.5
	second, err := builder.Setup(spec)
	require.NoError(t, err)
	assert.Same(t, first.Problem, second.Problem)
}

func TestABuilderSeesAStartThatWasChangedInPlace(t *testing.T) {
	var builder experiment.Builder
	spec := specFrom(t, "--x0 0,2")
	for _, first := range []float64{1, 3} {
		spec.X0[0] = first
		setup, err := builder.Setup(spec)
		require.NoError(t, err)
		assert.Equal(t, []float64{first, 2}, setup.X0)
	}
}
