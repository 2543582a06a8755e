package experiment_test

import (
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/trustwalk/trustwalk/algo"
	"github.com/trustwalk/trustwalk/algo/model"
)

func TestASubspaceModelGetsItsDimensionAndIsLinearInTheWholeSpace(t *testing.T) {
	for flags, want := range map[string]model.Source{
		"subspace":                     model.Subspace{Dim: 1},
		"coordinates --subspace-dim 2": model.Subspace{Dim: 2, Axes: true},
		"subspace --subspace-dim 3":    model.Linear{},
		"subspace --toss --bad zero": model.Controlled{
			P: 0.75, Coin: model.Independent{}, Good: model.Subspace{Dim: 1}, Bad: model.Zero{},
		},
	} {
		assert.Equal(t, want, setupFrom(t, "--dim 3 --model "+flags).Models, flags)
	}
}

func TestAModelWithoutACoinIsTakenUpToEachLimitAndRefusedPastIt(t *testing.T) {
	for _, flags := range []string{"--dim 2001", "--dim 2001 --toss", "--algorithm 5.1"} {
		setupFrom(t, "--model subspace "+flags)
	}
	for flags, cause := range map[string]string{
		"subspace --subspace-dim -1":          "from 1 to the number of variables, 2, not -1",
		"subspace --subspace-dim 3":           "from 1 to the number of variables, 2, not 3",
		"subspace --dim 2001 --algorithm 5.1": "at most 2000, not 2001",
		"command":                             "needs a program",

		// This passes the limit on the dimension, and is stopped before its costly first Hessian.
		"subspace --dim 2000 --algorithm 5.1 --tol -1": "tol must be",
	} {
		_, err := specFrom(t, "--model "+flags).Setup()
		assert.ErrorContains(t, err, cause, flags)
	}
}

func TestAModelCommandUsesItsProgramAndFailsWithoutOne(t *testing.T) {
	spec := specFrom(t, "--model-command ./gradient")
	setup, err := spec.Setup()
	require.NoError(t, err)
	runner, err := algo.NewRunner(setup)
	require.NoError(t, err)
	result, err := runner.Run(t.Context(), 0, 0, nil)
	require.NoError(t, err)
	assert.ErrorContains(t, result.Err, "has no Program")

	spec.Program = model.Taylor{Noise: 3}
	setup, err = spec.Setup()
	require.NoError(t, err)
	assert.Equal(t, spec.Program, setup.Models)
}
