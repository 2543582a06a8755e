package study_test

import (
	"bytes"
	"encoding/json"
	"slices"
	"testing"

	"github.com/mattn/go-shellwords"
	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/trustwalk/trustwalk/internal/cli"
	"github.com/trustwalk/trustwalk/montecarlo/experiment"
	"github.com/trustwalk/trustwalk/montecarlo/sweep"
	"github.com/trustwalk/trustwalk/study"
	"github.com/trustwalk/trustwalk/study/audit"
	"github.com/trustwalk/trustwalk/study/compare"
	"github.com/trustwalk/trustwalk/study/run"
	sweepstudy "github.com/trustwalk/trustwalk/study/sweep"
	"github.com/trustwalk/trustwalk/study/threshold"
	"github.com/trustwalk/trustwalk/study/verify"
	"github.com/trustwalk/trustwalk/theory"
)

// printed returns the JSON that a command line prints, without the keys that begin every document.
func printed(t *testing.T, line string) string {
	words, err := shellwords.Parse(line + " --json")
	require.NoError(t, err)
	var stdout, stderr bytes.Buffer
	require.LessOrEqual(t, cli.Run(t.Context(), words[1:], &stdout, &stderr), 1, stderr.String())
	var document map[string]json.RawMessage
	require.NoError(t, json.Unmarshal(stdout.Bytes(), &document))
	for _, key := range []string{"format", "version", "command"} {
		delete(document, key)
	}
	return marshal(t, document)
}

func marshal[T any](t *testing.T, value T) string {
	data, err := json.Marshal(value)
	require.NoError(t, err)
	return string(data)
}

func TestTheDefaultsOfARequestAreThoseOfItsCommand(t *testing.T) {
	found, err := threshold.Run(t.Context(), threshold.Request{Spec: experiment.Default(), Seed: 1, Precision: 0.1})
	require.NoError(t, err)
	assert.JSONEq(t, printed(t, "trustwalk threshold --precision 0.1"), marshal(t, found))

	spec := audit.DefaultSpec()
	spec.Iterations = 3
	audited, err := audit.Run(t.Context(), audit.Request{Spec: spec, Seed: 1})
	require.NoError(t, err)
	assert.JSONEq(t, printed(t, "trustwalk audit --iterations 3"), marshal(t, audited))
}

func TestTheCommandOfAResultRepeatsIt(t *testing.T) {
	claims := slices.DeleteFunc(theory.Claims(), func(c theory.Claim) bool { return c.ID != "algorithm-3.1" })
	spec := experiment.Default()
	checked, err := verify.Run(t.Context(), verify.Request{Claims: claims, Spec: &spec, Seed: 7, Preset: study.Quick})
	require.NoError(t, err)
	assert.JSONEq(t, printed(t, checked.Claims[0].Command+" --no-report"), marshal(t, checked))

	spec.Iterations = 50
	request := run.Request{Spec: spec, Seed: 7, Run: 3, Claims: claims, Sabotage: "no-growth", Aims: []float64{30}}
	made, err := run.Run(t.Context(), request)
	require.NoError(t, err)
	assert.ErrorIs(t, made.Err(), study.ErrViolated)
	assert.JSONEq(t, printed(t, request.Command()), marshal(t, made))
}

func TestAnUnknownNameIsRefused(t *testing.T) {
	assert.ErrorContains(t, verify.Request{Sabotage: "none"}.Validate(), `unknown sabotage "none"`)
	assert.ErrorContains(t, verify.Request{Preset: "slow"}.Validate(), `unknown preset "slow"`)
	assert.ErrorContains(t, compare.Request{Part: "both"}.Validate(), `unknown part "both"`)
}

func TestASweepHasFiguresOnlyIfAsked(t *testing.T) {
	for _, figures := range []bool{false, true} {
		plan := sweep.Plan{Base: experiment.Default(), Runs: 5}
		result, err := sweepstudy.Run(t.Context(), sweepstudy.Request{Plan: plan, Figures: figures})
		require.NoError(t, err)
		assert.Len(t, result.Page().Sections[0].Tables[0].Rows, 1)
		assert.Equal(t, figures, len(result.Page().Figures()) > 0)
	}
}
