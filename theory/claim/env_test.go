package claim_test

import (
	"context"
	"runtime"
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/trustwalk/trustwalk/algo"
	"github.com/trustwalk/trustwalk/montecarlo"
	"github.com/trustwalk/trustwalk/theory/claim"
)

func always(claim.Constants) claim.Monitor {
	return claim.MonitorFunc(func(*algo.Iteration) claim.Check { return claim.That("true", true) })
}

func TestTamperingChangesTheRunsButNotWhatAMonitorIsTold(t *testing.T) {
	options := claim.Options{Tamper: func(algo.Setup) algo.Setup { return sphere(3) }}
	f := verify(t, options, func(e *claim.Env) claim.Finding {
		return e.Monitor(func(c claim.Constants) claim.Monitor {
			assert.EqualValues(t, 10, c.Horizon)
			return always(c)
		}, 1, e.Scenario("", sphere(10)))
	})
	assert.EqualValues(t, 3, f.Iterations)
}

func TestASummaryHandsOnEachRunAndCountsIt(t *testing.T) {
	var runs []int
	f := verify(t, claim.Options{Effort: 0.05}, func(e *claim.Env) claim.Finding {
		keep := montecarlo.Options{Each: func(run int, _ algo.Result) { runs = append(runs, run) }}
		e.Summarize(e.Scenario("", sphere(4)), 50, keep)
		return claim.Finding{}
	})
	assert.Equal(t, []int{0, 1, 2}, runs)
	assert.Equal(t, [2]int64{3, 12}, [2]int64{f.Runs, f.Iterations})
	assert.Equal(t, "no case met the hypothesis", f.Reason)
}

func TestAnInvalidSetupIsAnErrorEvenIfTamperingMendsIt(t *testing.T) {
	invalid := claim.Claim{Check: func(e *claim.Env) claim.Finding {
		f := e.Monitor(always, 1, e.Scenario("", sphere(-1)), e.Scenario("", sphere(1)))
		assert.Zero(t, f.Checked, "no run is made after the error")
		return f
	}}
	options := claim.Options{Tamper: func(algo.Setup) algo.Setup { return sphere(1) }}
	_, err := claim.Verify(t.Context(), []claim.Claim{invalid}, 1, options)
	assert.ErrorContains(t, err, "iterations must be 0 or more")
}

func TestWorkThatIgnoresAnInterruptionIsStillInterrupted(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	heedless := claim.Claim{Check: func(e *claim.Env) claim.Finding {
		e.Do(func(context.Context) (int64, int64, error) {
			cancel()
			return 1, 1, nil
		})
		return claim.Finding{Verdict: claim.Holds, Checked: 1}
	}}
	_, err := claim.Verify(ctx, []claim.Claim{heedless}, 1, claim.Options{})
	assert.ErrorIs(t, err, context.Canceled)
}

func TestVerifyLeavesTheNumberOfCoresAlone(t *testing.T) {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(3))
	verify(t, claim.Options{}, func(*claim.Env) claim.Finding { return claim.Finding{} })
	assert.Equal(t, 3, runtime.GOMAXPROCS(0))
}
