package experiment_test

import (
	"math"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/trustwalk/trustwalk/algo/problem"
)

func TestConstantsAreOwnStatedOrEstimated(t *testing.T) {
	inf := math.Inf(1)
	for flags, want := range map[string]problem.Constants{
		"--kappa-lg 2":  {Lower: -inf, Lg: 2, Lh: inf, Bfg: inf},
		"--kappa-lh 3":  {Lower: -inf, Lg: inf, Lh: 3, Bfg: inf},
		"--kappa-bfg 4": {Lower: -inf, Lg: inf, Lh: inf, Bfg: 4},
	} {
		setup := setupFrom(t, "--objective x^2 "+flags)
		assert.Equal(t, want, setup.Constants())
		setup.Problem = problem.Unshared(setup.Problem)
		assert.Equal(t, want, setup.Constants(), "a clone keeps them")
	}

	for _, flags := range []string{"--dim 2000", "--objective x^2 --kappa-lg 2 --kappa-lh 3 --kappa-bfg 4"} {
		spec := specFrom(t, flags)
		completed, provenance, estimated, err := spec.Completed()
		require.NoError(t, err)
		assert.Equal(t, spec, completed)
		assert.False(t, estimated)
		assert.NotContains(t, provenance, "estimate")
	}

	// An estimate is twice the greatest value met, to three digits, and never 0, which would mean unknown.
	completed, provenance, estimated, err := specFrom(t, "--objective x^2/3 --x0 1 --kappa-bfg 50").Completed()
	require.NoError(t, err)
	assert.Equal(t, []float64{1.33, 1e-9, 50}, []float64{completed.KappaLg, completed.KappaLh, completed.KappaBfg})
	assert.True(t, estimated && completed.NoStall && completed.NoSkip)
	assert.Contains(t, provenance, "κ_Lg = 1.33 (estimated)")
	assert.Contains(t, provenance, "κ_bfg = 50 (given)")
	assert.Contains(t, provenance, "not a bound")

	for flags, cause := range map[string]string{"--dim 2001": "at most 2000", "--p 2": "p must be"} {
		_, _, estimated, err = specFrom(t, flags).Completed()
		assert.ErrorContains(t, err, cause)
		assert.False(t, estimated)
	}
}

func TestAConstantWithoutAFiniteEstimateStaysUnknown(t *testing.T) {
	// An estimate is twice the gradient, which overflows.
	const flags = "--objective 1e308*x --kappa-lg 2 --kappa-lh 3"
	for more, want := range map[string]string{"": "κ_bfg is unknown", " --kappa-bfg 4": "κ_bfg = 4 (given)"} {
		spec := specFrom(t, flags+more)
		completed, provenance, estimated, err := spec.Completed()
		require.NoError(t, err)
		assert.Equal(t, spec, completed)
		assert.False(t, estimated)
		assert.Equal(t, "Constants: κ_Lg = 2 (given), κ_Lh = 3 (given), "+want+".", provenance)
	}
}

// countsClones is an objective without constants, and countsClonesExact is one with exact differences too.
type (
	countsClones struct {
		problem.Smooth
		clones *int
	}
	countsClonesExact struct {
		countsClones
		problem.Exact
	}
)

func (c countsClones) Clone() problem.Function {
	*c.clones++
	return c
}

func (c countsClonesExact) Clone() problem.Function {
	*c.clones++
	return c
}

func TestAnObjectiveWithStatedConstantsStillGetsScratchSpaceOfItsOwn(t *testing.T) {
	clones := 0
	plain := countsClones{Smooth: problem.Sphere(1), clones: &clones}
	for name, f := range map[string]problem.Smooth{
		"plain": plain,
		"exact": countsClonesExact{countsClones: plain, Exact: problem.Sphere(1)},
	} {
		addProblem(t, name, func(int) problem.Smooth { return f }, 1)
		stated := setupFrom(t, "--kappa-lg 2 --problem "+name).Problem
		_, exact := stated.(problem.Exact)
		assert.Equal(t, name == "exact", exact)
		clones = 0
		assert.Equal(t, 2.0, problem.ConstantsOf(problem.Unshared(stated), nil, 1).Lg)
		assert.Equal(t, 1, clones, name)
	}
}
